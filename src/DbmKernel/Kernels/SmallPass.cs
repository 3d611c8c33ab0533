using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>
/// Floyd-Warshall and Fourier-Motzkin directly on signed lanes, for a matrix so small that finding a solution to
/// reweight by would cost more than the pass.
/// </summary>
/// <remarks>
/// A missing arc is given the length <see cref="Far"/>, and the result is used only once that is proved harmless. Let L
/// be a quarter of it. No arc is longer than L, and every entry must end within ±L or above 2L. A path over a missing
/// arc is then longer than L, so the entries within ±L are those of real paths. One more real step from such an entry
/// stays within 2L, so no real path leads to the others.
/// </remarks>
/// <typeparam name="T"><see cref="short"/>, <see cref="int"/> or <see cref="long"/>.</typeparam>
internal static unsafe class SmallPass<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private const int BlockPivots = 4;

    /// <summary>Sums saturate on 16 bits. Wider lanes keep a spare bit, so that a plain sum cannot wrap.</summary>
    public static T Far
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(short) ? T.MaxValue : T.MaxValue >> 1;
    }

    /// <summary>
    /// The largest magnitude of an arc. On lanes that can wrap, no simple path then passes half the range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long LongestArc(int size) =>
        long.CreateTruncating(Far) >> (typeof(T) == typeof(short) ? 2 : 2 + BitOperations.Log2((uint)size >> 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StrideOf(int size) => RoundUp(size, Math.Max(BlockPivots, Vector<T>.Count));

    /// <summary>The bytes of scratch memory that <see cref="Start"/> needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BytesFor(int size) => (LengthOf(size) * sizeof(T)) + (2 * LaneLayout.CacheLine);

    /// <summary>Lays out a matrix with no arcs. A vector can be read from any of its lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Start(Span<byte> scratch, int size)
    {
        Span<byte> aligned = scratch[..BytesFor(size)][TiledPass.BytesToCacheLine(scratch)..];
        Span<T> lanes = MemoryMarshal.Cast<byte, T>(aligned)[..LengthOf(size)];
        ref T first = ref MemoryMarshal.GetReference(lanes);
        Vector<T> far = new(Far);
        for (nuint at = 0; at < (uint)lanes.Length; at += (uint)Vector<T>.Count)
        {
            far.StoreUnsafe(ref first, at);
        }

        int diagonalStep = StrideOf(size) + 1;
        for (int at = 0; at < lanes.Length; at += diagonalStep)
        {
            lanes[at] = T.Zero;
        }

        return lanes;
    }

    /// <summary>
    /// Runs a whole pass, and leaves the type's maximum where there is no path. False if a cycle is negative, or if the
    /// lanes are too narrow to tell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryRun(Span<T> lanes, int size, bool eliminates)
    {
        nint stride = StrideOf(size);
        fixed (T* matrix = lanes[..LengthOf(size)])
        {
            bool isFeasible = (eliminates, stride == Vector<T>.Count) switch
            {
                (true, _) => TryEliminate(matrix, size, stride),
                (false, true) => TryCloseShortRows(matrix, size),
                _ => TryCloseInBlocks(matrix, size, stride),
            };
            return isFeasible && TryProve(matrix, matrix + (size * stride));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RoundUp(int value, int powerOfTwo) => (value + powerOfTwo - 1) & -powerOfTwo;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LengthOf(int size) => RoundUp(size, BlockPivots) * StrideOf(size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Add(Vector<T> left, Vector<T> right) =>
        typeof(T) == typeof(short) ? Vector.AddSaturate(left, right) : left + right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Relax(T* cell, Vector<T> toPivot, Vector<T> fromPivot) =>
        Vector.Min(Add(toPivot, fromPivot), Vector.Load(cell)).Store(cell);

    // In each pass a negative cycle shows on the diagonal when its last vertex comes up as pivot, which is before any
    // entry can run away.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryCloseShortRows(T* matrix, nint size)
    {
        nint stride = Vector<T>.Count;
        T* end = matrix + (size * stride);
        for (nint pivot = 0; pivot < size; pivot++)
        {
            T* pivotRow = matrix + (pivot * stride);
            if (T.IsNegative(pivotRow[pivot]))
            {
                return false;
            }

            Vector<T> fromPivot = Vector.Load(pivotRow);
            for (T* row = matrix; row < end; row += 2 * stride)
            {
                Relax(row, new(row[pivot]), fromPivot);
                Relax(row + stride, new(row[stride + pivot]), fromPivot);
            }
        }

        return true;
    }

    /// <summary>
    /// A path through a block of pivots is one old step to the first of them and then an entry of their finished rows.
    /// So any other row is read and written once for the whole block.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryCloseInBlocks(T* matrix, nint size, nint stride)
    {
        T* end = matrix + (size * stride);
        for (nint first = 0; first < size; first += BlockPivots)
        {
            T* block = matrix + (first * stride);
            for (nint pivot = 0; pivot < BlockPivots; pivot++)
            {
                if (T.IsNegative(block[(pivot * stride) + first + pivot]))
                {
                    return false;
                }

                RelaxBlock(block, stride, first + pivot, block + (pivot * stride));
            }

            RelaxThroughBlock(block + (BlockPivots * stride), end, stride, first, block);
            RelaxThroughBlock(matrix, block, stride, first, block);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RelaxBlock(T* block, nint stride, nint pivot, T* pivotRow)
    {
        T* lower = block + (2 * stride);
        Vector<T> first = new(block[pivot]);
        Vector<T> second = new(block[stride + pivot]);
        Vector<T> third = new(lower[pivot]);
        Vector<T> fourth = new(lower[stride + pivot]);
        for (nint column = 0; column < stride; column += Vector<T>.Count)
        {
            Vector<T> fromPivot = Vector.Load(pivotRow + column);
            Relax(block + column, first, fromPivot);
            Relax(block + stride + column, second, fromPivot);
            Relax(lower + column, third, fromPivot);
            Relax(lower + stride + column, fourth, fromPivot);
        }
    }

    /// <summary>Two rows at a time, which fills the registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RelaxThroughBlock(T* upper, T* end, nint stride, nint first, T* block)
    {
        T* block1 = block + stride;
        T* block2 = block1 + stride;
        T* block3 = block2 + stride;
        for (; upper < end; upper += 2 * stride)
        {
            T* lower = upper + stride;
            Vector<T> upper0 = new(upper[first]);
            Vector<T> upper1 = new(upper[first + 1]);
            Vector<T> upper2 = new(upper[first + 2]);
            Vector<T> upper3 = new(upper[first + 3]);
            Vector<T> lower0 = new(lower[first]);
            Vector<T> lower1 = new(lower[first + 1]);
            Vector<T> lower2 = new(lower[first + 2]);
            Vector<T> lower3 = new(lower[first + 3]);
            for (nint column = 0; column < stride; column += Vector<T>.Count)
            {
                Vector<T> one = Vector.Load(block + column);
                Vector<T> other = Vector.Load(block1 + column);
                Vector<T> above = Vector.Min(Add(upper0, one), Add(upper1, other));
                Vector<T> below = Vector.Min(Add(lower0, one), Add(lower1, other));
                one = Vector.Load(block2 + column);
                other = Vector.Load(block3 + column);
                above = Vector.Min(Vector.Min(above, Add(upper2, one)), Add(upper3, other));
                below = Vector.Min(Vector.Min(below, Add(lower2, one)), Add(lower3, other));
                Vector.Min(above, Vector.Load(upper + column)).Store(upper + column);
                Vector.Min(below, Vector.Load(lower + column)).Store(lower + column);
            }
        }
    }

    /// <summary>
    /// The pivot's row counts as missing from its own column on, which keeps whole vectors from writing a real path
    /// into the columns that are final.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryEliminate(T* matrix, nint size, nint stride)
    {
        for (nint pivot = size - 1; pivot >= 0; pivot--)
        {
            T* pivotRow = matrix + (pivot * stride);
            if (T.IsNegative(pivotRow[pivot]))
            {
                return false;
            }

            nint last = Math.Max(pivot - 1, 0) & -Vector<T>.Count;
            Vector<T> isEarlier = Vector.LessThan(Vector<T>.Indices, new(T.CreateTruncating(pivot - last)));
            Vector<T> masked = Vector.ConditionalSelect(isEarlier, Vector.Load(pivotRow + last), new(Far));
            for (T* row = matrix; row < pivotRow; row += stride)
            {
                Vector<T> toPivot = new(row[pivot]);
                for (nint column = 0; column < last; column += Vector<T>.Count)
                {
                    Relax(row + column, toPivot, Vector.Load(pivotRow + column));
                }

                Relax(row + last, toPivot, masked);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryProve(T* lanes, T* end)
    {
        Vector<T> limit = new(Far >> 2);
        Vector<T> twice = limit + limit;
        Vector<T> infinity = new(T.MaxValue);
        Vector<T> lows = Vector<T>.Zero;
        Vector<T> highs = Vector<T>.Zero;
        for (; lanes < end; lanes += Vector<T>.Count)
        {
            Vector<T> entries = Vector.Load(lanes);
            Vector<T> isMissing = Vector.GreaterThan(entries, twice);
            lows = Vector.Min(lows, entries);
            highs = Vector.Max(highs, Vector.AndNot(entries, isMissing));
            (entries | (isMissing & infinity)).Store(lanes);
        }

        return Vector.GreaterThanOrEqualAll(lows, -limit) && Vector.LessThanOrEqualAll(highs, limit);
    }
}
