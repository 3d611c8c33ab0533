using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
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
    [MethodImpl(Compile.Hot)]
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

    /// <summary>The same graph, with each vertex named by its position in an order.</summary>
    [MethodImpl(Compile.Hot)]
    public PooledGraph Renumbered(ReadOnlySpan<int> vertices, ReadOnlySpan<int> positions)
    {
        const int Ahead = 8;
        var starts = new Pooled<int>(VertexCount + 1);
        var storage = new Pooled<Arc>(Arcs.Length);
        Span<Arc> arcs = storage.Span;
        int count = 0;
        for (int position = 0; position < VertexCount; position++)
        {
            if (position + (2 * Ahead) < VertexCount)
            {
                Cache.Prefetch(Starts[vertices[position + (2 * Ahead)]]);
                Cache.Prefetch(Arcs[Math.Min(Starts[vertices[position + Ahead]], arcs.Length - 1)]);
            }

            starts.Span[position] = count;
            foreach (Arc arc in ArcsOf(vertices[position]))
            {
                arcs[count++] = arc;
            }
        }

        starts.Span[VertexCount] = count;
        foreach (ref Arc arc in arcs)
        {
            arc = arc with { Other = positions[arc.Other] };
        }

        return new PooledGraph(VertexCount, starts, storage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> ArcsOf(int vertex) => Arcs[Starts[vertex]..Starts[vertex + 1]];

    public void Dispose()
    {
        _starts.Dispose();
        _arcs.Dispose();
    }
}
