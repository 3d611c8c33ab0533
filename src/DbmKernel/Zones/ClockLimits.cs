using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DbmKernel.Zones;

/// <summary>
/// Loads a caller's limits from some clock on. Nothing past the span is read, and those lanes are arbitrary.
/// </summary>
internal static class ClockLimits
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Four(ReadOnlySpan<int> limits, int first)
    {
        ref int start = ref MemoryMarshal.GetReference(limits);
        int lastFour = limits.Length - Vector128<int>.Count;
        if (first <= lastFour)
        {
            return Vector128.LoadUnsafe(ref start, (uint)first);
        }

        // With fewer than three clocks, only the first two lanes count.
        return lastFour < 0
            ? Vector128.Create(limits[limits.Length / 2], limits[^1], 0, 0)
            : Vector128.ShuffleNative(
                Vector128.LoadUnsafe(ref start, (uint)lastFour),
                Vector128<int>.Indices + Vector128.Create(first - lastFour)
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Many(ReadOnlySpan<int> limits, int first) =>
        first + Vector<int>.Count <= limits.Length
            ? Vector.LoadUnsafe(ref MemoryMarshal.GetReference(limits), (uint)first)
            : Last(limits, first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Last(ReadOnlySpan<int> limits, int first)
    {
        if (Vector<int>.Count == Vector128<int>.Count)
        {
            return Four(limits, first).AsVector();
        }

        var eight = Vector256.Create(Four(limits, first), Four(limits, first + 4));
        return Vector<int>.Count == Vector256<int>.Count
            ? eight.AsVector()
            : Vector512.Create(eight, Vector256.Create(Four(limits, first + 8), Four(limits, first + 12))).AsVector();
    }
}
