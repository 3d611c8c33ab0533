using System.Globalization;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Formats;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Groups;

/// <summary>
/// Capacities, a choice of machine and several runways: us on two threads, and CP-SAT with eight workers.
/// </summary>
internal static class ResourceGroup
{
    private const string Peer = "CP-SAT, eight workers";

    public static IEnumerable<Section> Measure(Run run)
    {
        var limit = TimeSpan.FromSeconds(run.Pick(0.5, 2, 10));
        string sides =
            $"We have two threads and CP-SAT eight workers, each for at most {limit.TotalSeconds} s, from a model "
            + "in memory.";
        string[][] listed = Folders.Expected("resources");
        IEnumerable<string[]> Set(string name) =>
            listed.Where(row => row[0].StartsWith(name, StringComparison.Ordinal)).Take(run.Pick(1, 3, int.MaxValue));

        // The first use of each library loads or compiles it, which is no part of a search.
        foreach (
            string[] row in listed
                .Where(row => row[0].Contains("j30", StringComparison.Ordinal))
                .Take(run.Pick(1, 30, 30))
                .Append(listed[^1])
        )
        {
            Race(Load($"resources/{row[0]}"), TimeSpan.FromSeconds(0.2), "the warm-up");
        }

        Race(Load("airland/airland5.txt", runways: 2), TimeSpan.FromSeconds(1), "the warm-up");
        Comparison Prove(string kind, string name, PlanModel model)
        {
            (Attempt ours, Attempt theirs) = Race(model, TimeSpan.FromSeconds(10), name);
            return new Comparison(
                kind,
                $"{name}: {(ours.Best is null ? "infeasible" : $"{ours.Best}")}",
                [ours.ToTiming("DbmKernel"), theirs.ToTiming(Peer)]
            );
        }

        Comparison Project(string kind, string file) => Prove(kind, file, Load($"resources/{file}"));
        yield return Section.Of(
            "Small projects with resources",
            $"To the optimum, or to infeasibility, with proof. {sides} Ours includes finding a small conflict.",
            [
                .. run.Files("rcpsp-max/j10")
                    .Select(path => Prove("RCPSP/max j10, proved", $"j10/{Path.GetFileName(path)}", Load(path))),
                .. Set("lags-j30").Select(row => Project("RCPSP/max j30, proved", row[0])),
                .. Set("psplib-j30").Select(row => Project("PSPLIB j30, proved", row[0])),
            ]
        );

        yield return Section.Of(
            "Several runways",
            $"To the least cost, with proof. {sides}",
            from runways in (int[])[2, 3]
            from path in run.Files("airland")
            select Prove(
                "`airland` on two and three runways, proved",
                $"{Path.GetFileName(path)} on {runways}",
                Load(path, runways)
            )
        );

        yield return new Section(
            "Large projects and flexible shops",
            $"The makespan. {sides} A mean is over the files for which both have a plan. The best listed is not "
                + "always the best known.",
            ["file", "best listed", "DbmKernel", "above it", Peer, "above it"],
            [
                .. "lags-ubo100 lags-ubo200 psplib-j120 flexible"
                    .Split(' ')
                    .SelectMany(name => Rows(name, [.. Set(name)], limit)),
            ]
        );
    }

    private static PlanModel Load(string file, int? runways = null) =>
        Problem
            .Load(
                Path.IsPathRooted(file) ? file : Folders.Data(file),
                null,
                new ReadOptions
                {
                    WithResources = true,
                    WithLandingCosts = true,
                    Runways = runways,
                }
            )
            .Model;

    private static (Attempt Ours, Attempt Theirs) Race(PlanModel model, TimeSpan limit, string name)
    {
        Attempt ours = Attempt.Of(model, () =>
            Planner.Solve(model, new PlanOptions { TimeLimit = limit, Threads = 2 })
        );
        Attempt theirs = new CpSatPeer(model).Solve(limit);
        ours.RequireAgreement(theirs, name);
        return (ours, theirs);
    }

    private static IEnumerable<string[]> Rows(string set, string[][] listed, TimeSpan limit)
    {
        List<(double Ours, double Theirs)> excesses = [];
        foreach (string[] row in listed)
        {
            (Attempt ours, Attempt theirs) = Race(Load($"resources/{row[0]}"), limit, row[0]);
            double? ExcessOf(Attempt side) => (side.Best / double.Parse(row[2], CultureInfo.InvariantCulture)) - 1;
            if ((ExcessOf(ours), ExcessOf(theirs)) is (double own, double other))
            {
                excesses.Add((own, other));
            }

            yield return [row[0], row[2], $"{ours}", $"{ExcessOf(ours):0.0%}", $"{theirs}", $"{ExcessOf(theirs):0.0%}"];
        }

        string Mean(Func<(double Ours, double Theirs), double> side) =>
            excesses.Count == 0 ? "" : $"**{excesses.Average(side):0.0%}**";
        yield return [$"**{set}, mean**", "", "", Mean(pair => pair.Ours), "", Mean(pair => pair.Theirs)];
    }
}
