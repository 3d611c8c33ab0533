using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>Updates of a closed matrix in O(n^2), which widen its lanes when they must.</summary>
internal static class Relaxation
{
    /// <summary>Adds an arc that is shorter than its entry, and closes no negative cycle.</summary>
    /// <exception cref="OverflowException">A new entry does not fit; nothing has changed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddArc(ref this SquareMatrix matrix, int tail, int head, long length)
    {
        bool isAdded =
            matrix.LaneBytes == sizeof(short)
                ? TryAddArc<short>(matrix, tail, head, length)
                : !matrix.IsWide && TryAddArc<int>(matrix, tail, head, length);
        if (!isAdded)
        {
            matrix.RelaxThrough(tail, head, length);
        }
    }

    /// <summary>
    /// <c>a[i,j] = min(a[i,j], a[i,tail] + length + a[head,j])</c>. With one vertex for both ends and no length, that
    /// is one pivot of Floyd-Warshall.
    /// </summary>
    /// <exception cref="OverflowException">A new entry does not fit; nothing has changed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void RelaxThrough(ref this SquareMatrix matrix, int tail, int head, long length)
    {
        using var storage = new Pooled<long>(2 * matrix.Size);
        Span<long> toHead = storage.Span[..matrix.Size];
        Span<long> fromHead = storage.Span[matrix.Size..];
        for (int vertex = 0; vertex < toHead.Length; vertex++)
        {
            long toTail = matrix[vertex, tail];
            bool gains = toTail != Ticks.NoMax && (tail == head || toTail + length < matrix[vertex, head]);
            toHead[vertex] = gains ? Ticks.Result(toTail + length) : Ticks.NoMax;
            fromHead[vertex] = matrix[head, vertex];
        }

        matrix.Relax(toHead, fromHead);
    }

    /// <summary><c>a[i,j] = min(a[i,j], column[i] + row[j])</c>.</summary>
    /// <exception cref="OverflowException">A new entry does not fit; nothing has changed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Relax(ref this SquareMatrix matrix, ReadOnlySpan<long> column, ReadOnlySpan<long> row)
    {
        (long columnLeast, long columnGreatest) = RowKernels.FiniteRange(column, Ticks.NoMax);
        (long rowLeast, long rowGreatest) = RowKernels.FiniteRange(row, Ticks.NoMax);
        long magnitude = Math.Max(-(columnLeast + rowLeast), columnGreatest + rowGreatest);
        if (magnitude > Limits.MaxValue)
        {
            RequireResultsFit(matrix, column, row);
        }

        matrix.Widen(SquareMatrix.LaneBytesFor((ulong)magnitude));
        switch (matrix.LaneBytes)
        {
            case sizeof(short):
                Relax<short>(matrix, column, row);
                break;
            case sizeof(int):
                Relax<int>(matrix, column, row);
                break;
            default:
                Relax<long>(matrix, column, row);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool TryAddArc<T>(in SquareMatrix matrix, int tail, int head, long length)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        long limit = long.CreateTruncating(T.MaxValue >> 1);
        if ((ulong)(length + limit) > (ulong)(2 * limit))
        {
            return false;
        }

        // With the stride a constant, rows of one vector get a loop of their own.
        return matrix.Stride == Vector<T>.Count
            ? MatrixKernels.TryAddArc(matrix.Entries<T>(), Vector<T>.Count, tail, head, (int)length)
            : MatrixKernels.TryAddArc(matrix.Entries<T>(), matrix.Stride, tail, head, (int)length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Relax<T>(in SquareMatrix matrix, ReadOnlySpan<long> column, ReadOnlySpan<long> row)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        using var storage = new Pooled<T>(matrix.Stride);
        Span<T> lengths = storage.Span;
        for (int j = 0; j < lengths.Length; j++)
        {
            lengths[j] = j < row.Length && row[j] != Ticks.NoMax ? T.CreateTruncating(row[j]) : T.MaxValue;
        }

        MatrixKernels.Relax<T>(matrix.Entries<T>(), column, lengths);
    }

    private static void RequireResultsFit(in SquareMatrix matrix, ReadOnlySpan<long> column, ReadOnlySpan<long> row)
    {
        for (int i = 0; i < matrix.Size; i++)
        {
            for (int j = 0; column[i] != Ticks.NoMax && j < matrix.Size; j++)
            {
                if (row[j] != Ticks.NoMax)
                {
                    Ticks.Result(Math.Min(matrix[i, j], column[i] + row[j]));
                }
            }
        }
    }
}
