using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Reference;

namespace DbmKernel.Comparisons.Groups;

internal static class ProjectGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "projects");
        Instance[] small = [.. run.Files("rcpsp-max/ubo100").Select(Instance.Load)];
        Instance[] large = [.. run.Files("rcpsp-max/ubo1000").Select(Instance.Load)];
        Comparison Row(string kind, double target, Instance instance, Contender[] managed, params string[] native) =>
            new(
                kind,
                $"{kind}: {instance.Name}",
                target,
                bench.Time($"{kind}: {instance.Name}", managed, NativePeers.On(run, instance, native))
            );

        yield return Section.Of(
            "Closure of real projects",
            "From the arcs in memory, into reused storage. QuikGraph's Floyd-Warshall takes too long for the "
                + "large files.",
            [
                .. small.Select(file =>
                    Row(
                        "closure of `ubo100`",
                        1,
                        file,
                        [file.Closure(), file.ReferenceClosure(), QuikGraphPeer.Closure(file)],
                        "plain32-arcs",
                        "boost-floyd",
                        "boost-johnson"
                    )
                ),
                .. large.Select(file =>
                    Row(
                        "closure of `ubo1000`",
                        4,
                        file,
                        [file.Closure(), file.ReferenceClosure()],
                        "plain32-arcs",
                        "boost-floyd",
                        "boost-johnson"
                    )
                ),
            ]
        );
        yield return Section.Of(
            "First solution, and conflict",
            "From the arcs in memory, so each side builds whatever graph it needs. For the conflict, the "
                + "project must end one tick before it can. "
                + "LEMON looks for a cycle after every round, which is much sooner than its own check.",
            [
                .. large.Select(file =>
                    Row(
                        "first solution of `ubo1000`",
                        3,
                        file,
                        [file.FirstSolution(), file.ReferenceSolution(), QuikGraphPeer.FirstSolution(file)],
                        "lemon-solution",
                        "boost-bellman-ford"
                    )
                ),
                .. large
                    .Select(TooTight)
                    .Select(file =>
                        Row(
                            "conflict in `ubo1000`",
                            3,
                            file,
                            [file.FirstSolution()],
                            "lemon-conflict",
                            "boost-bellman-ford"
                        )
                    ),
            ]
        );
    }

    private static Instance TooTight(Instance file)
    {
        long earliestEnd = Network.Solve(file.System).Value.Values[^1];
        return file.With(new Inequality(0, file.Size - 1, earliestEnd - 1));
    }
}
