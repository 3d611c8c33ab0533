using System.Runtime.CompilerServices;

namespace DbmKernel.Support;

internal static class Growth
{
    /// <summary>Grows an array geometrically until it holds <paramref name="length"/> items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Ensure<T>(ref T[] items, int length)
    {
        if (length > items.Length)
        {
            Grow(ref items, length);
        }
    }

    /// <summary>Makes sure of room for that many items, whose contents are then arbitrary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Renew<T>(ref T[] items, int length)
    {
        if (length > items.Length)
        {
            items = GC.AllocateUninitializedArray<T>(length);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private static void Grow<T>(ref T[] items, int length)
    {
        var larger = new T[Math.Max(length, items.Length + (items.Length / 2) + 4)];
        if (items.Length > 0)
        {
            items.AsSpan().CopyTo(larger);
        }

        items = larger;
    }
}
