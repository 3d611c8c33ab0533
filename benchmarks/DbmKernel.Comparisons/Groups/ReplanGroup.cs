using System.Diagnostics;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Formats;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Groups;

/// <summary>A running task is made longer, and the rest moves as little as it can.</summary>
internal static class ReplanGroup
{
    private const int Edits = 500;

    public static IEnumerable<Section> Measure(Run run)
    {
        var second = TimeSpan.FromSeconds(run.Pick(0.2, 1, 1));
        string[] header =
        [
            "shop, share of its makespan that has passed, delay",
            "limit",
            "DbmKernel",
            "CP-SAT, eight workers",
        ];
        _ = Row("job-shop/la16.jss", (30, 30), second);
        string[] shops = [.. "ft10 abz5 abz6 la16 la17 la18 la19 la20".Split(' ').Take(run.Pick(1, 2, 8))];
        (int, int)[] delays = [.. new[] { (50, 20), (30, 30), (10, 40), (30, 100) }.Take(run.Pick(1, 4, 4))];
        double[] limits = [.. new[] { 0.05, 1, 10 }.Take(run.Pick(1, 2, 3))];
        yield return new Section(
            "Replanning",
            "The sum by which starts move, once the longest running task of a best plan is delayed. We have one "
                + "thread. CP-SAT has the old plan as a hint. The first shops are 10 x 10, and ta71 has 2,000 tasks.",
            header,
            [
                .. shops.SelectMany(_ => delays, (shop, delay) => Row($"job-shop/{shop}.jss", delay, second)),
                .. limits.Select(limit => Row("job-shop-large/ta71.jss", (30, 100), TimeSpan.FromSeconds(limit))),
            ]
        );

        _ = LiveEdits().ToArray();
        yield return new Section(
            "A live plan's edits",
            $"On the 2,000 tasks of ta71, {Edits} of each, with the plan brought up to date after each.",
            ["edit", "mean", "slowest"],
            [.. LiveEdits()]
        );
    }

    private static string[] Row(string file, (int Percent, int Delay) trouble, TimeSpan limit)
    {
        PlanModel model = Problem.Load(Folders.Data(file)).Model;
        PlanResult best = Planner.Solve(model);
        Schedule before = best.Schedule;
        long now = (long)best.Objective!.Value * trouble.Percent / 100;
        model
            .Activities.Where(task => before[task.Start] < now && now < before[task.Start] + task.Duration)
            .MaxBy(task => task.Duration)!
            .Duration += trouble.Delay;
        Attempt ours = Attempt.Of(model, () =>
            Planner.Replan(model, before, now, new PlanOptions { TimeLimit = limit })
        );

        // For the peer, the same question is stated as a model.
        model.ClearObjective();
        foreach (Variable start in model.Activities.Select(task => task.Start))
        {
            model.Add(before[start] < now ? start == before[start] : start >= now);
            model.Target(start, before[start]);
        }

        Attempt theirs = new CpSatPeer(model, before).Solve(limit);
        ours.RequireAgreement(theirs, file);
        return
        [
            $"{Path.GetFileNameWithoutExtension(file)}, {trouble.Percent}%, {trouble.Delay}",
            Units.Time(limit.TotalNanoseconds),
            $"{ours}",
            $"{theirs}",
        ];
    }

    private static IEnumerable<string[]> LiveEdits()
    {
        PlanModel model = Problem.Load(Folders.Data("job-shop-large/ta71.jss")).Model;
        LivePlan plan = Planner.Solve(model).Plan;
        IReadOnlyList<Activity> tasks = model.Activities;
        Activity TaskOf(int edit) => tasks[edit * 997 % tasks.Count];
        string[] Time(string name, Action<int> edit)
        {
            double[] times = new double[Edits];
            for (int index = 0; index < Edits; index++)
            {
                long started = Stopwatch.GetTimestamp();
                edit(index);
                times[index] = plan.Fits
                    ? Stopwatch.GetElapsedTime(started).TotalNanoseconds
                    : throw new InvalidOperationException($"{plan.Conflict}");
            }

            return [name, Units.Time(times.Average()), Units.Time(times.Max())];
        }

        yield return Time("a longer duration", edit => TaskOf(edit).Duration += 2);
        yield return Time("a forced move", edit => plan.Move(TaskOf(edit).Start, plan.ValueOf(TaskOf(edit).Start) + 2));
        yield return Time("a new task", edit =>
            model.AddActivity($"new {edit}", 5).Uses(model.Resources[edit % model.Resources.Count])
        );
        yield return Time("a cancelled task", edit => model.Remove(model.FindActivity($"new {edit}")!));
        yield return Time("a recorded start", edit =>
            plan.Record(TaskOf(edit).Start, plan.ValueOf(TaskOf(edit).Start))
        );
        yield return Time("an advance of the present", edit => plan.Advance(edit));
    }
}
