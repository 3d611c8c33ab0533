namespace DbmKernel.Tests;

/// <summary>
/// A random plan as plain numbers, with every kind of constraint, which is solved by trying every start and mode.
/// </summary>
internal sealed class SmallPlan
{
    public const int LastStart = 9;

    private const int Ticks = 24;

    private readonly List<(int[] Capacities, int[][]? Setups, bool ForAllPairs)> _resources = [];
    private readonly List<Lag[]> _clauses = [];
    private readonly List<(Lag Wish, int Price)> _wishes = [];
    private readonly int[] _families;
    private readonly int?[] _skipPrices;
    private readonly int[] _weights;
    private readonly int _makespanWeight;

    public SmallPlan(Dice dice, bool mayBeOptional = true)
    {
        int count = dice.Int(3, 4);
        int modeChance = dice.Pick(0, 0, 60);
        int skipChance = mayBeOptional ? dice.Pick(0, 0, 40) : 0;
        _families = [.. Enumerable.Range(0, count).Select(task => dice.Chance(50) ? task : dice.Int(0, 1))];
        _skipPrices =
        [
            .. Enumerable.Range(0, count).Select(_ => dice.Chance(skipChance) ? dice.Int(0, 12) : (int?)null),
        ];
        for (int left = dice.Int(1, 2); left > 0; left--)
        {
            AddResource(dice, count);
        }

        Modes =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    Enumerable
                        .Range(0, dice.Chance(modeChance) ? dice.Int(2, 3) : 1)
                        .Select(_ => AnyMode(dice))
                        .ToArray()
                ),
        ];
        Lag AnyLag(int least, int most)
        {
            var lag = new Lag(
                dice.Int(-1, count - 1),
                dice.Int(0, count - 1),
                dice.Chance(50),
                dice.Chance(20),
                dice.Int(least, most)
            );
            return lag.From == lag.To ? lag with { IsToEnd = !lag.IsFromEnd } : lag;
        }

        for (int left = dice.Int(0, 4); left > 0; left--)
        {
            _clauses.Add(
                dice.Chance(20)
                    ? [AnyLag(0, 6), AnyLag(-2, 4)]
                    :
                    [
                        dice.Chance(25)
                            ? new Lag(dice.Int(0, count - 1), -1, true, false, -dice.Int(3, 9))
                            : AnyLag(-5, 2),
                    ]
            );
        }

        int goal = dice.Int(0, 3);
        _makespanWeight = goal switch
        {
            0 => 0,
            1 => 1,
            _ => dice.Int(0, 2),
        };
        _weights = [.. Enumerable.Range(0, count).Select(_ => goal < 2 ? 0 : dice.Int(goal == 2 ? 0 : -1, 2))];
        _wishes.AddRange(
            Enumerable.Range(0, goal == 3 ? dice.Int(1, 3) : 0).Select(_ => (AnyLag(-3, 7), dice.Int(1, 4)))
        );
        Kinds =
        [
            .. _resources.Select(resource =>
                resource.Setups is null ? (resource.Capacities.Max() > 1 ? "shared" : "machine")
                : resource.ForAllPairs ? "separations"
                : "setups"
            ),
            _resources.Exists(resource => resource.Capacities.Distinct().Count() > 1) ? "shifts" : "",
            Modes.Any(modes => modes.Length > 1) ? "modes" : "",
            _skipPrices.Any(price => price is not null) ? "optional" : "",
            goal < 2 ? "" : "costs",
        ];
    }

    /// <summary>By task and mode: its duration, and its amount of each resource.</summary>
    public (int Duration, int[] Amounts)[][] Modes { get; }

    public string[] Kinds { get; }

    public PlanModel ToModel()
    {
        var model = new PlanModel();
        Resource[] resources =
        [
            .. _resources.Select((resource, index) => model.AddResource($"r{index}", resource.Capacities[0])),
        ];
        Activity[] tasks = [.. Modes.Select((_, index) => model.AddActivity($"t{index}"))];
        foreach ((int index, Activity task) in tasks.Index())
        {
            foreach ((int duration, int[] amounts) in Modes[index])
            {
                _ = resources
                    .Zip(amounts)
                    .Aggregate(task.AddMode(duration), (mode, use) => mode.Uses(use.First, use.Second));
            }

            (task.SkipPrice, task.Family) = (_skipPrices[index], $"f{_families[index]}");
            model.SetBounds(task.Start, 0, LastStart);
            Weigh(task.End, _weights[index]);
        }

        foreach (
            (Resource resource, (int[] capacities, int[][]? setups, bool forAllPairs)) in resources.Zip(_resources)
        )
        {
            Array.ForEach([.. Enumerable.Range(1, Ticks - 1)], time => resource.SetCapacity(capacities[time], time));
            Action<string, string, long> set = forAllPairs ? resource.SetSeparation : resource.SetSetup;
            foreach ((int from, int to) in (setups ?? []).SelectMany((row, from) => row.Select((_, to) => (from, to))))
            {
                set($"f{from}", $"f{to}", setups![from][to]);
            }
        }

        Variable PointOf(int task, bool isEnd) =>
            task < 0 ? Variable.Origin
            : isEnd ? tasks[task].End
            : tasks[task].Start;
        Constraint ConstraintOf(Lag lag) =>
            PointOf(lag.To, lag.IsToEnd) - PointOf(lag.From, lag.IsFromEnd) >= lag.Least;
        _clauses.ForEach(clause =>
            _ = clause is [Lag only]
                ? model.Add(ConstraintOf(only))
                : model.Add(new Clause(clause.Select(ConstraintOf)))
        );
        _wishes.ForEach(wish => model.Prefer(ConstraintOf(wish.Wish), wish.Price));
        Weigh(model.Makespan, _makespanWeight);
        return model;

        void Weigh(Variable variable, int weight)
        {
            if (weight != 0)
            {
                model.Minimize(variable, weight);
            }
        }
    }

    /// <summary>Every valid plan: for each task its start and its mode, which is -1 if it is left out.</summary>
    public IEnumerable<(int Start, int Mode)[]> AllPlans()
    {
        IEnumerable<(int Start, int Mode)[]> plans =
        [
            [],
        ];
        foreach ((int task, var modes) in Modes.Index())
        {
            (int, int)[] ways =
            [
                .. Enumerable.Range(0, LastStart + 1).SelectMany(start => modes.Select((_, mode) => (start, mode))),
                .. _skipPrices[task] is null ? [] : new[] { (0, -1) },
            ];
            plans = plans
                .SelectMany(_ => ways, (plan, way) => ((int Start, int Mode)[])[.. plan, way])
                .Where(KeepsCapacities);
        }

        return plans.Where(IsValid);
    }

    public bool IsValid((int Start, int Mode)[] plan) =>
        plan.All(way => way.Start is >= 0 and <= LastStart)
        && _clauses.TrueForAll(clause => clause.Any(lag => MissOf(lag, plan) == 0))
        && KeepsCapacities(plan)
        && Enumerable.Range(0, _resources.Count).All(resource => KeepsSetups(resource, plan));

    public int CostOf((int Start, int Mode)[] plan) =>
        (_makespanWeight * plan.Select((_, task) => EndOf(task, plan)).Max())
        + plan.Select((way, task) => way.Mode < 0 ? _skipPrices[task]!.Value : _weights[task] * EndOf(task, plan)).Sum()
        + _wishes.Sum(wish => wish.Price * MissOf(wish.Wish, plan));

    private void AddResource(Dice dice, int count)
    {
        int capacity = dice.Pick(1, 1, 2, 3, 4);
        int[] capacities = [.. Enumerable.Repeat(capacity, Ticks)];
        if (dice.Chance(35))
        {
            capacities.AsSpan(dice.Int(1, 6), dice.Int(1, 4)).Fill(dice.Int(0, capacity == 1 ? 0 : capacity + 1));
        }

        bool hasSetups = capacity == 1 && dice.Chance(60);
        int[][] setups =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Enumerable.Range(0, count).Select(_ => dice.Pick(0, 0, 1, 2, 6)).ToArray()),
        ];
        _resources.Add((capacities, hasSetups ? setups : null, hasSetups && dice.Chance(40)));
    }

    private (int, int[]) AnyMode(Dice dice) =>
        (
            dice.Pick(0, 1, 2, 2, 3, 4),
            [
                .. _resources.Select(resource =>
                    dice.Chance(25) ? 0 : dice.Int(1, resource.Capacities[0] + (dice.Chance(4) ? 1 : 0))
                ),
            ]
        );

    private int EndOf(int task, (int Start, int Mode)[] plan) =>
        plan[task].Mode < 0 ? 0 : plan[task].Start + Modes[task][plan[task].Mode].Duration;

    private int AmountOf(int task, int resource, (int Start, int Mode)[] plan) =>
        plan[task].Mode < 0 ? 0 : Modes[task][plan[task].Mode].Amounts[resource];

    private int MissOf(Lag lag, (int Start, int Mode)[] plan)
    {
        int TimeOf(int task, bool isEnd) =>
            task < 0 ? 0
            : isEnd ? EndOf(task, plan)
            : plan[task].Start;
        bool isWaived = (lag.From >= 0 && plan[lag.From].Mode < 0) || (lag.To >= 0 && plan[lag.To].Mode < 0);
        return isWaived ? 0 : Math.Max(0, lag.Least - (TimeOf(lag.To, lag.IsToEnd) - TimeOf(lag.From, lag.IsFromEnd)));
    }

    private bool KeepsCapacities((int Start, int Mode)[] plan)
    {
        foreach ((int resource, (int[] capacities, _, _)) in _resources.Index())
        {
            Span<int> free = [.. capacities];
            for (int task = 0; task < plan.Length; task++)
            {
                foreach (ref int left in free[plan[task].Start..Math.Max(plan[task].Start, EndOf(task, plan))])
                {
                    left -= AmountOf(task, resource, plan);
                }
            }

            if (free.ContainsAnyInRange(int.MinValue, -1))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>On a runway a task that takes no time counts. Between neighbours it does not.</summary>
    private bool KeepsSetups(int resource, (int Start, int Mode)[] plan)
    {
        (_, int[][]? setups, bool forAllPairs) = _resources[resource];
        int[] queue =
        [
            .. Enumerable
                .Range(0, setups is null ? 0 : plan.Length)
                .Where(task =>
                    AmountOf(task, resource, plan) > 0 && (forAllPairs || EndOf(task, plan) > plan[task].Start)
                )
                .OrderBy(task => plan[task].Start),
        ];
        bool Precedes(int first, int second) =>
            EndOf(first, plan) + setups![_families[first]][_families[second]] <= plan[second].Start;
        return forAllPairs
            ? queue.All(one =>
                AmountOf(one, resource, plan) == 1
                && queue.All(other => one == other || Precedes(one, other) || Precedes(other, one))
            )
            : queue.Zip(queue.Skip(1), Precedes).All(holds => holds);
    }

    /// <summary>The least time from one task's start or end to another's. Task -1 is the origin.</summary>
    private readonly record struct Lag(int From, int To, bool IsFromEnd, bool IsToEnd, int Least);
}
