using DbmKernel.Sequencing.Exact;
using DbmKernel.Sequencing.Local;
using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing;

/// <summary>
/// Chooses the methods for a shop, and runs them until its standing is settled: constructive rules, then local and
/// exact search in turns. The smaller the shop, the more of the work goes to the exact search.
/// </summary>
internal sealed class Portfolio(Shop shop, Standing standing, long seed, Action tell)
{
    /// <summary>With this many choices, a proof and a better order are about as likely to come next.</summary>
    private const double EvenChoices = 2000;

    /// <summary>Its conflicts are larger, so it starts only when the first has not been quick.</summary>
    private const long SecondFramingWaits = 1_000_000;

    private readonly long _choices = shop.Table.ChoiceCount;
    private Precedences? _precedences;
    private Demands? _demands;
    private NodeCosts? _costs;
    private Runway? _runway;
    private long[]? _wishes;

    private Goal Goal => standing.Goal;

    private bool TabuSuits => Goal.Costs is null && _demands is not null && TabuSearch.Suits(_demands);

    private bool TabuSeesAll => TabuSuits && TabuSearch.SeesAll(_precedences!, _demands!);

    public void Run(int threads, Budget budget)
    {
        Study(budget);
        ListSearch? lists = NewLists(seed, budget);
        Construct(lists, budget);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(budget.Cancellation);
        int helperCount = lists is null || standing.IsSettled ? 0 : threads - 1;
        Task[] helpers =
        [
            .. Enumerable.Range(1, helperCount).Select(index => StartHelper(index, budget.Fork(stop.Token))),
        ];
        try
        {
            Search(lists, seed, budget, isHelper: false);
        }
        finally
        {
            stop.Cancel();
            Task.WhenAll(helpers).GetAwaiter().GetResult();
        }
    }

    private void Study(Budget budget)
    {
        if (Goal.Costs is CostModel costs)
        {
            var plain = new ConstraintSystem(new ConstraintTable(shop.Table.View));
            OptimizerOutcome relaxed = Optimizer.Solve(
                plain,
                costs,
                null,
                new SolveOptions { CancellationToken = budget.Cancellation }
            );
            _wishes = relaxed.Status == OptimizerStatus.Optimal ? [0, .. relaxed.Solution.Values] : null;
            standing.Prove(_wishes is null ? null : relaxed.Total);
        }

        bool hasQueues = shop.Resources.Length > 0 || shop.Separations.Count > 0;
        bool mayRunAway = Goal.Costs is null ? Goal is { Objective: not null, IsBounded: false } : _wishes is null;
        if (!shop.IsInRange || !hasQueues || mayRunAway)
        {
            return;
        }

        _precedences = new Precedences(shop, Goal.Objective, budget);
        _demands = new Demands(shop, budget);
        _costs = Goal.Costs is null ? null : new NodeCosts(shop, Goal.Costs);
        _runway = _costs is null ? null : Runway.Of(shop, _precedences, _costs);
        if (Goal.Objective is int objective)
        {
            standing.Prove(LoadBound.Of(shop, _precedences, objective, budget));
        }
    }

    private ListSearch? NewLists(long ownSeed, Budget budget) =>
        _demands is null ? null : new ListSearch(shop, _precedences!, _demands, standing, ownSeed, budget);

    /// <summary>
    /// The rules: cheapest time first, most work remaining first, earliest deadline first, and earliest release first.
    /// </summary>
    private void Construct(ListSearch? lists, Budget budget)
    {
        if (lists is null)
        {
            return;
        }

        long[] releases = shop.PlainSolution;
        (long[]? Keys, long[]? Floors)[] rules =
        [
            (_wishes, _wishes),
            (_wishes, releases),
            (Goal.Objective is null ? null : _precedences!.BeforeObjective, releases),
            (
                Array.Exists(_precedences!.Deadlines, deadline => deadline != Ticks.NoMax)
                    ? _precedences.Deadlines
                    : null,
                releases
            ),
            (releases, releases),
        ];
        foreach ((long[]? keys, long[]? floors) in rules)
        {
            if (keys is not null && !standing.IsSettled)
            {
                budget.Check();
                lists.Try(node => keys[node], floors!);
                tell();
            }
        }
    }

    private Task StartHelper(int index, Budget budget) =>
        Task.Factory.StartNew(
            () => Budget.RunUntilStopped(() => Help(unchecked(seed + ((long)index << 32)), budget)),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private void Help(long ownSeed, Budget budget) =>
        Search(NewLists(ownSeed, budget), ownSeed, budget, isHelper: true);

    private void Search(ListSearch? lists, long ownSeed, Budget budget, bool isHelper)
    {
        foreach (bool hasPlan in (ReadOnlySpan<bool>)[false, true])
        {
            var rota = new Rota(standing, budget);
            if (lists is not null)
            {
                AddLocal(rota, lists, hasPlan, ownSeed, budget);
            }

            if (!isHelper)
            {
                AddExact(rota, hasPlan, budget);
            }

            rota.RunWhile(() => !standing.IsSettled && (hasPlan || standing.Best is null), isHelper ? () => { } : tell);
        }
    }

    private void AddLocal(Rota rota, ListSearch lists, bool hasPlan, long ownSeed, Budget budget)
    {
        if (hasPlan && _runway is not null)
        {
            rota.Add(1, () => new RunwaySearch(_runway, standing, ownSeed, budget));
            return;
        }

        if (TabuSuits)
        {
            rota.Add(TabuSeesAll ? 1 : 0.5, () =>
                new TabuSearch(shop, _precedences!, _demands!, standing, lists, ownSeed, budget)
            );
        }

        if (!TabuSeesAll)
        {
            rota.Add(TabuSuits ? 0.5 : 1, () => lists);
        }
    }

    private void AddExact(Rota rota, bool hasPlan, Budget budget)
    {
        double ratio = EvenChoices / Math.Max(_choices, 1);
        bool isOnlyProving = hasPlan && (TabuSeesAll || _runway is not null || _choices > OrderSearch.MostPairsUpFront);
        double share = Math.Clamp(ratio * ratio, isOnlyProving ? 1.0 / 32 : 1, 16);
        long setUp = _demands is null
            ? 0
            : 100 * Math.Min(_choices, OrderSearch.MostPairsUpFront + shop.Table.Clauses.Count);
        if (!hasPlan)
        {
            rota.Add(
                share,
                () => new OrderSearch(shop, standing, Framing.AsWritten(shop, Goal.Objective), seed, budget),
                setUp
            );
            if (_precedences is not null)
            {
                rota.Add(
                    share / 4,
                    () => new OrderSearch(shop, standing, Framing.FromBusiest(shop, TwinRows(budget)), seed, budget),
                    setUp + SecondFramingWaits
                );
            }
        }
        else if (Goal.Costs is null)
        {
            rota.Add(
                share,
                () => new OrderSearch(shop, standing, new Framing(Goal.Objective, 0, TwinRows(budget)), seed, budget),
                setUp
            );
        }
        else
        {
            rota.Add(Math.Min(share, 2), () => new CostSearch(shop, standing, TwinRows(budget), budget), setUp);
        }

        if (hasPlan && _runway is not null)
        {
            rota.Add(Math.Clamp(share, 0.25, 1), () => new RunwayBound(_runway, standing, budget));
        }
    }

    private List<Row> TwinRows(Budget budget) =>
        _precedences is null ? [] : new Twins(shop, _precedences, _costs, budget).Rows(Goal.Objective);
}
