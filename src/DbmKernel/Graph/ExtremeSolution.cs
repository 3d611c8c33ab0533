using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// The earliest solution, or its mirror image, the latest. A variable that has no earliest value starts from 0, or
/// lower if the others force it, and then rises as little as it can. That makes the solution finite and unique.
/// </summary>
internal readonly struct ExtremeSolution : IDisposable
{
    private readonly bool _latest;
    private readonly PooledGraph _pushing;

    public ExtremeSolution(ReadOnlySpan<Row> rows, int vertexCount, bool latest)
    {
        _latest = latest;
        _pushing = PooledGraph.FromRows(rows, vertexCount, reversed: !latest);
        Order = new ComponentOrder(_pushing);
        Order.SortByForcedOrder(_pushing);
    }

    private ExtremeSolution(PooledGraph pushing, ComponentOrder order, bool latest)
    {
        _latest = latest;
        _pushing = pushing;
        Order = order;
    }

    public ComponentOrder Order { get; }

    /// <summary>Writes the solution, by vertex, or gives the tags round a negative cycle.</summary>
    [MethodImpl(Compile.Hot)]
    public static List<int>? Find(
        ReadOnlySpan<Row> rows,
        Span<long> values,
        bool latest,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        return QuickSolution.TryFind(rows, values, latest) ? null : Search(rows, values, latest, cancellation);
    }

    /// <summary>As the static <c>Find</c>, without first trying a <see cref="QuickSolution"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static List<int>? Search(
        ReadOnlySpan<Row> rows,
        Span<long> values,
        bool latest,
        CancellationToken cancellation
    )
    {
        using var search = new ExtremeSolution(rows, values.Length, latest);
        return search.Find(values, cancellation);
    }

    /// <summary>The solution of a system that is known to be feasible.</summary>
    public static Solution Of(SystemView view, bool latest)
    {
        long[] values = new long[view.VertexCount];
        Find(view.Rows, values, latest, CancellationToken.None);
        return view.SolutionOf(values);
    }

    /// <summary>Writes the solution, by vertex, or gives the tags round a negative cycle.</summary>
    public List<int>? Find(Span<long> values, CancellationToken cancellation) =>
        Order.IsScattered() ? FindRenumbered(values, cancellation) : FindHere(values, cancellation);

    public void Dispose()
    {
        _pushing.Dispose();
        Order.Dispose();
    }

    private List<int>? FindHere(Span<long> values, CancellationToken cancellation) =>
        TryFind(values, out List<int>? cycle, cancellation) ? cycle : FindWide(values, cancellation);

    /// <summary>With the vertices named by position, a sweep reads memory in order. The origin stays first.</summary>
    [MethodImpl(Compile.Hot)]
    private List<int>? FindRenumbered(Span<long> values, CancellationToken cancellation)
    {
        using var inOrder = new ExtremeSolution(
            _pushing.Renumbered(Order.Vertices, Order.Positions),
            Order.Renumbered(),
            _latest
        );
        using var found = new Pooled<long>(values.Length);
        List<int>? cycle = inOrder.FindHere(found.Span, cancellation);
        for (int vertex = 0; vertex < values.Length; vertex++)
        {
            values[vertex] = found.Span[Order.Positions[vertex]];
        }

        return cycle;
    }

    /// <summary>A path on the way may be too long for 64 bits even though the answer is not.</summary>
    private List<int>? FindWide(Span<long> values, CancellationToken cancellation)
    {
        var wide = new Int128[values.Length];
        TryFind<Int128>(wide, out List<int>? cycle, cancellation);
        if (cycle is not null)
        {
            return cycle;
        }

        for (int vertex = 0; vertex < wide.Length; vertex++)
        {
            values[vertex] = Ticks.Result(wide[vertex]);
        }

        return null;
    }

    // Written for the earliest solution, whose labels are distances to the origin: minus the values.
    [MethodImpl(Compile.Hot)]
    private bool TryFind<T>(Span<T> labels, out List<int>? cycle, CancellationToken cancellation)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        labels.Fill(T.MaxValue);
        labels[0] = T.Zero;
        bool finished = BellmanFord.TryRelax(_pushing, Order, labels, out cycle, cancellation);
        if (finished && cycle is null && labels.Contains(T.MaxValue))
        {
            finished =
                TryStartUnbounded(labels, cancellation)
                && BellmanFord.TryRelax(_pushing, Order, labels, out cycle, cancellation);
        }

        if (!_latest)
        {
            cycle?.Reverse();
            for (int vertex = 0; vertex < labels.Length; vertex++)
            {
                labels[vertex] = -labels[vertex];
            }
        }

        return finished;
    }

    /// <summary>
    /// Starts each unreached vertex at 0, or at the ceiling that the reached ones put on it. A negative cycle among
    /// them is left for the next search to find.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TryStartUnbounded<T>(Span<T> labels, CancellationToken cancellation)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        using var storage = new Pooled<T>(labels.Length);
        Span<T> ceilings = storage.Span;
        int arcCount = 0;
        bool anyCeiling = false;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            if (labels[vertex] != T.MaxValue)
            {
                ceilings[vertex] = -labels[vertex];
                continue;
            }

            ceilings[vertex] = T.MaxValue;
            foreach (ref readonly Arc arc in _pushing.ArcsOf(vertex))
            {
                arcCount++;
                anyCeiling |= labels[arc.Other] != T.MaxValue;
            }
        }

        bool finished = !anyCeiling || TryLowerCeilings(ceilings, arcCount, cancellation);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = labels[vertex] == T.MaxValue ? -T.Min(T.Zero, ceilings[vertex]) : labels[vertex];
        }

        return finished;
    }

    /// <summary>Searches the unreached vertices' own arcs, in the opposite direction.</summary>
    [MethodImpl(Compile.Hot)]
    private bool TryLowerCeilings<T>(Span<T> ceilings, int arcCount, CancellationToken cancellation)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        using var rows = new Pooled<Row>(arcCount);
        for (int vertex = 0; vertex < ceilings.Length; vertex++)
        {
            if (ceilings[vertex] != T.MaxValue)
            {
                continue;
            }

            foreach (ref readonly Arc arc in _pushing.ArcsOf(vertex))
            {
                rows.Span[--arcCount] = Row.Arc(arc.Other, vertex, arc.Length);
            }
        }

        using var opposite = new ExtremeSolution(rows.Span, ceilings.Length, latest: true);
        return BellmanFord.TryRelax(opposite._pushing, opposite.Order, ceilings, out _, cancellation);
    }
}
