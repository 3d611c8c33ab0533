using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;

namespace DbmKernel.Comparisons.Groups;

internal static class DenseGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "dense");
        Comparison Against(string kind, int size, long scale)
        {
            Instance instance = Graphs.Dense(size, scale);
            string work = $"{kind}, {instance.Name}";
            string[] peers = scale switch
            {
                Graphs.Needs64 => ["plain64-matrix"],
                _ when size <= 1024 => ["plain32-matrix", "boost-floyd-matrix"],
                _ => ["plain32-matrix"],
            };
            Contender ours = scale == Graphs.Needs64 ? instance.OnMatrix<long>() : instance.OnMatrix<int>();
            return new(kind, work, bench.Time(work, [ours], NativePeers.On(run, instance, peers)));
        }

        int[] sizes = run.Pick<int[]>([256], [256, 1024], [256, 512, 1024, 2048]);
        int[] small = run.Pick<int[]>([8], [8, 16, 32, 64], [8, 16, 32, 64]);
        yield return Section.Of(
            "Dense closure",
            "`MinPlus.Close` on a complete graph with about a sixth of its arcs negative. Both sides' times "
                + "include copying the matrix.",
            [
                .. small.Select(size => Against("`MinPlus.Close`, dense, 8 to 64 rows", size, Graphs.Fits16)),
                .. sizes.Select(size =>
                    Against("`MinPlus.Close`, dense, 256 to 2,048 rows, 16 bits", size, Graphs.Fits16)
                ),
                .. sizes.Select(size =>
                    Against("`MinPlus.Close`, dense, 256 to 2,048 rows, 32 bits", size, Graphs.Needs32)
                ),
                .. sizes.Select(size =>
                    Against("`MinPlus.Close`, dense, 256 to 2,048 rows, 64 bits", size, Graphs.Needs64)
                ),
            ]
        );

        Instance usual = Graphs.Dense(run.Pick(128, 1024, 1024), Graphs.Fits16);
        Instance large = Graphs.Dense(run.Pick(400, 2048, 2048), Graphs.Fits16);
        Comparison Row(string work, params Contender[] sides) => new(work, work, bench.Time(work, sides));
        string threads = $"two threads against one, {large.Name}";
        Contender[] threaded = [large.OnMatrix<int>(threads: 2), large.OnMatrix<int>(name: "our one thread")];
        yield return Section.Of(
            "The managed API, and threads",
            "`DistanceMatrix.CloseInto` starts from a system with a constraint for every arc, and closes "
                + "into reused storage. The threads' row is the median of paired runs.",
            [
                Row(
                    $"dense `DistanceMatrix` against the reference, {usual.Name}",
                    usual.Closure(),
                    usual.ReferenceClosure()
                ),
                Row(
                    $"dense `DistanceMatrix` against `MinPlus`, {usual.Name}",
                    usual.Closure(),
                    usual.OnMatrix<int>(name: "our `MinPlus.Close`")
                ),
                new(threads, threads, bench.MedianTurn(threaded, turn => turn[1].Nanoseconds / turn[0].Nanoseconds)),
            ]
        );
    }
}
