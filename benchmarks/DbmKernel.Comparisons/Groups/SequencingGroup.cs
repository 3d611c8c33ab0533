using System.Globalization;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Formats;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Groups;

internal static class SequencingGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "sequencing");
        var limit = TimeSpan.FromSeconds(run.Pick(1, 3, 20));
        Timing[] Time(string name, Problem problem) =>
            bench.Time(
                name,
                Ours(problem),
                SearchPeers.CpSat(problem, limit),
                SearchPeers.Z3(problem, limit, engine: null),
                SearchPeers.Z3(problem, limit, engine: 3)
            );

        // The first use of each library loads or compiles it, which is no part of a search.
        Time("warm-up", Problem.Load(Folders.Data("job-shop/ft06.jss")));
        Time("warm-up", Problem.Parse(Orders.Landings(12), ProblemFormat.Airland));
        Ours(Problem.Load(Folders.Data("job-shop/ft10.jss"))).Work();
        string[][] optima = Folders.Expected("job-shop");
        Comparison[] Prove(string file, string optimum)
        {
            Timing[] timings = Time(file, Problem.Load(Folders.Data($"job-shop/{file}")));
            if (timings[0].Answer != long.Parse(optimum, CultureInfo.InvariantCulture))
            {
                throw new InvalidOperationException($"{file} gave {timings[0].Answer}.");
            }

            return
            [
                new("job shop to optimality, against Z3", file, [timings[0], .. timings[2..]]),
                new("job shop to optimality, against CP-SAT", file, timings[..2]),
            ];
        }

        IEnumerable<Comparison> shops = optima
            .Take(run.Pick(1, 4, optima.Length))
            .SelectMany(row => Prove(row[0], row[1]));
        yield return Section.Of(
            "Job shops",
            "To the published optimum, with proof. Each side runs once, on one thread. Peers get "
                + $"{limit.TotalSeconds} s, and their models are built beforehand. Z3 runs with the engine that it "
                + "chooses and with its dense difference-logic engine (3).",
            shops.OrderByDescending(row => row.Kind, StringComparer.Ordinal)
        );

        int aircraft = run.Pick(20, 500, 500);
        yield return Section.Of(
            "Aircraft landing",
            "A first feasible order. CP-SAT has one worker. In the generated "
                + "problem, a hidden order fills the runway to 90% and each window spans about twelve "
                + "landings.",
            [
                .. run.Files("airland")
                    .Select(path => new Comparison(
                        "an order for `airland`",
                        Path.GetFileName(path),
                        Time(Path.GetFileName(path), Problem.Load(path))
                    )),
                new(
                    $"an order for {aircraft} aircraft",
                    "generated",
                    Time("generated", Problem.Parse(Orders.Landings(aircraft), ProblemFormat.Airland))
                ),
            ]
        );
    }

    private static Contender Ours(Problem problem)
    {
        var options = new SequencerOptions { Minimize = problem.Objective };
        SequencerOutcome Solve() => Sequencer.Solve((DisjunctiveSystem)problem.System, options);
        long? Checked(SequencerOutcome outcome) =>
            problem.System.Violations(outcome.Value.Values).Count == 0 ? outcome.Objective ?? 0 : null;

        return Contender.Of("DbmKernel", Solve, Checked) with
        {
            IsSlow = true,
        };
    }
}
