using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class PlannerTests
{
    private static readonly string[] Kinds =
    [
        "shared",
        "machine",
        "setups",
        "separations",
        "shifts",
        "modes",
        "optional",
        "costs",
    ];

    [Fact]
    public void EveryCombinationEqualsTryingEveryPlan()
    {
        var tally = new Tally();
        Dice.Cases(600, dice =>
        {
            var plan = new SmallPlan(dice);
            int? least = plan.AllPlans().Min(ways => (int?)plan.CostOf(ways));
            tally.Feasible(least is not null);
            Array.ForEach([.. plan.Kinds.Distinct()], kind => tally.Count($"{kind} {least is not null}"));
            PlanModel model = plan.ToModel();
            var gaps = new Listener<(Int128 Best, Int128? Bound)>(gap =>
                Assert.False(gap.Bound > least || gap.Best < least)
            );
            PlanResult result = Plans.Solve(model, new PlanOptions { Gap = gaps, Seed = dice.Int(0, 9) });
            Assert.Equal(least, result.HasPlan ? (int)(result.Objective ?? 0) : null);
            Assert.Equal(
                least is null ? PlanStatus.Infeasible
                    : result.Objective is null ? PlanStatus.Feasible
                    : PlanStatus.Optimal,
                result.Status
            );
            Assert.True(least is null || plan.IsValid(Plans.WaysOf(model, result.Schedule)));
            Assert.True(least is not null || result.Conflict!.Statements.Count > 0);

            PlanResult again = Plans.Solve(Problem.Parse(Problem.FromModel(model).ToText(ProblemFormat.Dbm)).Model);
            Assert.Equal((result.Status, result.Objective), (again.Status, again.Objective));
        });
        tally.Require(5, [.. Kinds.SelectMany(kind => new[] { $"{kind} True", $"{kind} False" })]);
    }

    [Fact]
    public void TheCheckerAgreesWithTheDefinitions()
    {
        var tally = new Tally();
        Dice.Cases(300, dice =>
        {
            var plan = new SmallPlan(dice);
            PlanModel model = plan.ToModel();
            for (int draw = 0; draw < 20; draw++)
            {
                var schedule = new Schedule(model);
                foreach (Activity task in model.Activities)
                {
                    schedule.Place(dice.Pick(task.Modes), dice.Int(0, SmallPlan.LastStart + 1));
                    if (task.SkipPrice is not null && dice.Chance(40))
                    {
                        schedule.LeaveOut(task);
                    }
                }

                (int, int)[] ways = Plans.WaysOf(model, schedule);
                PlanResult check = Planner.Check(model, schedule);
                Assert.Equal(tally.Feasible(plan.IsValid(ways)), check.Violated.Count == 0);
                Assert.True(!check.HasPlan || (check.Objective ?? 0) == plan.CostOf(ways));
            }
        });
        tally.RequireBothOutcomes(400);
    }

    [Fact]
    public void NoSampleAndNoMoveOverloadsAResource()
    {
        var tally = new Tally();
        Dice.Cases(400, dice =>
        {
            var plan = new SmallPlan(dice);
            PlanModel model = plan.ToModel();
            PlanResult result = Plans.Solve(model);
            foreach (Schedule sample in result.HasPlan ? result.Sample(seed: 1).Take(10) : [])
            {
                Assert.True(plan.IsValid(Plans.WaysOf(model, sample)));
                Assert.All(model.Variables, variable =>
                    Assert.True(result.WindowOf(variable).Contains(sample[variable]))
                );
                Activity[] running = [.. model.Activities.Where(task => sample.ModeOf(task) is not null)];
                if (running.Length > 0)
                {
                    tally.Count(
                        $"{result.Plan.Move(dice.Pick(running).Start, dice.Int(0, SmallPlan.LastStart)).IsAccepted}"
                    );
                    Assert.True(result.Plan.Fits && plan.IsValid(Plans.WaysOf(model, result.Plan.ToSchedule())));
                }
            }
        });
        tally.Require(300, "True", "False");
    }

    [Fact]
    public void AReplanMovesAsLittleAsTryingEveryPlanShows()
    {
        var tally = new Tally();
        Dice.Cases(600, dice =>
        {
            var plan = new SmallPlan(dice, mayBeOptional: false);
            PlanModel model = plan.ToModel();
            if (Plans.Solve(model) is not { HasPlan: true } first)
            {
                return;
            }

            (int Start, int Mode)[] old = Plans.WaysOf(model, first.Schedule);
            int late = dice.Int(0, old.Length - 1);
            int now = dice.Int(0, 3);
            model
                .Activities[late]
                .Modes[old[late].Mode]
                .SetDuration(plan.Modes[late][old[late].Mode].Duration += dice.Int(1, 3));
            (int Start, int Mode)[][] allowed =
            [
                .. plan.AllPlans()
                    .Where(ways =>
                        ways.Zip(old)
                            .All(pair => pair.Second.Start < now ? pair.First == pair.Second : pair.First.Start >= now)
                    ),
            ];
            int? least = allowed.Min(ways =>
                (int?)ways.Zip(old).Sum(pair => Math.Abs(pair.First.Start - pair.Second.Start))
            );
            tally.Count(
                least switch
                {
                    null => "infeasible",
                    0 => "unmoved",
                    _ => "moved",
                }
            );
            PlanResult result = Plans.Checked(model, Planner.Replan(model, first.Schedule, now));
            Assert.Equal(
                (least, least is null ? PlanStatus.Infeasible : PlanStatus.Optimal),
                ((int?)result.Change, result.Status)
            );
            Assert.True(least is null || allowed.Any(ways => ways.SequenceEqual(Plans.WaysOf(model, result.Schedule))));

            PlanResult best = Plans.Checked(
                model,
                Planner.Replan(model, first.Schedule, now, new PlanOptions { ReplansForObjective = true })
            );
            Assert.Equal(
                allowed.Min(ways => (int?)plan.CostOf(ways)),
                best.HasPlan ? (int)(best.Objective ?? 0) : null
            );
        });
        tally.Require(30, "infeasible", "unmoved", "moved");
    }

    [Fact]
    public void AnOverloadNamesTheResourceTheTasksAndThePeriod()
    {
        var model = new PlanModel();
        Resource crane = model.AddResource("crane", capacity: 3);
        foreach (string name in "beam slab stair".Split(' '))
        {
            model.Add(model.AddActivity(name, 4).Uses(crane, 2).End <= 10);
        }

        model.AddActivity("paint", 2).Uses(crane);
        Assert.Equal(
            "at most 3 of crane, from 0 to 10: beam needs 2 for 4, slab needs 2 for 4, stair needs 2 for 4",
            $"{Plans.Solve(model).Conflict!.Overloads.Single()}"
        );
    }

    [Fact]
    public void BadInputIsRefusedAndChangesNothing()
    {
        var model = new PlanModel();
        Resource crew = model.AddResource("crew", 2);
        Activity dig = model.AddActivity("dig", 3);
        Assert.Throws<ArgumentOutOfRangeException>(() => dig.Uses(crew, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => model.AddActivity("pour", -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => crew.SetCapacity(1, from: 5, until: 5));
        Assert.Throws<ArgumentException>(() => model.AddActivity("dig", 1));
        Assert.Throws<ArgumentException>(() => dig.Uses(new PlanModel().AddResource("crew")));
        Assert.Equal("makespan dig dig.end", string.Join(' ', model.Variables));

        dig.Uses(crew, 3);
        Assert.Contains("dig needs 3", $"{Plans.Solve(model)}", StringComparison.Ordinal);
        Activity idle = model.AddActivity("idle");
        Assert.Contains(
            "'idle' has no mode",
            Assert.Throws<NotSupportedException>(() => Planner.Solve(model)).Message,
            StringComparison.Ordinal
        );
        model.Remove(idle);
        model.Add(dig.Start + dig.End <= 9);
        Assert.StartsWith(
            "sums cannot",
            Assert.Throws<NotSupportedException>(() => Planner.Solve(model)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ARemovedPreferenceCostsNothing()
    {
        var model = new PlanModel();
        Variable a = model.AddVariable("a", min: 5, max: 9);
        int early = model.Prefer(a <= 2, price: 10);
        model.Prefer(a >= 12);
        Assert.Equal(37, Plans.Solve(model).Objective);

        model.RemovePreference(early);
        Assert.Equal(3, Plans.Solve(model).Objective);
        Assert.Throws<ArgumentOutOfRangeException>(() => model.RemovePreference(early));
    }

    [Fact]
    public void PrioritiesComeBeforeTheObjective()
    {
        var model = new PlanModel();
        Resource oven = model.AddResource("oven");
        Activity bread = model.AddActivity("bread", 40).Uses(oven);
        Activity buns = model.AddActivity("buns", 10).Uses(oven);
        model.MinimizeFirst(bread.End - Variable.Origin);
        model.Minimize(buns.End);
        Assert.Equal("Optimal at 50", $"{Plans.Solve(model)}");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void TenThousandTasksOnOneResourceNeedNoMemoryForPairs(int capacity)
    {
        var dice = new Dice(capacity);
        long before = GC.GetAllocatedBytesForCurrentThread();
        var model = new PlanModel();
        Resource crew = model.AddResource("crew", capacity);
        for (int task = 0; task < 10_000; task++)
        {
            model.SetBounds(
                model.AddActivity($"t{task}", dice.Int(1, 20)).Uses(crew, dice.Int(1, capacity)).Start,
                dice.Int(0, 5000),
                null
            );
        }

        PlanResult result = Planner.Solve(model);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200 << 20);
        Assert.True(Plans.Checked(model, result).HasPlan);
    }

    [Fact]
    public void SixThousandTightWindowsOnOneMachineGetAnOrder()
    {
        var dice = new Dice(6);
        var model = new PlanModel();
        Resource machine = model.AddResource("machine");
        foreach (int place in dice.Shuffle(Enumerable.Range(4, 6000)))
        {
            model.SetBounds(
                model.AddActivity($"t{place}", 5).Uses(machine).Start,
                (5 * place) - dice.Int(0, 20),
                (5 * place) + dice.Int(0, 20)
            );
        }

        Assert.True(Plans.Solve(model, new PlanOptions { WorkLimit = 1_000_000_000 }).HasPlan);
    }
}
