using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>
/// Closes a small matrix directly on signed lanes, where finding a solution to reweight by would cost more than the
/// closure.
/// </summary>
internal static unsafe class SmallClosure
{
    public const int MaxSize = 40;

    // A missing arc gets the length Far. Real paths are shorter than MaxSize * MaxLength < Far / 2 in magnitude, so
    // an entry ends above Far / 2 exactly when no real path exists, and no sum of two entries wraps.
    private const int MaxLength = 1 << 22;
    private const int Far = 1 << 29;

    /// <summary>
    /// Gives false, with the matrix untouched, when an entry is too large for this path or a cycle is negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static bool TryClose(Span<int> matrix, int size)
    {
        int lanes = Vector<int>.Count;
        int stride = (size + lanes - 1) & -lanes;
        int* room = stackalloc int[(MaxSize * 48) + 16];
        int* work = (int*)(((nint)room + 63) & ~63);
        fixed (int* source = matrix[..(size * size)])
        {
            if (size > MaxSize || !TryLoad(source, size, work, stride))
            {
                return false;
            }

            // A negative cycle shows on the diagonal when its highest vertex comes up as pivot, before any entry can
            // run away.
            for (int pivot = 0; pivot < size; pivot++)
            {
                if (work[(pivot * stride) + pivot] < 0)
                {
                    return false;
                }

                PivotStep<VectorOps<int>, Vector<int>, int>.Relax(
                    work,
                    stride,
                    size,
                    size,
                    pivot,
                    work + (pivot * stride)
                );
            }

            Store(work, stride, source, size);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryLoad(int* source, int size, int* work, int stride)
    {
        Vector<int> infinity = new(int.MaxValue);
        Vector<int> far = new(Far);
        Vector<int> limit = new(MaxLength);
        Vector<uint> widest = Vector<uint>.Zero;
        for (int row = 0; row < size; row++, source += size, work += stride)
        {
            int whole = size & -Vector<int>.Count;
            if (whole < size)
            {
                Vector<int>.Zero.Store(work + whole);
                new Span<int>(source + whole, size - whole).CopyTo(new Span<int>(work + whole, size - whole));
            }

            for (int column = 0; column < size; column += Vector<int>.Count)
            {
                Vector<int> entries = Vector.Load((column < whole ? source : work) + column);
                Vector<int> raised = Vector.AndNot(entries + limit, Vector.Equals(entries, infinity));
                widest = Vector.Max(widest, raised.As<int, uint>());
                Vector<int> onDiagonal = Vector.Equals(Vector<int>.Indices, new Vector<int>(row - column));
                Vector.Min(entries, Vector.AndNot(far, onDiagonal)).Store(work + column);
            }
        }

        return Vector.LessThanOrEqualAll(widest, new Vector<uint>(2 * MaxLength));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(int* work, int stride, int* target, int size)
    {
        Vector<int> infinity = new(int.MaxValue);
        Vector<int> halfFar = new(Far / 2);
        for (int row = 0; row < size; row++, target += size, work += stride)
        {
            int column = 0;
            for (; column <= size - Vector<int>.Count; column += Vector<int>.Count)
            {
                Vector<int> entries = Vector.Load(work + column);
                Vector
                    .ConditionalSelect(Vector.GreaterThan(entries, halfFar), infinity, entries)
                    .Store(target + column);
            }

            for (; column < size; column++)
            {
                target[column] = work[column] > Far / 2 ? int.MaxValue : work[column];
            }
        }
    }
}
