using QuikGraph;
using QuikGraph.Algorithms.ShortestPath;

namespace DbmKernel.Benchmarks;

internal static class QuikGraphPeer
{
    public static Contender Closure(Instance instance) => Contender.Of(
        "QuikGraph",
        () =>
        {
            var search = new FloydWarshallAllShortestPathAlgorithm<int, TaggedEdge<int, double>>(Reversed(instance), edge => edge.Tag);
            search.Compute();
            return search;
        },
        search => Instance.Checksum(Enumerable.Range(0, instance.Size * instance.Size).Select(cell =>
            search.TryGetDistance(cell / instance.Size, cell % instance.Size, out double distance) && distance < 1e18 ? (long?)distance : null)));

    public static Contender FirstSolution(Instance instance) => Contender.Of(
        "QuikGraph",
        () =>
        {
            var search = new BellmanFordShortestPathAlgorithm<int, TaggedEdge<int, double>>(Reversed(instance), edge => edge.Tag);
            search.Compute(0);
            return search;
        },
        search => -(long)search.GetDistances().Sum(entry => entry.Value));

    private static AdjacencyGraph<int, TaggedEdge<int, double>> Reversed(Instance instance)
    {
        var graph = new AdjacencyGraph<int, TaggedEdge<int, double>>(allowParallelEdges: true, instance.Size);
        graph.AddVertexRange(Enumerable.Range(0, instance.Size));
        graph.AddEdgeRange(instance.Arcs.Select(arc => new TaggedEdge<int, double>(arc.To, arc.From, arc.Length)));
        return graph;
    }
}
