using DbmKernel.Local;
using DbmKernel.Search;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Ordering;

/// <summary>
/// Runs the methods for a shop until its incumbent is settled: bounds and constructive rules first, and then local and
/// exact search in turns. Each method takes the part of the shop that it understands, and the judge checks the rest, so
/// no single constraint switches one off. The smaller the shop, the more of the work goes to the exact search.
/// </summary>
internal sealed class Portfolio(Shop shop, Incumbent incumbent, long seed, Action afterTurn)
{
    /// <summary>With this many choices, the exact search and a local one get equal shares.</summary>
    private const double EvenChoices = 2000;

    /// <summary>
    /// The steps before a second exact search starts, with bounds measured from the busiest variable.
    /// </summary>
    private const long SecondAnchorWaits = 1_000_000;

    private readonly long _choices = shop.Table.ChoiceCount;
    private LocalSearches? _withAll;
    private long[]? _cheapest;
    private bool _mayRunAway;

    private Goal Goal => incumbent.Goal;

    /// <summary>What holds with every optional activity present need not hold without.</summary>
    private LocalSearches? Exact => shop.Table.Optional.Count == 0 ? _withAll : null;

    public void Run(int threads, Draft? start, Budget budget)
    {
        Study(budget);
        var lists = NewLists(_withAll, seed, budget);
        _withAll?.Construct(lists!, start, _cheapest, afterTurn);
        if (
            incumbent.Best is null
            && shop.Table.Optional.Count > 0
            && !_mayRunAway
            && LocalSearches.Of(shop, _ => true, incumbent, budget) is { } withNone
        )
        {
            withNone.Construct(NewLists(withNone, seed, budget)!, null, null, afterTurn);
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(budget.Cancellation);
        int helperCount = _withAll is null || incumbent.IsSettled ? 0 : threads - 1;
        Task[] helpers =
        [
            .. Enumerable.Range(1, helperCount).Select(index => StartHelper(index, budget.Fork(stop.Token))),
        ];
        try
        {
            Search(lists, seed, budget, isHelper: false);
            if (_withAll is null && Goal is { Objective: not null, IsBounded: true } && !shop.Table.HasModes)
            {
                new LeftShift(shop.Table, incumbent, budget).Run();
            }
        }
        finally
        {
            stop.Cancel();
            Task.WhenAll(helpers).GetAwaiter().GetResult();
        }
    }

    private void Study(Budget budget)
    {
        _cheapest = Goal.Costs is null ? null : BoundCosts([], budget);
        _mayRunAway = Goal.Costs is null ? Goal is { Objective: not null, IsBounded: false } : _cheapest is null;
        _withAll = _mayRunAway ? null : LocalSearches.Of(shop, _ => false, incumbent, budget);
        if (Exact is { LeastTarget: long least, Structure.Target: int target })
        {
            if (Goal.Costs is null)
            {
                incumbent.Prove(least);
            }
            else if (Math.Abs(least) <= Limits.MaxConstant)
            {
                BoundCosts([new Row(0, target, least, Ticks.NoMax)], budget);
            }
        }

        incumbent.Prove(Goal.Costs is null ? null : Exact?.FindBottleneck()?.SmithBound());
    }

    /// <summary>Proves the least cost of the plain rows and some more, and gives the values that have it.</summary>
    private long[]? BoundCosts(Row[] rows, Budget budget)
    {
        var plain = new ConstraintTable(shop.Table.View);
        Array.ForEach(rows, row => plain.Add(row));
        OptimizerOutcome relaxed = Optimizer.Solve(
            new ConstraintSystem(plain),
            Goal.Costs!,
            null,
            new SolveOptions { CancellationToken = budget.Cancellation }
        );
        incumbent.NoteTurnOf(PlanMethod.Simplex);
        incumbent.Prove(relaxed.Status == OptimizerStatus.Optimal ? relaxed.Total : null);
        return relaxed.Status == OptimizerStatus.Optimal ? [0, .. relaxed.Solution.Values] : null;
    }

    private ListSearch? NewLists(LocalSearches? local, long ownSeed, Budget budget) =>
        local is null ? null : new ListSearch(local.Structure, incumbent, ownSeed, budget);

    private Task StartHelper(int index, Budget budget)
    {
        long ownSeed = unchecked(seed + ((long)index << 32));
        return Task.Factory.StartNew(
            () =>
                Budget.RunUntilStopped(() =>
                    Search(NewLists(_withAll, ownSeed, budget), ownSeed, budget, isHelper: true)
                ),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>
    /// Seeks a first plan, and then better ones. A new round starts when other optional activities are left out.
    /// </summary>
    private void Search(ListSearch? lists, long ownSeed, Budget budget, bool isHelper)
    {
        Action report = isHelper ? () => { } : afterTurn;
        var first = new TimeSharing(incumbent, budget);
        _withAll?.AddTo(first, lists!, ownSeed, budget);
        if (!isHelper)
        {
            AddFirstPlanSearches(first, budget);
        }

        first.RunWhile(() => !incumbent.IsSettled && incumbent.Best is null, report);
        List<(double Share, Lazy<ISearcher> Searcher, long SetUp)> lasting = incumbent.IsSettled
            ? []
            : LastingSearches(ownSeed, budget, isHelper);
        LocalSearches? local = _withAll;
        while (!incumbent.IsSettled)
        {
            if (HasOtherActivities(local))
            {
                int[] modes = incumbent.Best!.Order.Modes;
                local = LocalSearches.Of(shop, vertex => modes[vertex] == ActivityRows.Absent, incumbent, budget);
                lists = NewLists(local, ownSeed, budget);
            }

            var turns = new TimeSharing(incumbent, budget);
            local?.AddTo(turns, lists!, ownSeed + budget.Spent, budget);
            lasting.ForEach(member => turns.Add(member.Share, () => member.Searcher.Value, member.SetUp));
            long leastUntil = budget.Spent + (budget.Spent / 2);
            turns.RunWhile(
                () => !incumbent.IsSettled && (budget.Spent < leastUntil || !HasOtherActivities(local)),
                report
            );
        }
    }

    private bool HasOtherActivities(LocalSearches? local) =>
        shop.Table.Optional.Count > 0 && !_mayRunAway && local?.Structure.ModesOf(incumbent.Best!.Order.Modes) is null;

    private double ExactShare(double least) => Math.Clamp(Math.Pow(EvenChoices / Math.Max(_choices, 1), 2), least, 16);

    /// <summary>Roughly the steps that stating the shop to the engine takes.</summary>
    private long SetUp =>
        _withAll is null ? 0 : 100 * Math.Min(_choices, ResourceEncoder.MostPairsUpFront + shop.Table.Clauses.Count);

    private void AddFirstPlanSearches(TimeSharing turns, Budget budget)
    {
        Goal any = Goal with { Costs = null };
        turns.Add(
            ExactShare(1),
            () => new CompleteSearch(shop, incumbent, Subproblem.AsWritten(shop, any), seed, budget),
            SetUp
        );
        if (Exact is { Structure: { HasMaximumLags: true, Modes: [], Precedences.Cycles.Count: > 1 } structure })
        {
            turns.Add(2, () => new CycleSearch(structure.Shop, structure.Precedences, incumbent, seed, budget), SetUp);
        }

        if (Exact is not null && shop.Table.IsDisjunctive)
        {
            turns.Add(
                ExactShare(1) / 4,
                () =>
                    new CompleteSearch(
                        shop,
                        incumbent,
                        Subproblem.FromBusiest(shop, DominanceRows(budget)),
                        seed,
                        budget
                    ),
                SetUp + SecondAnchorWaits
            );
        }
    }

    /// <summary>The methods that see the whole shop, and so outlast a round.</summary>
    private List<(double, Lazy<ISearcher>, long)> LastingSearches(long ownSeed, Budget budget, bool isHelper)
    {
        List<(double, Lazy<ISearcher>, long)> members = [];
        void Add(double share, Func<ISearcher> make, long setUp = 0) => members.Add((share, new(make), setUp));

        bool isSpecialist = Exact?.IsSpecialist == true;
        bool hasCapacities = shop.Table.Resources.Exists(resource => !resource.IsUnary);
        double share =
            hasCapacities && !shop.Table.HasModes
                ? Math.Clamp(Math.Pow(60.0 / shop.Table.Activities.Count, 2) * 2, 0.125, 16)
                : ExactShare(isSpecialist ? 1.0 / 32 : 0.125);
        bool searchesCosts = Goal.Costs is null || !_mayRunAway;
        if (searchesCosts && _withAll is not null)
        {
            Add(
                isSpecialist ? 1.0 / 16 : 1,
                () => new NeighbourhoodSearch(shop, _withAll.Structure.Precedences, incumbent, ownSeed, budget),
                SetUp / 4
            );
        }

        if (isHelper)
        {
            return members;
        }

        // Where branch and bound applies it is the quicker proof, as its bound sees how a delay spreads.
        bool branchesOnCosts = Goal.Costs is not null && shop.Table.IsDisjunctive;
        if (searchesCosts)
        {
            Add(
                branchesOnCosts ? share / 16 : share,
                () =>
                    new CompleteSearch(
                        shop,
                        incumbent,
                        new Subproblem { ExtraRows = DominanceRows(budget) },
                        seed,
                        budget
                    ),
                SetUp
            );
        }

        if (branchesOnCosts)
        {
            Add(Math.Min(share, 8), () => new BranchAndBound(shop, incumbent, DominanceRows(budget), budget), SetUp);
        }
        else if (!searchesCosts)
        {
            throw new NotSupportedException(
                "Without its resources and choices this model's costs have no least value: bound each variable "
                    + "that has a weight."
            );
        }

        if (Exact?.FindBottleneck() is SingleMachine machine)
        {
            if (SubsetSearch.Suits(machine))
            {
                Add(share, () => new SubsetSearch(machine, Exact.Structure.Precedences, incumbent, budget), SetUp);
            }

            if (
                machine is { Costs: not null, HasSetupsBetweenNeighbours: false }
                && machine.LeastOtherCost() is not null
            )
            {
                Add(Math.Clamp(share, 0.25, 1), () => new DecompositionBound(machine, incumbent, budget));
            }
        }

        return members;
    }

    private List<Row> DominanceRows(Budget budget) =>
        Exact is null ? [] : new Dominance(shop, Exact.Structure.Precedences, Exact.Costs, budget).Rows(Goal.Objective);
}
