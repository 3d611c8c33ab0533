using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Kernels;

namespace DbmKernel.Comparisons.Groups;

internal static class DenseGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "dense");
        Comparison Against(string kind, double target, int size, long scale)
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
            return new(kind, work, target, bench.Time(work, [ours], NativePeers.On(run, instance, peers)));
        }

        int[] sizes = run.Pick<int[]>([256], [256, 1024], [256, 512, 1024, 2048]);
        int[] small = run.Pick<int[]>([8], [8, 16, 32, 64], [8, 16, 32, 64]);
        yield return Section.Of(
            "Dense closure",
            "`MinPlus.Close` on a complete graph with about a sixth of its arcs negative. Both sides' times "
                + "include copying the matrix.",
            [
                .. small.Select(size => Against("small dense closure", 1, size, Graphs.Fits16)),
                .. sizes.Select(size => Against("dense closure, 16 bits", 3, size, Graphs.Fits16)),
                .. sizes.Select(size => Against("dense closure, 32 bits", 1.5, size, Graphs.Needs32)),
                .. sizes.Select(size => Against("dense closure, 64 bits", 1.5, size, Graphs.Needs64)),
            ]
        );

        Instance usual = Graphs.Dense(run.Pick(128, 1024, 1024), Graphs.Fits16);
        Instance large = Graphs.Dense(run.Pick(400, 2048, 2048), Graphs.Fits16);
        double overReference = default(SolveOptions).VectorBits == 512 ? 60 : 30;
        Comparison Row(string work, double? target, params Contender[] sides) =>
            new(work, work, target, bench.Time(work, sides));
        Comparison Paired(string work, double? target, params Contender[] sides) =>
            new(work, work, target, bench.MedianTurn(sides, turn => turn[1].Nanoseconds / turn[0].Nanoseconds));
        Comparison ceiling = Paired(
            "two threads against one on registers alone: this machine's ceiling",
            null,
            MachineLimit.OnTwoThreads(large.Size),
            MachineLimit.For(large.Size)
        );
        yield return Section.Of(
            "The kernel, the managed API and threads",
            "`DistanceMatrix.CloseInto` starts from a system with a constraint for every arc, and closes "
                + "into reused storage. The kernel's and the threads' rows are the median of paired runs, and "
                + "the threads' target is 90% of the ceiling.",
            [
                Paired(
                    $"16-bit kernel alone against the machine's limit, {usual.Name}",
                    0.85,
                    MachineLimit.Kernel("DbmKernel", usual.Size, Pass.Closure),
                    MachineLimit.For(usual.Size)
                ),
                Row(
                    $"dense `DistanceMatrix` against the reference, {usual.Name}",
                    overReference,
                    usual.Closure(),
                    usual.ReferenceClosure()
                ),
                Row(
                    $"dense `DistanceMatrix` against `MinPlus`, {usual.Name}",
                    1 / 1.4,
                    usual.Closure(),
                    usual.OnMatrix<int>(name: "our `MinPlus.Close`")
                ),
                Paired(
                    $"two threads against one, {large.Name}",
                    0.9 * ceiling.Ratio,
                    large.OnMatrix<int>(threads: 2),
                    large.OnMatrix<int>(name: "our one thread")
                ),
                ceiling,
            ]
        );
    }
}
