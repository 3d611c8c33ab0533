using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;

namespace DbmKernel.Comparisons.Groups;

internal static class GrowthGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "growth");
        string[] Grow(string work, string expected, int size, Func<int, Contender> make)
        {
            Timing small = bench.Time($"{work}, n = {size}", [make(size)], [], rounds: 2)[0];
            Timing large = bench.Time($"{work}, n = {10 * size}", [make(10 * size)], [], rounds: 2)[0];
            string grew = Units.Ratio(large.Nanoseconds / small.Nanoseconds);
            return
            [
                work,
                $"{size} and {10 * size}",
                Units.Time(small.Nanoseconds),
                Units.Time(large.Nanoseconds),
                grew,
                expected,
                Units.Bytes(small.Bytes),
                Units.Bytes(large.Bytes),
            ];
        }

        int sparse = run.Pick(100, 20_000, 100_000);
        int dense = run.Pick(10, 150, 300);
        yield return new Section(
            "Growth",
            "Ten times the variables, against what the complexity predicts. Sparse inputs outgrow the cache "
                + "on the way. Memory is what a call allocates, without pooled scratch space. The chains, the grid "
                + "and the acyclic graph are known to be bad for Bellman-Ford.",
            ["work", "n", "small", "large", "grew", "predicted", "small", "large"],
            [
                Grow("`Network.Solve`, random, m = 5n", "10x", sparse, size =>
                    Graphs.RandomSparse(size).FirstSolution()
                ),
                Grow("`Network.Solve`, chain in order", "10x", sparse, size =>
                    Graphs.Chain(size, forwards: true).FirstSolution()
                ),
                Grow("`Network.Solve`, chain in reverse order", "10x", sparse, size =>
                    Graphs.Chain(size, forwards: false).FirstSolution()
                ),
                Grow("`Network.Solve`, acyclic grid", "10x", sparse, size =>
                    Graphs.Grid(size, isCyclic: false).FirstSolution()
                ),
                Grow("`Network.Solve`, grid with two-sided lags", "10x to 32x", sparse, size =>
                    Graphs.Grid(size, isCyclic: true).FirstSolution()
                ),
                Grow("`Network.Solve`, dense acyclic, negative arcs", "100x", dense, size =>
                    Graphs.DenseAcyclic(size).FirstSolution()
                ),
                Grow("`DistanceMatrix.Close`, m = 5n", "100x to 1000x", dense, size =>
                    Of(Sparse(size), system => DistanceMatrix.Close(system).Value)
                ),
                Grow("`Elimination.Run`, m = 5n", "1000x", dense, size =>
                    Of(Sparse(size), system => Elimination.Run(system).Value)
                ),
                Grow("`Elimination.Choose`", "100x", dense, size =>
                    Of(Elimination.Run(Sparse(size)).Value, elimination => elimination.Choose(Choice.Middle))
                ),
                Grow("`Octagon.Close`, m = 5n", "100x to 1000x", dense / 2, size =>
                    Of(new OctagonSystem(Sparse(size).Table), system => Octagon.Close(system).Value)
                ),
                Grow("`Network.Copy`, m = 5n", "10x", sparse, size =>
                    Of(Warm(Network.Solve(Sparse(size)).Value), network => network.Copy())
                ),
            ]
        );
    }

    private static ConstraintSystem Sparse(int size) => Graphs.RandomSparse(size).System;

    private static Contender Of<T>(T input, Func<T, object> work) =>
        Contender.Of("DbmKernel", () => work(input), _ => null);

    /// <summary>A window makes the network build its lists of arcs, so that there is something to copy.</summary>
    private static Network Warm(Network network)
    {
        network.WindowOf(network.AddVariable("new"));
        return network;
    }
}
