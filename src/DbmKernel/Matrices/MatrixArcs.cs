using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// A caller's matrix as reweighted arcs. Entries and solution stay within half the type's range, so no slack wraps.
/// </summary>
internal readonly ref struct MatrixArcs<T> : IReweightedArcs
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    /// <summary>
    /// Most matrices settle in a few vector sweeps. The rest, and the infeasible ones, go to the sparse search.
    /// </summary>
    private const int MaxSweeps = 24;

    private readonly ReadOnlySpan<T> _matrix;
    private readonly ReadOnlySpan<T> _labels;
    private readonly Span<T> _slacks;

    private MatrixArcs(ReadOnlySpan<T> matrix, ReadOnlySpan<T> labels, Span<T> slacks, T greatestEntry)
    {
        _matrix = matrix;
        _labels = labels;
        _slacks = slacks;
        T longest = greatestEntry - RowKernels.FiniteRange(labels, T.MaxValue).Least;
        Longest = ulong.CreateTruncating(longest < T.CreateTruncating(Lane<ushort>.Cap) ? longest : LongestSlack());
    }

    public ulong Longest { get; }

    public ulong Unit => 1;

    private static T Limit => T.MaxValue >> 1;

    /// <summary>
    /// Runs a pass in place, or finds a negative cycle. False, with nothing changed, if the numbers need a wider type.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryRun(
        Span<T> matrix,
        int size,
        Pass pass,
        long resultLimit,
        in SolveOptions options,
        out List<int>? cycle
    )
    {
        using var storage = new Pooled<T>(2 * size);
        Span<T> labels = storage.Span[..size];
        Span<T> spareRow = storage.Span[size..];
        (T least, T greatest) = RowKernels.FiniteRange<T>(matrix, T.MaxValue);
        cycle = null;
        if (least < -Limit || greatest > Limit)
        {
            return false;
        }

        // A label is a vertex's least distance to any vertex, so minus the labels is a solution.
        labels.Clear();
        bool isSolved = !T.IsNegative(least) || TrySweep(matrix, labels);
        if (!isSolved && !TrySearch(matrix, labels, out cycle, options.CancellationToken))
        {
            return false;
        }

        if (cycle is null && size > 0)
        {
            using PackedMatrix packed = PackedMatrix.Run(
                new MatrixArcs<T>(matrix, labels, spareRow, greatest),
                size,
                pass,
                options
            );
            for (int vertex = 0; vertex < size; vertex++)
            {
                spareRow[vertex] = -labels[vertex];
            }

            packed.RequireWithin<T>(resultLimit, spareRow);
            packed.Unpack<T>(matrix, size, spareRow, []);
        }

        return true;
    }

    /// <summary>
    /// Closes a matrix whose entries lie within half the type's range, and writes the solution that it is reweighted
    /// by. Null if a few sweeps find none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedMatrix? TryCloseFeasible(ReadOnlySpan<T> matrix, Span<long> solution, in SolveOptions options)
    {
        int size = solution.Length;
        using var storage = new Pooled<T>(2 * size);
        Span<T> labels = storage.Span[..size];
        labels.Clear();
        if (!TrySweep(matrix, labels))
        {
            return null;
        }

        for (int vertex = 0; vertex < size; vertex++)
        {
            solution[vertex] = -long.CreateTruncating(labels[vertex]);
        }

        T greatest = RowKernels.FiniteRange(matrix, T.MaxValue).Greatest;
        return PackedMatrix.Run(
            new MatrixArcs<T>(matrix, labels, storage.Span[size..], greatest),
            size,
            Pass.Closure,
            options
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill<TLane>(Span<TLane> lanes, LaneLayout layout)
        where TLane : unmanaged, IBinaryInteger<TLane>
    {
        int size = layout.Size;
        for (int row = 0; row < size; row++)
        {
            Span<TLane> target = lanes.Slice(row * layout.Stride, layout.Stride);
            LaneConversion.Convert(SlacksOf(row, T.CreateTruncating(Lane<TLane>.Cap)), target);
            target[size..].Fill(Lane<TLane>.Cap);
            if (Unsafe.SizeOf<TLane>() > Unsafe.SizeOf<T>())
            {
                target.Replace(TLane.CreateTruncating(uint.MaxValue), Lane<TLane>.Cap);
            }
        }

        lanes[(size * layout.Stride)..].Fill(Lane<TLane>.Cap);
    }

    /// <summary>Bellman-Ford a row at a time, up and down in turn. True once a sweep changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TrySweep(ReadOnlySpan<T> matrix, Span<T> labels)
    {
        int size = labels.Length;
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            bool changed = false;
            for (int step = 0; step < size; step++)
            {
                int row = sweep % 2 == 0 ? step : size - 1 - step;
                T label = RowKernels.MinOfSums<T>(matrix.Slice(row * size, size), labels, 1);
                if (label < -Limit)
                {
                    return false;
                }

                changed |= label < labels[row];
                labels[row] = T.Min(label, labels[row]);
            }

            if (!changed)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TrySearch(
        ReadOnlySpan<T> matrix,
        Span<T> labels,
        out List<int>? cycle,
        CancellationToken cancellation
    )
    {
        using PooledGraph graph = ReversedGraph(matrix, labels.Length);
        var wide = new Int128[labels.Length];
        using var order = new ComponentOrder(graph);
        BellmanFord.TryRelax<Int128>(graph, order, wide, out cycle, cancellation);
        if (cycle is not null)
        {
            cycle.Reverse();
            return true;
        }

        for (int vertex = 0; vertex < wide.Length; vertex++)
        {
            // A label is a true distance, so one beyond 62 bits is a result that does not fit.
            if (Ticks.Result(wide[vertex]) < -long.CreateTruncating(Limit))
            {
                return false;
            }

            labels[vertex] = T.CreateTruncating(wide[vertex]);
        }

        return true;
    }

    /// <summary>Lists each arc at its head, tagged with its tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PooledGraph ReversedGraph(ReadOnlySpan<T> matrix, int size)
    {
        var starts = new Pooled<int>(size + 1);
        var storage = new Pooled<Arc>(matrix.Length - matrix.Count(T.MaxValue));
        Span<Arc> arcs = storage.Span;
        starts.Span[0] = 0;
        int count = 0;
        for (int head = 0; head < size; head++)
        {
            for (int tail = 0; tail < size; tail++)
            {
                T length = matrix[(tail * size) + head];
                if (length != T.MaxValue)
                {
                    arcs[count++] = new Arc(long.CreateTruncating(length), tail, tail);
                }
            }

            starts.Span[head + 1] = count;
        }

        return new PooledGraph(size, starts, storage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<T> SlacksOf(int row, T infinity)
    {
        RowKernels.Reweight(
            _matrix.Slice(row * _labels.Length, _labels.Length),
            T.MaxValue,
            T.One,
            _labels,
            -_labels[row],
            _slacks,
            infinity
        );
        return _slacks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T LongestSlack()
    {
        T longest = T.Zero;
        for (int row = 0; row < _labels.Length; row++)
        {
            longest = T.Max(longest, RowKernels.FiniteRange(SlacksOf(row, T.Zero), T.Zero).Greatest);
        }

        return longest;
    }
}
