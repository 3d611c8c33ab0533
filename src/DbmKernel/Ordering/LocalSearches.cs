using DbmKernel.Graph;
using DbmKernel.Local;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Ordering;

/// <summary>
/// The constructive rules and the local searches that suit a shop, for one choice of its optional activities.
/// </summary>
internal sealed class LocalSearches
{
    private readonly Incumbent _incumbent;

    private LocalSearches(Shop shop, int[] modes, Incumbent incumbent, Budget budget)
    {
        _incumbent = incumbent;
        Goal goal = incumbent.Goal;
        int? target = goal.Objective ?? HeaviestOf(goal.Costs, shop);
        var precedences = new Precedences(shop, target, budget);
        var demands = new Demands(shop, budget);
        int[] tasks = [.. Enumerable.Range(0, shop.VertexCount).Where(node => demands.Uses[node].Length > 0)];
        bool endsTheShop =
            goal.Objective is not null
            || 2 * tasks.Count(node => precedences.BeforeObjective[node] != Ticks.NoMax) > tasks.Length;
        Structure = new ShopStructure(shop, precedences, demands, modes, endsTheShop ? target : null);
        Costs = goal.Costs is null ? null : new NodeCosts(shop, goal.Costs);
        PricedMachines = Array.FindAll(shop.Resources, resource =>
            resource.IsMachine
            && 2 * resource.Tasks.Count(task => Costs?.HasOwnCost(shop.Groups.NodeOf(task.Vertex)) == true)
                > resource.Tasks.Length
        );
        if (Structure.Target is int vertex && Goal.HasLeastValue(shop.Table.View, vertex))
        {
            LeastTarget = LoadBound.Of(shop, precedences, vertex, budget);
        }
    }

    public ShopStructure Structure { get; }

    public NodeCosts? Costs { get; }

    /// <summary>The machines most of whose tasks have a cost of their own.</summary>
    public ShopResource[] PricedMachines { get; }

    /// <summary>What the resources' loads show: the target cannot come before this.</summary>
    public long? LeastTarget { get; }

    /// <summary>
    /// Whether some method here models all of the shop, so that it leaves the general ones little to find.
    /// </summary>
    public bool IsSpecialist =>
        HasTabu
            ? TabuSearch.SeesAll(Structure)
            : PricedMachines.Length == Structure.Shop.Resources.Length && PricedMachines.Length == 1;

    private bool HasTabu =>
        Structure.Demands.HasMachines && (Structure.Target is not null || _incumbent.Goal.IsAnyOrder);

    /// <summary>Gives null where the shop has no queues, or is infeasible with those activities.</summary>
    /// <param name="shop">The shop.</param>
    /// <param name="isAbsent">By the vertex of an optional activity's start.</param>
    /// <param name="incumbent">The best solution so far.</param>
    /// <param name="budget">What the work is paid from.</param>
    public static LocalSearches? Of(Shop shop, Func<int, bool> isAbsent, Incumbent incumbent, Budget budget)
    {
        ConstraintTable table = shop.Table;
        int[] modes = table.HasModes ? new int[shop.VertexCount] : [];
        if (table.Optional.Count > 0)
        {
            modes =
            [
                .. modes.Select(
                    (_, vertex) =>
                        table.Optional.GetValueOrDefault(vertex, -1) == vertex && isAbsent(vertex)
                            ? ActivityRows.Absent
                            : 0
                ),
            ];
            table = ModeChoices.Fix(table, Array.ConvertAll(modes, mode => mode == 0 ? ActivityRows.Present : mode));
            long[] solution = new long[shop.VertexCount];
            if (ExtremeSolution.Find(table.View.Rows, solution, latest: false, budget.Cancellation) is not null)
            {
                return null;
            }

            shop = new Shop(table, solution, budget);
        }

        bool hasQueues = shop.Resources.Length > 0 || shop.Separations.Count > 0;
        return shop.IsInRange && hasQueues ? new LocalSearches(shop, modes, incumbent, budget) : null;
    }

    /// <summary>
    /// Tries the rules: as in a draft, cheapest time first, most work remaining first, Smith's ratio, earliest deadline
    /// first, and earliest release first.
    /// </summary>
    public void Construct(ListSearch lists, Draft? draft, long[]? cheapest, Action afterRule)
    {
        (Shop shop, Precedences precedences, _, _, int? target) = Structure;
        long[] releases = shop.PlainSolution;
        long[]? AtLeastReleases(long[]? values) => values is null ? null : [.. values.Zip(releases, Math.Max)];
        (long[]? Keys, long[]? Floors, int[]? Modes)[] rules =
        [
            (
                draft?.Values,
                AtLeastReleases(draft?.Values),
                Structure.Modes.Length == 0 || draft is null ? null : Structure.ModesOf(draft.Modes)
            ),
            (cheapest, AtLeastReleases(cheapest), null),
            (cheapest, releases, null),
            (target is null ? null : precedences.BeforeObjective, releases, null),
            (SmithKeys(), releases, null),
            (
                Array.Exists(precedences.Deadlines, deadline => deadline != Ticks.NoMax) ? precedences.Deadlines : null,
                releases,
                null
            ),
            (releases, releases, null),
        ];
        foreach (
            (long[]? keys, long[]? floors, int[]? modes) in rules.Where(rule =>
                rule.Keys is not null && !_incumbent.IsSettled
            )
        )
        {
            _incumbent.NoteTurnOf(PlanMethod.ListScheduling);
            lists.Try(node => keys![node], floors!, modes);
            afterRule();
        }
    }

    public void AddTo(TimeSharing turns, ListSearch lists, long seed, Budget budget)
    {
        bool hasPlan = _incumbent.Best is not null;
        bool hasCapacities = Array.Exists(Structure.Shop.Resources, resource => !resource.IsMachine);
        bool hasGenetic = hasCapacities && Structure.Target is not null && hasPlan;
        bool hasSequence = hasPlan && PricedMachines.Length > 0;
        if (HasTabu)
        {
            turns.Add(IsSpecialist ? 1 : 0.5, () =>
                new TabuSearch(Structure, _incumbent, lists, seed, budget) { LeastTarget = LeastTarget }
            );
        }

        if (hasGenetic)
        {
            turns.Add(Structure.HasMaximumLags ? 0.25 : 1, () =>
                new GeneticSearch(Structure, _incumbent, seed, budget)
            );
        }

        if (hasSequence)
        {
            turns.Add(PricedMachines.Length == 1 ? 1 : 0.5, () =>
                new SequenceSearch(Structure, Costs!, PricedMachines, _incumbent, seed, budget)
            );
        }

        if (!(IsSpecialist && (HasTabu || hasPlan)) || (Costs is not null && !hasSequence))
        {
            turns.Add(hasPlan && !Structure.HasMaximumLags ? 0.125 : 0.5, () => lists);
        }
    }

    /// <summary>The machine that every task of the shop, or nearly, is on. Null if there is none.</summary>
    public SingleMachine? FindBottleneck()
    {
        Shop shop = Structure.Shop;
        int nodes = shop
            .Resources.SelectMany(resource => resource.Tasks)
            .Select(task => shop.Groups.NodeOf(task.Vertex))
            .Distinct()
            .Count();
        return shop
            .Resources.Where(resource => 10 * resource.Tasks.Length >= 9 * nodes && Structure.Modes.Length == 0)
            .Select(resource => SingleMachine.Of(shop, Structure.Precedences, Costs, resource, []))
            .FirstOrDefault(machine => machine is { IsWhole: true });
    }

    /// <summary>Among equal weights, the latest variable is the likeliest to be a makespan.</summary>
    private static int? HeaviestOf(CostModel? costs, Shop shop) =>
        (costs?.Weights.ToArray() ?? [])
            .Where(term => term is { Weight: > 0, Variable.Vertex: > 0 })
            .OrderByDescending(term => (term.Weight, shop.PlainSolution[term.Variable.Vertex]))
            .Select(term => (int?)term.Variable.Vertex)
            .FirstOrDefault();

    private long[]? SmithKeys()
    {
        if (Costs is null || FindBottleneck() is not SingleMachine machine)
        {
            return null;
        }

        long[] keys = [.. Enumerable.Repeat(Ticks.NoMax, Structure.Shop.VertexCount)];
        foreach ((int place, int task) in machine.SmithOrder().Index())
        {
            keys[machine.NodeOf(task)] = place;
        }

        return keys;
    }
}
