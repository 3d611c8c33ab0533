using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>
/// <c>target = min(target, left ⊗ right)</c>, built like a matrix multiply: both factors are packed, and a block of
/// four rows by two vectors stays in registers while the pivots go by. Blocks that are all infinite are skipped.
/// </summary>
/// <param name="panel">Room for the packed right factor: <see cref="LaneLayout.Tile"/> rows of the matrix.</param>
/// <param name="blockIsFinite">Room for one flag per block of columns.</param>
internal readonly unsafe struct MinPlusProduct<TOps, TVector, T>(T* panel, bool* blockIsFinite)
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>Rows packed at once: few enough to stay in the first-level cache beside a block of the panel.</summary>
    public const int ChunkRows = 32;

    private const int StripRows = LaneLayout.StripRows;

    public static int BlockColumns => 2 * TOps.Count;

    /// <summary>The size of a packed left entry: 16-bit lanes are stored in pairs.</summary>
    private static int SlotBytes => Math.Max(sizeof(T), sizeof(uint));

    public static int BlocksOf(int columns) => (columns + BlockColumns - 1) / BlockColumns;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PackRight(T* right, int stride, int depth, int firstBlock, int endBlock)
    {
        T* lowest = stackalloc T[TOps.Count];
        for (int block = firstBlock; block < endBlock; block++)
        {
            T* source = right + (block * BlockColumns);
            T* packed = panel + (block * BlockColumns * LaneLayout.Tile);
            TVector least = TOps.Broadcast(Lane<T>.Cap);
            for (int k = 0; k < depth; k++, source += stride, packed += BlockColumns)
            {
                TVector first = TOps.Load(source);
                TVector second = TOps.Load(source + TOps.Count);
                TOps.Store(packed, first);
                TOps.Store(packed + TOps.Count, second);
                least = TOps.Min(TOps.Min(first, second), least);
            }

            TOps.Store(lowest, least);
            blockIsFinite[block] = AnyFinite(lowest, TOps.Count);
        }
    }

    /// <summary>
    /// Multiplies by the packed right factor. The left factor may lie inside the target, since each chunk is packed
    /// before it is written.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Multiply(
        T* left,
        int leftStride,
        T* target,
        int stride,
        int rows,
        int depth,
        int firstBlock,
        int endBlock
    )
    {
        int stripBytes = StripRows * LaneLayout.Tile * SlotBytes;
        byte* strips = stackalloc byte[ChunkRows / StripRows * stripBytes];
        int* firstRowOf = stackalloc int[ChunkRows / StripRows];
        int row = 0;
        while (row < rows)
        {
            int count = 0;
            while (row < rows && count < ChunkRows / StripRows)
            {
                T* source = left + ((nint)row * leftStride);
                if (TryPackStrip(source, leftStride, depth, strips + (count * stripBytes)))
                {
                    firstRowOf[count++] = row;
                }

                row += StripRows;
            }

            for (int block = firstBlock; block < endBlock; block++)
            {
                if (!blockIsFinite[block])
                {
                    continue;
                }

                T* right = panel + (block * BlockColumns * LaneLayout.Tile);
                T* columns = target + (block * BlockColumns);
                for (int strip = 0; strip < count; strip++)
                {
                    T* corner = columns + ((nint)firstRowOf[strip] * stride);
                    RelaxBlock(strips + (strip * stripBytes), right, corner, stride, depth);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AnyFinite(T* lanes, int count) =>
        new ReadOnlySpan<T>(lanes, count).ContainsAnyExcept(Lane<T>.Cap);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StripHasFinite(T* left, int stride, int depth)
    {
        for (int row = 0; row < StripRows; row++)
        {
            if (AnyFinite(left + (row * stride), depth))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryPackStrip(T* left, int stride, int depth, byte* strip)
    {
        if (!StripHasFinite(left, stride, depth))
        {
            return false;
        }

        for (int row = 0; row < StripRows; row++)
        {
            var source = new ReadOnlySpan<T>(left + (row * stride), depth);
            byte* slots = strip + (row * LaneLayout.Tile * SlotBytes);
            if (typeof(T) == typeof(ushort))
            {
                LaneConversion.Double((ushort*)(left + (row * stride)), (uint*)slots, depth);
            }
            else
            {
                source.CopyTo(new Span<T>(slots, depth));
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RelaxBlock(byte* strip, T* right, T* target, nint stride, int depth)
    {
        T* row0 = target;
        T* row1 = row0 + stride;
        T* row2 = row1 + stride;
        T* row3 = row2 + stride;
        TVector c00 = TOps.Load(row0);
        TVector c01 = TOps.Load(row0 + TOps.Count);
        TVector c10 = TOps.Load(row1);
        TVector c11 = TOps.Load(row1 + TOps.Count);
        TVector c20 = TOps.Load(row2);
        TVector c21 = TOps.Load(row2 + TOps.Count);
        TVector c30 = TOps.Load(row3);
        TVector c31 = TOps.Load(row3 + TOps.Count);
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(row0 + BlockColumns);
            Sse.Prefetch0(row1 + BlockColumns);
            Sse.Prefetch0(row2 + BlockColumns);
            Sse.Prefetch0(row3 + BlockColumns);
        }

        for (T* end = right + (depth * BlockColumns); right < end; right += BlockColumns, strip += SlotBytes)
        {
            TVector b0 = TOps.Load(right);
            TVector b1 = TOps.Load(right + TOps.Count);
            RelaxPair(strip, 0, b0, b1, ref c00, ref c01);
            RelaxPair(strip, 1, b0, b1, ref c10, ref c11);
            RelaxPair(strip, 2, b0, b1, ref c20, ref c21);
            RelaxPair(strip, 3, b0, b1, ref c30, ref c31);
        }

        StorePair(row0, c00, c01);
        StorePair(row1, c10, c11);
        StorePair(row2, c20, c21);
        StorePair(row3, c30, c31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RelaxPair(byte* strip, int row, TVector b0, TVector b1, ref TVector c0, ref TVector c1)
    {
        byte* slot = strip + (row * LaneLayout.Tile * SlotBytes);
        TVector a = typeof(T) == typeof(ushort) ? TOps.BroadcastPair(*(uint*)slot) : TOps.Broadcast(*(T*)slot);
        c0 = TOps.Min(TOps.Add(a, b0), c0);
        c1 = TOps.Min(TOps.Add(a, b1), c1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StorePair(T* row, TVector first, TVector second)
    {
        TOps.Store(row, first);
        TOps.Store(row + TOps.Count, second);
    }
}
