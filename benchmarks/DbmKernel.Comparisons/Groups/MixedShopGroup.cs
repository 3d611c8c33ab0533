using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Formats;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Groups;

/// <summary>Shops and landings that are not of one pure kind.</summary>
internal static class MixedShopGroup
{
    private const string Shop = "job-shop-large/ta41.jss";
    private const string Landings = "airland-large/airland12.txt";

    private static readonly (string File, string Line)[] HarmlessLines =
    [
        (Shop, "# nothing"),
        (Shop, "prefer j0_0 <= 100000"),
        (Shop, "machine x: j0_0 for 1, j0_5 for 1"),
        (Shop, "j0_0 <= 100000 or j1_1 >= 5"),
        (Shop, "j0_5 - j0_0 <= 100000"),
        (Landings, "# nothing"),
        (Landings, "p200 >= p1 + 1"),
        (Landings, "machine x: p1 for 1, p200 for 1"),
    ];

    public static IEnumerable<Section> Measure(Run run)
    {
        var limit = TimeSpan.FromSeconds(run.Pick(0.3, 2, 10));
        Attempt Solve(PlanModel model) =>
            Attempt.Of(model, () => Planner.Solve(model, new PlanOptions { TimeLimit = limit }));
        Dictionary<string, long> plain = [];
        string[] Row((string File, string Line) entry)
        {
            Problem problem = Problem.Parse(
                Problem
                    .Load(Folders.Data(entry.File), null, new ReadOptions { WithLandingCosts = true })
                    .ToText(ProblemFormat.Dbm) + entry.Line
            );
            long best = Solve(problem.Model).Best!.Value;
            plain.TryAdd(entry.File, best);
            return
            [
                Path.GetFileName(entry.File),
                $"`{entry.Line}`",
                problem.ShowCost(best),
                $"{((double)best / plain[entry.File]) - 1:+0.0%;-0.0%;0}",
            ];
        }

        yield return new Section(
            "One harmless line more",
            $"The objective after {limit.TotalSeconds} s on one thread.",
            ["file", "line", "DbmKernel", "change"],
            [.. HarmlessLines.Take(run.Pick(1, 3, int.MaxValue)).Select(Row)]
        );

        string[] slow = Directory.GetFiles(Path.Join(Folders.Shared, "reports", "slow"), "*.dbm");
        IEnumerable<(string Name, PlanModel Model)> others =
        [
            ("ta51, no task waiting over 100", WithLags(100)),
            ("ta51, no task waiting", WithLags(0)),
            .. slow.Where(path => Path.GetFileName(path)[..2] is "no" or "we")
                .Order(StringComparer.Ordinal)
                .Select(path => (Path.GetFileName(path), Problem.Load(path).Model)),
        ];
        yield return new Section(
            "Maximum lags and weighted sums",
            $"The objective after at most {limit.TotalSeconds} s: ours on one thread.",
            ["problem", "DbmKernel", "CP-SAT, eight workers"],
            [
                .. others
                    .Take(run.Pick(1, 5, 5))
                    .Select(entry =>
                        new[] { entry.Name, $"{Solve(entry.Model)}", $"{new CpSatPeer(entry.Model).Solve(limit)}" }
                    ),
            ]
        );
    }

    private static PlanModel WithLags(long longestWait)
    {
        PlanModel model = Problem.Load(Folders.Data("job-shop-large/ta51.jss")).Model;
        IReadOnlyList<Activity> tasks = model.Activities;
        foreach (
            (Activity task, Activity next) in tasks
                .Zip(tasks.Skip(1))
                .Where(pair => !pair.Second.Name.EndsWith("_0", StringComparison.Ordinal))
        )
        {
            model.Add(next.Start - task.Start <= task.Duration + longestWait);
        }

        return model;
    }
}
