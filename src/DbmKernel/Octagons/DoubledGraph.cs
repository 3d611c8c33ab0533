using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Octagons;

/// <summary>
/// An octagon as a difference system: variable i has vertex 2i for <c>+x</c> and 2i + 1 for <c>-x</c>. Row r becomes
/// rows 2r and 2r + 1, the second being the first's mirror image. A bound is its own mirror image, at twice its length.
/// </summary>
internal static class DoubledGraph
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int VertexOf(int signedVertex) =>
        signedVertex > 0 ? 2 * (signedVertex - 1) : (2 * (-signedVertex - 1)) + 1;

    /// <summary>The two rows for one, with its constants multiplied by <paramref name="unitsPerTick"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Row First, Row Mirror) Double(in Row row, int unitsPerTick)
    {
        long factor = IsBound(row) ? 2 * unitsPerTick : unitsPerTick;
        long min = row.HasMin ? Ticks.Result(factor * row.Min) : row.Min;
        long max = row.HasMax ? Ticks.Result(factor * row.Max) : row.Max;
        (int from, int to) = Ends(row);
        bool isOwnMirror = IsBound(row) || (from ^ 1) == to;
        Row mirror = isOwnMirror ? Row.Empty : new Row(to ^ 1, from ^ 1, min, max);
        return (new Row(from, to, min, max), mirror);
    }

    /// <summary>The vertices whose difference is the row's expression or, for a bound, twice that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int From, int To) Ends(in Row row) =>
        (row.From, row.To) switch
        {
            (0, 0) => (0, 0),
            (0, _) => (VertexOf(-row.To), VertexOf(row.To)),
            (_, 0) => (VertexOf(row.From), VertexOf(-row.From)),
            _ => (VertexOf(row.From), VertexOf(row.To)),
        };

    public static bool IsBound(in Row row) => (row.From == 0) != (row.To == 0);

    /// <summary>
    /// Explains a negative cycle. Adding up its constraints, some perhaps twice, gives <c>0 &lt;= -shortfall</c>.
    /// </summary>
    public static Conflict CycleConflict(SystemView view, List<int> cycle)
    {
        Dictionary<int, int> uses = [];
        foreach (int tag in cycle.Select(OriginalTag))
        {
            uses[tag] = uses.GetValueOrDefault(tag) + (IsBound(view.Rows[tag >> 1]) ? 2 : 1);
        }

        Int128 length = 0;
        foreach ((int tag, int count) in uses)
        {
            length += count * (Int128)view.Rows[tag >> 1].ArcOf(tag).Length;
        }

        bool usesAllTwice = uses.Values.All(count => count == 2);
        return new Conflict(IdsOf(view, cycle), usesAllTwice ? -length / 2 : -length, view.Describe);
    }

    /// <summary>
    /// Explains why twice a variable is forced to an odd value: the two paths between its vertices, on which no arc has
    /// slack.
    /// </summary>
    public static Conflict ParityConflict(
        SystemView view,
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<long> solution,
        int vertex
    )
    {
        using PooledGraph graph = PooledGraph.FromRows(rows, solution.Length, reversed: false);
        List<int> tags = [.. TightPath(graph, solution, vertex), .. TightPath(graph, solution, vertex ^ 1)];
        return new Conflict(IdsOf(view, tags), 1, view.Describe, isDueToIntegrality: true);
    }

    private static int OriginalTag(int tag) => (tag >> 2 << 1) | (tag & 1);

    private static IEnumerable<ConstraintId> IdsOf(SystemView view, List<int> tags) =>
        tags.Select(tag => OriginalTag(tag) >> 1).Order().Select(view.IdOf);

    private static List<int> TightPath(in PooledGraph graph, ReadOnlySpan<long> solution, int start)
    {
        Dictionary<int, (int Vertex, int Tag)> parents = new() { [start] = default };
        Queue<int> queue = new([start]);
        while (!parents.ContainsKey(start ^ 1))
        {
            int tail = queue.Dequeue();
            foreach (Arc arc in graph.ArcsOf(tail))
            {
                if (solution[arc.Other] - solution[tail] == arc.Length && parents.TryAdd(arc.Other, (tail, arc.Tag)))
                {
                    queue.Enqueue(arc.Other);
                }
            }
        }

        List<int> tags = [];
        for (int vertex = start ^ 1; vertex != start; vertex = parents[vertex].Vertex)
        {
            tags.Add(parents[vertex].Tag);
        }

        return tags;
    }
}
