using System.Globalization;
using DbmKernel.Formats;
using DbmKernel.Support;
using DbmKernel.Tests;

namespace DbmKernel.Benchmarks;

internal static class SequencingGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "sequencing");
        var limit = TimeSpan.FromSeconds(run.Pick(1, 3, 20));
        Timing[] Time(string name, Problem problem) =>
            bench.Time(name, Ours(problem), SearchPeers.CpSat(problem, limit), SearchPeers.Z3(problem, limit, engine: null), SearchPeers.Z3(problem, limit, engine: 3));

        // The first use of each library loads or compiles it, which is no part of a search.
        Time("warm-up", Problem.Load(Folders.Data("job-shop/ft06.jss")));
        Ours(Problem.Load(Folders.Data("job-shop/ft10.jss"))).Work();
        string[][] optima = Folders.Expected("job-shop");
        yield return Section.Of(
            "Job shops",
            $"To the published optimum, with proof. Each side runs once, on one thread. Peers get {limit.TotalSeconds} s, and their models are built beforehand. Z3 runs with the engine that it chooses and with its dense difference-logic engine (3).",
            optima.Take(run.Pick(1, 4, optima.Length)).SelectMany(row =>
            {
                Timing[] timings = Time(row[0], Problem.Load(Folders.Data($"job-shop/{row[0]}")));
                if (timings[0].Answer != long.Parse(row[1], CultureInfo.InvariantCulture))
                {
                    throw new InvalidOperationException($"{row[0]} gave {timings[0].Answer}.");
                }

                return new Comparison[] { new("job shop to optimality, against Z3", row[0], 1, [timings[0], .. timings[2..]]), new("job shop to optimality, against CP-SAT", row[0], null, timings[..2]) };
            }).OrderByDescending(row => row.Kind, StringComparer.Ordinal));

        int aircraft = run.Pick(20, 500, 500);
        yield return Section.Of(
            "Aircraft landing",
            "A first feasible order. The aim is under 1 s for each file, and under 10 s for the generated one, in which a hidden order fills the runway to 90% and each window spans about twelve landings.",
            [
                .. run.Files("airland").Select(path => new Comparison("an order for `airland`", Path.GetFileName(path), null, Time(Path.GetFileName(path), Problem.Load(path)))),
                new($"an order for {aircraft} aircraft", "generated", null, Time("generated", Problem.Parse(Landings(aircraft), ProblemFormat.Airland))),
            ]);
    }

    /// <summary>Aircraft of three weights, in the OR-Library's format.</summary>
    public static string Landings(int count)
    {
        int[][] wake = [[96, 157, 196], [60, 69, 131], [60, 69, 82]];
        var random = new SplitMix(count);
        int[] weights = [.. Enumerable.Range(0, count).Select(_ => (int)random.Between(0, 2))];
        long[] times = new long[count];
        for (int index = 0; index < count; index++)
        {
            times[index] = index == 0 ? 2000 : times[index - 1] + wake[weights[index - 1]][weights[index]] + random.Between(0, 22);
        }

        int[] listed = [.. Enumerable.Range(0, count).OrderBy(_ => random.Between(0, int.MaxValue))];
        return $"{count} 0\n" + string.Concat(listed.Select(one =>
            $"0 {times[one] - random.Between(0, 1400)} {times[one]} {times[one] + random.Between(0, 1400)} 1.00 1.00\n{string.Join(' ', listed.Select(other => wake[weights[one]][weights[other]]))}\n"));
    }

    private static Contender Ours(Problem problem) => Contender.Of(
        "DbmKernel",
        () => Sequencer.Solve((DisjunctiveSystem)problem.System, new SequencerOptions { Minimize = problem.Objective }),
        outcome => problem.System.Violations(outcome.Value.Values).Count == 0 ? outcome.Objective ?? 0 : null) with
    { IsSlow = true };
}
