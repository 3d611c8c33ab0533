using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Shops;

/// <summary>
/// A shop that is one queue: a single machine, no other clause, no lag, and costs that each node has for itself.
/// </summary>
internal sealed class Runway
{
    private readonly Shop _shop;
    private readonly Precedences _precedences;
    private readonly Resource _machine;
    private readonly MachineTask[] _tasks;

    private Runway(Shop shop, Precedences precedences, NodeCosts costs, MachineTask[] tasks)
    {
        _shop = shop;
        _precedences = precedences;
        _machine = shop.Resources[0];
        _tasks = tasks;
        Costs = costs;
        LongestGap = _machine.HasSetups
            ? Enumerable
                .Range(0, shop.Separations.Count)
                .Max(index => Math.Max(shop.Separations[index].Gap, shop.Separations[index].BackGap))
            : tasks.Max(task => task.Duration);
    }

    public NodeCosts Costs { get; }

    public int Count => _tasks.Length;

    public long LongestGap { get; }

    public static Runway? Of(Shop shop, Precedences precedences, NodeCosts costs)
    {
        if (shop.Resources is not [Resource machine] || costs.IsShared.Contains(true))
        {
            return null;
        }

        MachineTask[] tasks = Array.ConvertAll(machine.Tasks, shop.Groups.OnNode);
        bool hasNoOtherClause = shop.Table.Clauses.Count == machine.Pairs.Sum(pairs => pairs.Length);
        bool standAlone = Array.TrueForAll(tasks, task =>
            task.Offset == 0 && precedences.Before[task.Vertex].Length + precedences.After[task.Vertex].Length == 0
        );
        bool areDistinct = tasks.DistinctBy(task => task.Vertex).Count() == tasks.Length;
        return tasks.Length > 1 && hasNoOtherClause && standAlone && areDistinct && IsModest(shop, precedences, costs)
            ? new Runway(shop, precedences, costs, tasks)
            : null;
    }

    /// <summary>Stretches are posed as problems of their own, whose constants and sums must be in range too.</summary>
    private static bool IsModest(Shop shop, Precedences precedences, NodeCosts costs)
    {
        IEnumerable<Hinge> hinges = costs.Hinges.SelectMany(own => own);
        IEnumerable<long> deadlines = precedences.Deadlines.Where(deadline => deadline != Ticks.NoMax);
        IEnumerable<long> times = [.. shop.PlainSolution, .. deadlines, .. hinges.Select(hinge => hinge.Time)];
        double prices = costs.Slopes.Sum(slope => Math.Abs((double)slope)) + hinges.Sum(hinge => (double)hinge.Price);
        return prices < Limits.MaxConstant / 2 && times.All(time => Math.Abs(time) <= Limits.MaxConstant);
    }

    public int NodeOf(int task) => _tasks[task].Vertex;

    public long GapOf(int first, int second) =>
        _machine.HasSetups
            ? _shop.Separations[_machine.SeparationOf(first, second)].From(NodeOf(first)).Gap
            : _tasks[first].Duration;

    public long EarliestOf(int task) =>
        _precedences.HasRelease[NodeOf(task)] ? _shop.PlainSolution[NodeOf(task)] : Ticks.NoMin;

    public long LatestOf(int task) => _precedences.Deadlines[NodeOf(task)];

    /// <summary>The tasks in the order of some values, which are by vertex.</summary>
    public int[] QueueAt(long[] values) => MachineTask.Queue(_tasks, values.AsSpan(1));
}
