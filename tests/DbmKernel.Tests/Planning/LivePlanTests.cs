using System.Text;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class LivePlanTests
{
    private static readonly PlanOptions Briefly = new() { WorkLimit = 2_000_000 };

    [Fact]
    public void APlanStaysValidThroughEveryKindOfChange()
    {
        var tally = new Tally();
        Dice.Cases(60, dice =>
        {
            var model = new PlanModel();
            model.AddResource("crew", 3).SetCapacity(2, 20, 30);
            model.AddResource("lathe").SetSetup("steel", "brass", 3);
            model.AddResource("saw");
            int added = 0;
            for (int count = 0; count < 5; count++)
            {
                AddTask(model, dice, $"t{added++}", now: 0);
            }

            model.Minimize(model.Makespan);
            LivePlan plan = Plans.Solve(model, Briefly) is { HasPlan: true } first
                ? first.Plan
                : Planner.Solve(new PlanModel()).Plan;
            for (int step = 0; step < 60 && plan.Model.Resources.Count > 0; step++)
            {
                model = plan.Model;
                long now = plan.Now ?? 0;
                Activity[] waiting =
                [
                    .. model.Activities.Where(task => !plan.HasHappened(task.Start) && plan.ModeOf(task) is not null),
                ];
                Dictionary<string, long> past = model
                    .Activities.Where(task => plan.HasHappened(task.Start))
                    .ToDictionary(task => task.Name, task => plan.ValueOf(task.Start));
                string kind =
                    waiting.Length < 2
                        ? "add"
                        : dice.Pick(
                            "add",
                            "cancel",
                            "lengthen",
                            "advance",
                            "advance",
                            "move",
                            "retire",
                            "reload",
                            "break down"
                        );
                Activity? any = waiting.Length < 2 ? null : dice.Pick(waiting);
                Action change = kind switch
                {
                    "add" => () => AddTask(model, dice, $"t{added++}", now),
                    "cancel" => () => model.Remove(any!),
                    "lengthen" => () => plan.ModeOf(any!)!.Value.SetDuration(dice.Int(0, 12)),
                    "advance" => () => plan.Advance(now + dice.Int(0, 5)),
                    "move" => () => plan.Move(any!.Start, now + dice.Int(0, 25)),
                    "retire" => () => tally.Count(plan.RetireFinished() > 0 ? "retired" : ""),
                    "reload" => () => plan = Reloaded(plan),
                    _ => () => model.FindResource("saw")!.SetCapacity(0, now + 13, now + 16),
                };
                change();
                tally.Count($"{kind} {plan.Fits}");
                while (!plan.Fits && plan.Replan(plan.Now ?? 0, Briefly) is { HasPlan: false })
                {
                    plan.Model.Remove(plan.Model.FindConstraints("due")[0]);
                }

                Assert.True(plan.Fits);
                Plans.RequireValid(plan.Model, plan.ToSchedule());
                Assert.All(plan.Model.Activities.Where(task => plan.ModeOf(task) is not null), task =>
                    Assert.True(
                        past.TryGetValue(task.Name, out long start)
                            ? plan.ValueOf(task.Start) == start
                            : plan.ValueOf(task.Start) >= now
                    )
                );
            }
        });
        tally.Require(
            10,
            "add True",
            "add False",
            "lengthen True",
            "lengthen False",
            "cancel True",
            "retired",
            "reload True",
            "break down True"
        );
    }

    [Fact]
    public void AFactIsTakenEvenIfItBreaksThePlan()
    {
        var model = new PlanModel();
        Resource crew = model.AddResource("crew", 3);
        Activity dig = model.AddActivity("dig", 5).Uses(crew, 2);
        Activity pour = model.AddActivity("pour", 2).Uses(crew, 2).After(dig);
        ConstraintId due = model.Add((pour.End <= 9).WithLabel("due"));
        LivePlan plan = Plans.Solve(model).Plan;

        Assert.True(plan.Record(dig.End, 6));
        Assert.Equal([new Booking(dig.Start, 0, 6, 2), new Booking(pour.Start, 6, 8, 2)], plan.BookingsOf(crew));
        Assert.False(plan.Record(dig.End, 8));
        Assert.Equal((8, 1), (plan.ValueOf(pour.Start), plan.Conflict!.Shortfall));
        Assert.Contains(due, plan.Conflict.Constraints);
        Assert.Contains("pour >= 8 (not before now)", $"{plan.Replan(8)}", StringComparison.Ordinal);

        Assert.True(plan.Record(pour.Start, 8));
        Assert.Equal([due], plan.Waived);
    }

    [Fact]
    public void ATaskThatStartsOutOfTurnGoesFirst()
    {
        LivePlan plan = Plans
            .Solve(Problem.Parse("machine saw: a for 5, b for 5, c for 5\na >= 2\nb >= 3\nc >= 4").Model)
            .Plan;
        Assert.True(plan.Record(plan.Model.FindVariable("c")!.Value, 4));
        Assert.Equal(
            "c 4, a 9, b 14",
            string.Join(
                ", ",
                plan.BookingsOf(plan.Model.Resources[0]).Select(booking => $"{booking.Holder} {booking.Start}")
            )
        );
    }

    [Theory]
    [InlineData("2 2\n0 3 1 2\n1 4 0 1", ProblemFormat.Jss, "j0_0", 13)]
    [InlineData("ID,Name,Duration,Predecessors\n1,Dig,3,\n2,Pour,2,1\n3,Fence,1,1FF+2", ProblemFormat.Csv, "Dig", 13)]
    public void AFilesTaskTakesItsConstraintsAlongWhenItGrows(
        string text,
        ProblemFormat format,
        string name,
        long makespan
    )
    {
        PlanModel model = Problem.Parse(text, format).Model;
        PlanResult result = Plans.Solve(model);
        Activity first = model.FindActivity(name)!;
        Assert.Equal((3, 3), (result.Schedule[first.End], result.WindowOf(first.End).Min));
        first.Duration = 11;
        Assert.Equal(makespan, result.Plan.ValueOf(model.Makespan));
        Assert.Equal(makespan, Plans.Solve(model).Schedule[model.Makespan]);
    }

    [Fact]
    public void ARollingModelStaysTheSizeOfItsHorizon()
    {
        var model = new PlanModel();
        Resource dock = model.AddResource("dock", 2);
        LivePlan plan = Plans.Solve(model).Plan;
        for (int ship = 0; ship < 500; ship++)
        {
            model.Target(model.AddActivity($"ship{ship}", 7).Uses(dock).Start, 4 * ship);
            Assert.True(plan.Advance(4 * ship));
            plan.RetireFinished();
        }

        Assert.InRange(model.Table.RowCount, 1, 40);
    }

    [Fact]
    public void ADamagedSavedPlanIsRefusedAtItsPlace()
    {
        string text = Encoding.UTF8.GetString(
            Saved(Plans.Solve(Problem.Load(Folders.Example("paint-shop.dbm")).Model).Plan)
        );
        Dice.Cases(400, dice =>
        {
            int at = dice.Int(0, text.Length - 2);
            string damaged = text.Remove(at, dice.Int(0, 1))
                .Insert(at, dice.Pick("", "-", "9", "x", "99999999999999999"));
            Exception? error = Record.Exception(() =>
                PlanFile.Load(new MemoryStream(Encoding.UTF8.GetBytes(damaged))).ToSchedule()
            );
            Assert.True(error is null or ProblemFormatException, $"{error}");
            Assert.DoesNotContain("Parameter", error?.Message ?? "", StringComparison.Ordinal);
        });
    }

    private static void AddTask(PlanModel model, Dice dice, string name, long now)
    {
        IReadOnlyList<Activity> others = model.Activities;
        Activity task = model.AddActivity(name);
        foreach (Resource resource in dice.Shuffle(model.Resources).Take(dice.Int(1, 2)))
        {
            task.AddMode(dice.Int(1, 8)).Uses(resource, resource.Name == "crew" ? dice.Int(1, 3) : 1);
        }

        task.After(others.Where(_ => dice.Chance(12))).Family = dice.Pick("steel", "brass", null);
        task.SkipPrice = dice.Chance(15) ? 9 : null;
        if (dice.Chance(40))
        {
            model.Add((task.End <= now + dice.Int(8, 25)).WithLabel("due"));
        }
    }

    private static byte[] Saved(LivePlan plan)
    {
        using var stream = new MemoryStream();
        PlanFile.Save(plan, stream);
        return stream.ToArray();
    }

    private static LivePlan Reloaded(LivePlan plan)
    {
        LivePlan again = PlanFile.Load(new MemoryStream(Saved(plan)));
        Assert.Equal($"{plan.ToSchedule()} {plan.Now}", $"{again.ToSchedule()} {again.Now}");
        Assert.Equal(Saved(again), Saved(PlanFile.Load(new MemoryStream(Saved(again)))));
        return again;
    }
}
