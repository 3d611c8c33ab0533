using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Kernels.Lanes;

/// <summary>
/// A lane holds <c>min(length, Cap)</c> of a non-negative length. From narrow to wide the lanes are ushort, uint, long
/// and ulong. The first and last saturate at the cap; the others keep a spare bit, so that a plain sum cannot wrap.
/// </summary>
internal static class Lane<T>
    where T : unmanaged, IBinaryInteger<T>
{
    public static bool Saturates
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(ushort) || typeof(T) == typeof(ulong);
    }

    public static T Cap
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Saturates ? T.AllBitsSet : T.AllBitsSet >>> UnusedBits;
    }

    /// <summary>The spare bit and, in a signed lane, the sign.</summary>
    private static int UnusedBits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(long) ? 2 : 1;
    }
}
