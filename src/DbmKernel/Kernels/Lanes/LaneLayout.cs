using System.Runtime.CompilerServices;

namespace DbmKernel.Kernels.Lanes;

/// <summary>
/// The padded shape that the tiled passes work on. Padding is infinite, so it behaves as vertices with no arcs.
/// </summary>
internal readonly record struct LaneLayout(int Size, int Rows, int Stride)
{
    /// <summary>Pivots per round. Every register block's width divides it.</summary>
    public const int Tile = 64;

    public const int StripRows = 4;

    public const int CacheLine = 64;

    public int Length => Rows * Stride;

    public static int RoundUp(int value, int unit) => (value + unit - 1) / unit * unit;

    public static LaneLayout For<T>(int size)
    {
        // An odd number of cache lines per row keeps a column from landing in a few cache sets.
        int lines = RoundUp(size, Tile) * Unsafe.SizeOf<T>() / CacheLine;
        return new LaneLayout(size, RoundUp(size, StripRows), (lines | 1) * CacheLine / Unsafe.SizeOf<T>());
    }
}
