using System.Diagnostics;
using System.Globalization;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Formats;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Groups;

/// <summary>How good an order is after a fixed time, where a proof may be out of reach.</summary>
internal static class LargeShopGroup
{
    private static readonly ReadOptions WithCosts = new() { WithLandingCosts = true };

    /// <summary>
    /// Beasley and others (2000) proved the first eight. The last two are the best known from the literature.
    /// </summary>
    private static readonly (string File, decimal Cost)[] Landings =
    [
        .. ((int[])[700, 1480, 820, 2520, 3100, 24442, 1550, 1950]).Select(
            (cost, index) => ($"airland/airland{index + 1}.txt", (decimal)cost)
        ),
        ("airland-large/airland9.txt", 5611.70m),
        ("airland-large/airland12.txt", 16122.18m),
    ];

    public static IEnumerable<Section> Measure(Run run)
    {
        var limit = TimeSpan.FromSeconds(run.Pick(0.5, 2, 10));
        string[] header = ["file", "best known", "DbmKernel", "above it", "proved bound", "time"];
        yield return new Section(
            "Large job shops",
            $"The makespan after at most {limit.TotalSeconds} s: ours on one thread, and CP-SAT's "
                + "with eight workers.",
            [.. header, "CP-SAT, eight workers"],
            [.. Folders.Expected("job-shop-large").Take(run.Pick(1, 6, 6)).Select(row => Shop(row[0], row[1], limit))]
        );

        yield return new Section(
            "Landing costs",
            $"The cost after at most {limit.TotalSeconds} s.",
            header,
            [
                .. Landings
                    .Take(run.Pick(1, 10, 10))
                    .Select(entry =>
                        Cells(entry.File, Problem.Load(Folders.Data(entry.File), null, WithCosts), entry.Cost, limit)
                    ),
            ]
        );

        int jobs = run.Pick(10, 100, 100);
        (string Name, Problem Problem)[] generated =
        [
            ($"{5 * jobs} jobs on 20 machines", Problem.Parse(Orders.JobShop(5 * jobs, 20), ProblemFormat.Jss)),
            ($"{jobs} jobs on 100 machines", Problem.Parse(Orders.JobShop(jobs, 100), ProblemFormat.Jss)),
            (
                $"{5 * jobs} aircraft, with costs",
                Problem.Parse(Orders.Landings(5 * jobs), ProblemFormat.Airland, WithCosts)
            ),
        ];
        yield return new Section(
            "First orders and time limits",
            "Generated problems. "
                + "The overrun is the worst over limits "
                + "from 1 to 512 ms, each as a time limit and as a cancellation.",
            ["problem", "first order", "allocated by then", "worst overrun"],
            [.. generated.Select(entry => Promptness(entry.Name, entry.Problem, run.Pick(1, 10, 10)))]
        );
    }

    private static SequencerOutcome Solve(Problem problem, SequencerOptions options) =>
        Sequencer.Solve(
            (DisjunctiveSystem)problem.System,
            options with
            {
                Minimize = problem.Objective,
                Costs = problem.Costs,
            }
        );

    private static string[] Shop(string file, string best, TimeSpan limit)
    {
        Problem problem = Problem.Load(Folders.Data($"job-shop-large/{file}"));
        return
        [
            .. Cells(file, problem, decimal.Parse(best, CultureInfo.InvariantCulture), limit),
            $"{new CpSatPeer(problem.Model).Solve(limit).Best}",
        ];
    }

    private static string[] Cells(string file, Problem problem, decimal best, TimeSpan limit)
    {
        long started = Stopwatch.GetTimestamp();
        SequencerOutcome outcome = Solve(problem, new SequencerOptions { TimeLimit = limit });
        double time = Stopwatch.GetElapsedTime(started).TotalNanoseconds;
        decimal InUnits(Int128? coins) => (decimal)coins!.Value / (decimal)problem.CoinsPerUnit;
        decimal found = InUnits(outcome.Total ?? outcome.Objective);
        if (problem.System.Violations(outcome.Value.Values).Count > 0 || InUnits(outcome.Bound) > best)
        {
            throw new InvalidOperationException($"The answer for {file} is wrong.");
        }

        return
        [
            Path.GetFileName(file),
            $"{best}",
            $"{found}",
            $"{(found / best) - 1:0.0%}",
            $"{InUnits(outcome.Bound)}",
            Units.Time(time),
        ];
    }

    private static string[] Promptness(string name, Problem problem, int limits)
    {
        using var found = new CancellationTokenSource();
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        TimeSpan first = Time(
            problem,
            new SequencerOptions { Gap = new Canceller(found), CancellationToken = found.Token }
        );
        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;
        TimeSpan Overrun(TimeSpan limit)
        {
            TimeSpan limited = Time(problem, new SequencerOptions { TimeLimit = limit });
            using var timer = new CancellationTokenSource(limit);
            TimeSpan cancelled = Time(problem, new SequencerOptions { CancellationToken = timer.Token });
            return (limited > cancelled ? limited : cancelled) - limit;
        }

        TimeSpan worst = Enumerable.Range(0, limits).Max(power => Overrun(TimeSpan.FromMilliseconds(1 << power)));
        return [name, Units.Time(first.TotalNanoseconds), Units.Bytes(bytes), Units.Time(worst.TotalNanoseconds)];
    }

    private static TimeSpan Time(Problem problem, SequencerOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        Solve(problem, options);
        return Stopwatch.GetElapsedTime(started);
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<(Int128, Int128?)>
    {
        public void Report((Int128, Int128?) value) => source.Cancel();
    }
}
