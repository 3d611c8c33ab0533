using System.Globalization;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class PublishedResultTests
{
    private static readonly PlanOptions Bounded = new() { WorkLimit = 4_000_000_000 };

    [SharedDataFact]
    public void SmallProjectsGetTheirPublishedVerdictsAndOptima()
    {
        var tally = new Tally();
        foreach (
            string[] row in Folders
                .Expected("resources")
                .Where(row => row[0].Split('/')[0] is "lags-j30" or "psplib-j30" or "patterson")
        )
        {
            PlanResult result = Plans.Solve(Load(row[0]), Bounded);
            Assert.Equal(
                (row[0], tally.Feasible(row[1] != "infeasible") ? PlanStatus.Optimal : PlanStatus.Infeasible),
                (row[0], result.Status)
            );
            Assert.True(
                !result.HasPlan || (result.Objective >= Whole(row[1]) && result.Objective <= Whole(row[2])),
                row[0]
            );
        }

        tally.RequireBothOutcomes(5);
    }

    [SharedDataFact]
    public void LargeOnesGetValidPlansAndTrueBounds()
    {
        foreach (
            string[] row in Folders
                .Expected("resources")
                .Where(row => row[0].Split('/')[0] is "psplib-j120" or "flexible")
        )
        {
            PlanResult result = Plans.Solve(Load(row[0]), new PlanOptions { WorkLimit = 30_000_000 });
            Assert.True(result.Objective >= Whole(row[1]) && result.Bound <= Whole(row[2]), row[0]);
        }
    }

    [SharedDataFact]
    public void LandingsOnSeveralRunwaysAreProved()
    {
        (int Runways, int[] Costs)[] optima =
        [
            (2, [90, 210, 60, 640, 650, 554, 0, 135]),
            (3, [0, 0, 0, 130, 170, 0, 0, 0]),
        ];
        foreach (
            (int runways, int file, int cost) in optima.SelectMany(entry =>
                entry.Costs.Select((cost, index) => (entry.Runways, index + 1, cost))
            )
        )
        {
            Problem problem = Problem.Load(
                Folders.Data($"airland/airland{file}.txt"),
                null,
                new ReadOptions { WithLandingCosts = true, Runways = runways }
            );
            PlanResult result = Plans.Solve(problem.Model, Bounded);
            Assert.Equal(
                $"{file}/{runways} Optimal {cost}",
                $"{file}/{runways} {result.Status} {problem.ShowCost(result.Objective!.Value)}"
            );
        }
    }

    [SharedDataFact]
    public void TheSlowReportsAreProved()
    {
        foreach (
            (string name, int optimum) in new[]
            {
                ("no-wait-flow-shop", 1152),
                ("weighted-tardiness", 2666),
                ("weighted-completion", 6123),
            }
        )
        {
            Problem problem = Problem.Load(Path.Join(Folders.Shared, "reports", "slow", $"{name}.dbm"));
            Assert.Equal($"Optimal at {optimum}", $"{Plans.Solve(problem.Model, Bounded)}");
        }
    }

    private static PlanModel Load(string file) =>
        Problem.Load(Folders.Data($"resources/{file}"), null, new ReadOptions { WithResources = true }).Model;

    private static long Whole(string text) => long.Parse(text, CultureInfo.InvariantCulture);
}
