using DbmKernel.Graph;
using DbmKernel.Storage;

namespace DbmKernel.Execution;

/// <summary>A node may not happen until some time after an opening, unless that link's end is seen sooner.</summary>
internal readonly record struct Wait(int Node, int Opening, int End, long Length);

/// <summary>
/// A link as the dispatcher sees it. One that takes no time has no opening, and its end no node of its own.
/// </summary>
internal readonly record struct Duration(int Start, int End, long Min, long Max, int? Opening);

/// <summary>
/// A network in which telling an event's neighbours is all the propagation that execution needs. Events that must
/// happen at once share a node, which is the vertex of one of them. The openings are further nodes.
/// </summary>
internal sealed class DispatchForm
{
    /// <summary>Indexes the parts.</summary>
    /// <param name="start">The time at which the origin's node happens.</param>
    /// <param name="nodeOf">By vertex.</param>
    /// <param name="arcs">Between nodes.</param>
    /// <param name="durations">The links.</param>
    /// <param name="waits">The waits.</param>
    public DispatchForm(long start, int[] nodeOf, List<Row> arcs, Duration[] durations, List<Wait> waits)
    {
        Start = start;
        NodeOf = nodeOf;
        NodeCount = nodeOf.Length + durations.Length;
        Row[] rows = [.. arcs];
        Leaving = new Adjacency(rows, NodeCount, reversed: false);
        Entering = new Adjacency(rows, NodeCount, reversed: true);
        DurationTo = new Duration?[nodeOf.Length];
        Array.ForEach(durations, duration => DurationTo[duration.End] = duration);
        DurationsFrom = Index(durations, duration => duration.Start);
        WaitsOf = Index(waits, wait => wait.Node);
        WaitsOn = Index(waits, wait => wait.Opening);
        Chosen = Index(Enumerable.Range(1, nodeOf.Length - 1).Where(vertex => DurationTo[vertex] is null), vertex =>
            nodeOf[vertex]
        );
        PredecessorCounts = Array.ConvertAll(WaitsOf, own => own.Length);
        arcs.ForEach(arc => PredecessorCounts[arc.From] += arc.Max < 0 ? 1 : 0);
    }

    public long Start { get; }

    public int[] NodeOf { get; }

    public int NodeCount { get; }

    public Adjacency Leaving { get; }

    public Adjacency Entering { get; }

    /// <summary>By vertex. Null for an event that is chosen.</summary>
    public Duration?[] DurationTo { get; }

    /// <summary>By vertex.</summary>
    public Duration[][] DurationsFrom { get; }

    public Wait[][] WaitsOf { get; }

    public Wait[][] WaitsOn { get; }

    /// <summary>By node: its vertices that are chosen.</summary>
    public int[][] Chosen { get; }

    /// <summary>By node: how many negative arcs and waits lead to nodes that must happen first.</summary>
    public int[] PredecessorCounts { get; }

    private T[][] Index<T>(IEnumerable<T> items, Func<T, int> keyOf)
    {
        ILookup<int, T> lookup = items.ToLookup(keyOf);
        return [.. Enumerable.Range(0, NodeCount).Select(key => lookup[key].ToArray())];
    }
}
