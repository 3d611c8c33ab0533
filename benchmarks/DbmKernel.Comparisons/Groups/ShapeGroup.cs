using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;

namespace DbmKernel.Comparisons.Groups;

internal static class ShapeGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "shapes");
        EditMix[] shapes =
        [
            .. Shapes.All(run.Pick(100, 1001, 1001)).Select(shape => new EditMix(shape, run.Pick(10, 1000, 1000))),
        ];
        yield return Section.Of(
            "Other shapes",
            "Generated networks of 1,000 variables, in shuffled order.",
            shapes.SelectMany(mix => AgainstPeers(run, bench, mix)).OrderBy(row => row.Kind, StringComparer.Ordinal)
        );
    }

    private static IEnumerable<Comparison> AgainstPeers(Run run, Bench bench, EditMix mix)
    {
        Instance shape = mix.Instance;
        Comparison Row(string kind, Contender ours, params string[] native)
        {
            string work = $"{kind}: {shape.Name}";
            return new(kind, work, bench.Time(work, [ours], NativePeers.On(run, shape, native), rounds: 3));
        }

        yield return Row("closure of shuffled shapes of 1,000", shape.Closure(), "plain32-arcs", "boost-johnson");
        yield return Row(
            "first solution of shuffled shapes of 1,000",
            shape.FirstSolution(),
            "lemon-solution",
            "boost-bellman-ford"
        );
        yield return EditGroup.AgainstZ3(bench, "shuffled shapes of 1,000", mix, run.Pick(5, 50, 100));
    }
}
