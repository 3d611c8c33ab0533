using System.Runtime.CompilerServices;

namespace DbmKernel;

/// <summary>Orders vertices by strongly connected component (Tarjan 1972), which makes a matrix block triangular.</summary>
internal static class ComponentOrder
{
    private const int Unseen = 0, Placed = int.MaxValue;

    /// <summary>
    /// Gives each vertex a position such that arcs between components all run one way. The origin, whose bounds would
    /// tie everything into one component, is left out of the search and placed last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(in PooledGraph graph, Span<int> positions)
    {
        int count = graph.VertexCount;
        using var storage = new Pooled<int>(5 * count);
        Span<int> low = storage.Span[..count], entered = storage.Span.Slice(count, count), nextArc = storage.Span.Slice(2 * count, count);
        Span<int> path = storage.Span.Slice(3 * count, count), open = storage.Span.Slice(4 * count, count);
        ReadOnlySpan<int> starts = graph.Starts;
        ReadOnlySpan<Arc> arcs = graph.Arcs;
        low.Clear();
        (low[0], positions[0]) = (Placed, count - 1);
        int clock = 0, placed = 0, openCount = 0;
        for (int root = 1; root < count; root++)
        {
            int depth = low[root] == Unseen ? 0 : -1;
            path[0] = root;
            while (depth >= 0)
            {
                int vertex = path[depth];
                if (low[vertex] == Unseen)
                {
                    low[vertex] = entered[vertex] = ++clock;
                    nextArc[vertex] = starts[vertex];
                    open[openCount++] = vertex;
                }

                int arc = nextArc[vertex], end = starts[vertex + 1], least = low[vertex];
                for (; arc < end && low[arcs[arc].Other] != Unseen; arc++)
                {
                    least = Math.Min(least, low[arcs[arc].Other]);
                }

                (nextArc[vertex], low[vertex]) = (arc, least);
                if (arc < end)
                {
                    path[++depth] = arcs[arc].Other;
                    continue;
                }

                depth--;
                while (least == entered[vertex] && low[vertex] != Placed)
                {
                    int member = open[--openCount];
                    (low[member], positions[member]) = (Placed, placed++);
                }
            }
        }
    }
}
