using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Shops;

/// <summary>
/// One machine's queue, seen apart from the rest of its shop. Each task is a node of its own, and starts at it. What
/// else binds the nodes is left to the caller, or to <see cref="Goal.Judge"/>.
/// </summary>
internal sealed class SingleMachine
{
    private readonly Shop _shop;
    private readonly Precedences _precedences;
    private readonly int[] _indexes;
    private readonly Usage[] _tasks;

    private SingleMachine(Shop shop, Precedences precedences, NodeCosts? costs, ShopResource resource, int[] indexes)
    {
        _shop = shop;
        _precedences = precedences;
        _indexes = indexes;
        _tasks = Array.ConvertAll(indexes, index => shop.Groups.OnNode(resource.Tasks[index]));
        Resource = resource;
        Costs = costs;
        LongestGap = resource.HasSetups
            ? resource
                .Pairs.SelectMany(row => row)
                .Max(index => Math.Max(shop.Separations[index].Gap, shop.Separations[index].BackGap))
            : _tasks.Select(task => task.Duration).DefaultIfEmpty().Max() + (resource.Stated?.Setups?.Longest ?? 0);
    }

    public ShopResource Resource { get; }

    public NodeCosts? Costs { get; }

    public int Count => _tasks.Length;

    public long LongestGap { get; }

    /// <summary>Whether a gap holds only between neighbours, so that it may shrink when a task comes between.</summary>
    public bool HasSetupsBetweenNeighbours => Resource.Stated?.Setups is { HoldsForAllPairs: false };

    /// <summary>Whether every task of the machine is here, whichever modes are chosen.</summary>
    public bool IsWhole =>
        Count == Resource.Tasks.Length && Array.TrueForAll(Resource.Tasks, task => _shop.IsSure(task));

    /// <summary>The queue of a machine under some modes, by vertex, or null if it is not of this kind.</summary>
    public static SingleMachine? Of(
        Shop shop,
        Precedences precedences,
        NodeCosts? costs,
        ShopResource resource,
        int[] modes
    )
    {
        bool IsChosen(int index) =>
            resource.Stated is null
            || modes.Length == 0
            || modes[resource.Tasks[index].Vertex] == resource.Tasks[index].Mode;
        var machine = new SingleMachine(
            shop,
            precedences,
            costs,
            resource,
            [.. Enumerable.Range(0, resource.Tasks.Length).Where(IsChosen)]
        );
        Usage[] tasks = machine._tasks;
        bool areOwnNodes =
            Array.TrueForAll(tasks, task => task.Offset == 0)
            && tasks.DistinctBy(task => task.Vertex).Count() == tasks.Length;
        return resource.IsMachine && tasks.Length > 1 && areOwnNodes && machine.IsModest() ? machine : null;
    }

    public int NodeOf(int task) => _tasks[task].Vertex;

    /// <summary>The least time on this machine from the start of one task to that of the next.</summary>
    public long GapOf(int first, int second) =>
        Resource.HasSetups
            ? _shop.Separations[Resource.SeparationOf(_indexes[first], _indexes[second])].From(NodeOf(first)).Gap
            : _tasks[first].Duration
                + _shop.Table.SetupBetween(
                    Resource.Stated,
                    Resource.Tasks[_indexes[first]],
                    Resource.Tasks[_indexes[second]]
                );

    /// <summary>
    /// The same, with the lags and the other machines that the two nodes share. Jobs that may not wait are one node
    /// each, and this is how far one must start behind another.
    /// </summary>
    public long LeastLagOf(int first, int second)
    {
        if (first == second)
        {
            return 0;
        }

        IEnumerable<Lag> lags = _precedences.After[NodeOf(first)].Where(lag => lag.Node == NodeOf(second));
        long least = lags.Select(lag => lag.Length).Append(GapOf(first, second)).Max();
        var overlaps =
            from one in UsagesByNode[NodeOf(first)]
            join other in UsagesByNode[NodeOf(second)] on one.Machine equals other.Machine
            select (After: -other.Task.Before(one.Task).Min, Before: one.Task.Before(other.Task).Min);
        foreach ((long after, long before) in overlaps.OrderBy(overlap => overlap.After))
        {
            least = after < least ? Math.Max(least, before) : least;
        }

        return least;
    }

    /// <summary>The tasks that a lag puts before one, a bit for each.</summary>
    public long PredecessorsOf(int task) =>
        Enumerable
            .Range(0, Count)
            .Where(other =>
                Array.Exists(_precedences.Before[NodeOf(task)], lag => lag.Node == NodeOf(other) && lag.Length > 0)
            )
            .Sum(other => 1L << other);

    public long EarliestOf(int task) => ReleaseOf(NodeOf(task));

    public long LatestOf(int task) => _precedences.Deadlines[NodeOf(task)];

    /// <summary>The tasks in the order of some values, which are by vertex.</summary>
    public int[] QueueAt(long[] values) => Usage.Queue(_tasks, values.AsSpan(1));

    /// <inheritdoc cref="RigidGroups.Spread"/>
    public long[] Spread(long[] valueOfNode) => _shop.Groups.Spread(valueOfNode);

    /// <summary>
    /// The least that the total has beside the own costs of these tasks, or null if there is no least.
    /// </summary>
    public Int128? LeastOtherCost() =>
        Enumerable
            .Range(1, _shop.VertexCount - 1)
            .Where(Costs!.HasOwnCost)
            .Except(_tasks.Select(task => task.Vertex))
            .Aggregate((Int128?)(Costs.Constant + Costs.CostOf(0, 0)), (sum, node) =>
                sum + Costs.LeastCostOf(node, ReleaseOf(node), _precedences.Deadlines[node])
            );

    /// <summary>
    /// A bound on the total: no cost is less than its slope times its value, and that sum is least with the tasks in
    /// order of duration over slope, from the first release on (Smith 1956).
    /// </summary>
    public Int128? SmithBound()
    {
        long now = _tasks.Min(task => ReleaseOf(task.Vertex));
        if (now == Ticks.NoMin || _tasks.Any(task => Costs!.Slopes[task.Vertex] < 0))
        {
            return null;
        }

        Int128? total = LeastOtherCost();
        foreach (Usage task in SmithOrder().Select(task => _tasks[task]))
        {
            total += Math.BigMul(Costs!.Slopes[task.Vertex], now);
            now += task.Duration;
        }

        return total;
    }

    /// <summary>The tasks that have a slope, by duration over slope.</summary>
    public IEnumerable<int> SmithOrder()
    {
        long SlopeOf(int task) => Costs!.Slopes[NodeOf(task)];
        var byRatio = Comparer<int>.Create(
            (one, other) =>
                Math.BigMul(_tasks[one].Duration, SlopeOf(other))
                    .CompareTo(Math.BigMul(_tasks[other].Duration, SlopeOf(one)))
        );
        return Enumerable.Range(0, Count).Where(task => SlopeOf(task) > 0).Order(byRatio);
    }

    private ILookup<int, (ShopResource Machine, Usage Task)> UsagesByNode =>
        field ??= _shop
            .Resources.Where(resource => resource.IsMachine)
            .SelectMany(
                resource => resource.Tasks.Where(task => _shop.IsSure(task)),
                (resource, task) => (resource, Task: _shop.Groups.OnNode(task))
            )
            .ToLookup(entry => entry.Task.Vertex);

    private long ReleaseOf(int node) => _precedences.HasRelease[node] ? _shop.PlainSolution[node] : Ticks.NoMin;

    /// <summary>Stretches are posed as problems of their own, whose constants and sums must be in range too.</summary>
    private bool IsModest()
    {
        Hinge[] hinges = [.. _tasks.SelectMany(task => Costs?.Hinges[task.Vertex] ?? [])];
        IEnumerable<long> windows = _tasks.SelectMany(task =>
            (long[])[_shop.PlainSolution[task.Vertex], _precedences.Deadlines[task.Vertex]]
        );
        IEnumerable<long> times =
        [
            .. windows.Where(time => time != Ticks.NoMax),
            .. hinges.Select(hinge => hinge.Time),
        ];
        double prices =
            _tasks.Sum(task => Math.Abs((double)(Costs?.Slopes[task.Vertex] ?? 0)))
            + hinges.Sum(hinge => (double)hinge.Price);
        return prices < Limits.MaxConstant / 2 && times.All(time => Math.Abs(time) <= Limits.MaxConstant);
    }
}
