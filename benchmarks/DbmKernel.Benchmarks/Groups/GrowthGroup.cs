using DbmKernel.Reference;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks;

internal static class GrowthGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "growth");
        string[] Grow(string work, string expected, int size, Func<int, Contender> make)
        {
            Timing[] pair = [.. new[] { size, 10 * size }.Select(each => bench.Time($"{work}, n = {each}", [make(each)], [], rounds: 2)[0])];
            return [work, $"{size} and {10 * size}", .. pair.Select(timing => Units.Time(timing.Nanoseconds)), Units.Ratio(pair[1].Nanoseconds / pair[0].Nanoseconds), expected, .. pair.Select(timing => Units.Bytes(timing.Bytes))];
        }

        int sparse = run.Pick(100, 20_000, 100_000);
        int dense = run.Pick(10, 150, 300);
        yield return new Section(
            "Growth",
            "Ten times the variables, against what the complexity predicts. Sparse inputs outgrow the cache on the way. Memory is what a call allocates, without pooled scratch space. The chains, the grid and the acyclic graph are known to be bad for Bellman-Ford.",
            ["work", "n", "small", "large", "grew", "predicted", "small", "large"],
            [
                Grow("`Network.Solve`, random, m = 5n", "10x", sparse, size => RandomSparse(size).FirstSolution()),
                Grow("`Network.Solve`, chain in order", "10x", sparse, size => Chain(size, forwards: true).FirstSolution()),
                Grow("`Network.Solve`, chain in reverse order", "10x", sparse, size => Chain(size, forwards: false).FirstSolution()),
                Grow("`Network.Solve`, acyclic grid", "10x", sparse, size => Grid(size, isCyclic: false).FirstSolution()),
                Grow("`Network.Solve`, grid with two-sided lags", "10x to 32x", sparse, size => Grid(size, isCyclic: true).FirstSolution()),
                Grow("`Network.Solve`, dense acyclic, negative arcs", "100x", dense, size => DenseAcyclic(size).FirstSolution()),
                Grow("`DistanceMatrix.Close`, m = 5n", "100x to 1000x", dense, size => Of(RandomSparse(size).System, system => DistanceMatrix.Close(system).Value)),
                Grow("`Elimination.Run`, m = 5n", "1000x", dense, size => Of(RandomSparse(size).System, system => Elimination.Run(system).Value)),
                Grow("`Elimination.Choose`", "100x", dense, size => Of(Elimination.Run(RandomSparse(size).System).Value, elimination => elimination.Choose(Choice.Middle))),
                Grow("`Octagon.Close`, m = 5n", "100x to 1000x", dense / 2, size => Of(new OctagonSystem(RandomSparse(size).System.Table), system => Octagon.Close(system).Value)),
                Grow("`Network.Copy`, m = 5n", "10x", sparse, size => Of(Warm(Network.Solve(RandomSparse(size).System).Value), network => network.Copy())),
            ]);
    }

    /// <summary>Random pairs round a hidden solution, and a tenth of the variables bounded below.</summary>
    public static IEnumerable<Inequality> RandomArcs(int size)
    {
        var random = new SplitMix(size);
        long[] hidden = Instance.Hidden(random, size, 10_000);
        return Enumerable.Range(0, 5 * size).Select(arc => (From: (int)random.Between(1, size - 1), To: arc % 50 == 0 ? 0 : (int)random.Between(1, size - 1)))
            .Select(pair => new Inequality(pair.From, pair.To, hidden[pair.To] - hidden[pair.From] + random.Between(0, 1000)));
    }

    private static Contender Of<T>(T input, Func<T, object> work) => Contender.Of("DbmKernel", () => work(input), _ => 0);

    /// <summary>An edit makes the network build its lists of arcs, so that there is something to copy.</summary>
    private static Network Warm(Network network)
    {
        network.AddVariable("new");
        return network;
    }

    private static Instance RandomSparse(int size) => new("", size, [.. RandomArcs(size)]);

    /// <summary>Every variable is bounded, so all enter the queue at once, in the order of their indices.</summary>
    private static Instance Bounded(int size, IEnumerable<Inequality> arcs) => new("", size + 1, [.. Enumerable.Range(1, size).Select(vertex => new Inequality(vertex, 0, 0)), .. arcs]);

    private static Instance Chain(int size, bool forwards) =>
        Bounded(size, Enumerable.Range(1, size - 1).Select(vertex => forwards ? new Inequality(vertex + 1, vertex, -1) : new Inequality(vertex, vertex + 1, -1)));

    private static Instance Grid(int size, bool isCyclic)
    {
        var random = new SplitMix(size);
        int width = (int)Math.Sqrt(size);
        return Bounded(size, Enumerable.Range(1, size).SelectMany(vertex => new[] { vertex % width == 0 ? size + 1 : vertex + 1, vertex + width }.Where(next => next <= size)
            .SelectMany(next => new Inequality[] { new(vertex, next, -random.Between(1, 100)), new(next, vertex, random.Between(100, 200)) }.Take(isCyclic ? 2 : 1))));
    }

    private static Instance DenseAcyclic(int size)
    {
        var random = new SplitMix(size);
        return Bounded(size, Enumerable.Range(1, size).SelectMany(tail => Enumerable.Range(tail + 1, size - tail).Select(head => new Inequality(tail, head, -random.Between(1, 1000)))));
    }
}
