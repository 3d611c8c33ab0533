using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>A fixed graph in compressed rows, on pooled memory.</summary>
internal readonly struct PooledGraph : IDisposable
{
    private readonly Pooled<int> _starts;
    private readonly Pooled<Arc> _arcs;

    /// <summary>
    /// Takes over the storage: the arcs of vertex v lie from <c>starts[v]</c> to <c>starts[v + 1]</c>.
    /// </summary>
    public PooledGraph(int vertexCount, Pooled<int> starts, Pooled<Arc> arcs)
    {
        VertexCount = vertexCount;
        _starts = starts;
        _arcs = arcs;
    }

    public int VertexCount { get; }

    public ReadOnlySpan<int> Starts => _starts.Span;

    public ReadOnlySpan<Arc> Arcs => _arcs.Span;

    /// <summary>Lists each arc at its tail or, when reversed, at its head.</summary>
    public static PooledGraph FromRows(ReadOnlySpan<Row> rows, int vertexCount, bool reversed)
    {
        // Counts go in two places up; filling then advances each start from one place up, which leaves it right.
        var starts = new Pooled<int>(vertexCount + 2);
        Span<int> next = starts.Span;
        next.Clear();
        foreach (ref readonly Row row in rows)
        {
            if (row.HasMax)
            {
                next[(reversed ? row.To : row.From) + 2]++;
            }

            if (row.HasMin)
            {
                next[(reversed ? row.From : row.To) + 2]++;
            }
        }

        for (int vertex = 2; vertex < next.Length; vertex++)
        {
            next[vertex] += next[vertex - 1];
        }

        var storage = new Pooled<Arc>(next[^1]);
        Span<Arc> arcs = storage.Span;
        for (int index = 0; index < rows.Length; index++)
        {
            ref readonly Row row = ref rows[index];
            (int from, int to) = reversed ? (row.To, row.From) : (row.From, row.To);
            if (row.HasMax)
            {
                arcs[next[from + 1]++] = new Arc(row.Max, to, 2 * index);
            }

            if (row.HasMin)
            {
                arcs[next[to + 1]++] = new Arc(-row.Min, from, (2 * index) + 1);
            }
        }

        return new PooledGraph(vertexCount, starts, storage);
    }

    public ReadOnlySpan<Arc> ArcsOf(int vertex) => Arcs[Starts[vertex]..Starts[vertex + 1]];

    public void Dispose()
    {
        _starts.Dispose();
        _arcs.Dispose();
    }
}
