using System.Text.Json;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using static System.FormattableString;

namespace DbmKernel.Comparisons.Groups;

internal static class CostGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "costs");
        Targets[] projects =
        [
            .. run.Files(run.Pick("rcpsp-max/ubo100", "rcpsp-max/ubo1000", "rcpsp-max/ubo1000"), "*.sch")
                .Select(path => new Targets(Instance.Load(path))),
        ];
        var timetable = new Targets(Shapes.Timetable(run.Pick(1001, 100_001, 100_001)));
        const string Projects = "cheapest solution of a project of 1,002";
        yield return Section.Of(
            "The cheapest solution",
            "Every variable has a random target and two prices from 1 to 5. From the arcs in memory; the totals "
                + "are compared. "
                + "The tool's time is the median of the last five of ten copies of a file. It includes the windows, "
                + "but not reading the prices or looking up the missed lines. "
                + "Solving again is the mean of twenty delays, each a new bound on one variable; a constraint that "
                + "is changed in place takes one more pass over the rows.",
            [
                .. projects
                    .SelectMany(project => AgainstLemon(run, bench, Projects, project, InTheTool(run, project)))
                    .OrderBy(row => row.Kind, StringComparer.Ordinal),
                .. AgainstLemon(run, bench, "cheapest solution of 100,000 events", timetable, null),
                .. projects.Select(project => Again(bench, project)),
            ]
        );
    }

    private static IEnumerable<Comparison> AgainstLemon(
        Run run,
        Bench bench,
        string kind,
        Targets input,
        Func<Timing>? tool
    )
    {
        string name = input.Instance.Name;
        Contender ours = Contender.Of(
            "DbmKernel",
            () => Optimizer.Solve(input.Instance.System, input.Costs),
            outcome => (long)outcome.Total
        );
        Func<Timing>[] peers = NativePeers.On(run, input, "lemon-simplex", "lemon-cost-scaling");
        Timing[] timings = bench.Time($"{kind}: {name}", [ours], peers, rounds: 3);
        yield return new(kind, $"{kind}: {name}", timings);
        if (tool is not null)
        {
            string inTool = $"{kind}, by `dbm solve --stats`";
            yield return new(inTool, $"{inTool}: {name}", [tool(), .. timings[1..]]);
        }
    }

    private static Func<Timing> InTheTool(Run run, Targets input) =>
        () =>
        {
            string path = Run.Artifact("targets.dbm");
            File.WriteAllLines(path, Lines(input));
            JsonElement[] answers = Run.LastAnswers("solve", path);
            return new("DbmKernel", Run.MedianNanoseconds(answers), answers[0].GetProperty("objective").GetInt64());
        };

    private static IEnumerable<string> Lines(Targets input)
    {
        IEnumerable<string> variables = Enumerable
            .Range(1, input.All.Count)
            .Select(vertex => Invariant($"variable x{vertex}"));
        IEnumerable<string> wishes = input.Wishes.Select(wish =>
            Invariant($"prefer {Spell(wish.Arc)} cost {wish.Price}")
        );
        return [.. variables, .. input.Instance.Arcs.Select(Spell), .. wishes];

        static string Name(int vertex) => vertex == 0 ? "0" : Invariant($"x{vertex}");
        static string Spell(Reference.Inequality arc) =>
            Invariant($"{Name(arc.To)} - {Name(arc.From)} <= {arc.Length}");
    }

    private static Comparison Again(Bench bench, Targets input)
    {
        const string Kind = "cheapest solution after a delay";
        ConstraintSystem[] delays = input.Delays(20);
        Contender Side(string name, OptimizerOutcome? from) =>
            Contender.Of(
                name,
                () => delays.Sum(system => (long)Optimizer.Solve(system, input.Costs, from).Total),
                total => total
            ) with
            {
                Operations = delays.Length,
            };

        string work = $"{Kind}: {input.Instance.Name}";
        Contender[] sides =
        [
            Side("DbmKernel", Optimizer.Solve(input.Instance.System, input.Costs)),
            Side("ours from nothing", null),
        ];
        return new(Kind, work, bench.Time(work, sides, []));
    }
}
