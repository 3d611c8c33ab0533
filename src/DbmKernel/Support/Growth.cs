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
            Array.Resize(ref items, Math.Max(length, items.Length + (items.Length / 2) + 4));
        }
    }
}
