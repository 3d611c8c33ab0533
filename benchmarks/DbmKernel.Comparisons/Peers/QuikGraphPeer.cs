using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using QuikGraph;
using QuikGraph.Algorithms.ShortestPath;

namespace DbmKernel.Comparisons.Peers;

internal static class QuikGraphPeer
{
    public static Contender Closure(Instance instance) =>
        Contender.Of(
            "QuikGraph",
            () =>
            {
                var search = new FloydWarshallAllShortestPathAlgorithm<int, TaggedEdge<int, double>>(
                    Reversed(instance),
                    edge => edge.Tag
                );
                search.Compute();
                return search;
            },
            search => Checksum.Of(Distances(search, instance.Size))
        );

    public static Contender FirstSolution(Instance instance) =>
        Contender.Of(
            "QuikGraph",
            () =>
            {
                var search = new BellmanFordShortestPathAlgorithm<int, TaggedEdge<int, double>>(
                    Reversed(instance),
                    edge => edge.Tag
                );
                search.Compute(0);
                return search;
            },
            search => -(long)search.GetDistances().Sum(entry => entry.Value)
        );

    private static IEnumerable<long?> Distances(
        FloydWarshallAllShortestPathAlgorithm<int, TaggedEdge<int, double>> search,
        int size
    )
    {
        for (int cell = 0; cell < size * size; cell++)
        {
            bool isFinite = search.TryGetDistance(cell / size, cell % size, out double distance) && distance < 1e18;
            yield return isFinite ? (long)distance : null;
        }
    }

    private static AdjacencyGraph<int, TaggedEdge<int, double>> Reversed(Instance instance)
    {
        var graph = new AdjacencyGraph<int, TaggedEdge<int, double>>(allowParallelEdges: true, instance.Size);
        graph.AddVertexRange(Enumerable.Range(0, instance.Size));
        graph.AddEdgeRange(instance.Arcs.Select(arc => new TaggedEdge<int, double>(arc.To, arc.From, arc.Length)));
        return graph;
    }
}
