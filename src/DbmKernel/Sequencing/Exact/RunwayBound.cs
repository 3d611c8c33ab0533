using DbmKernel.Graph;
using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Bounds the cost of one queue by cutting the best one into stretches, where it has most room, and solving each alone.
/// No order can save more than the stretches save together. Each round takes longer stretches.
/// </summary>
internal sealed class RunwayBound(Runway runway, Standing standing, Budget budget) : ISearcher
{
    private readonly Stack<int[]> _waiting = [];
    private int _longest = 4;
    private Plan? _plan;
    private Int128 _saving;
    private (Standing Standing, CostSearch Search, Int128 Cost)? _stretch;

    public void RunUntil(long spent)
    {
        while (budget.Spent < spent && !standing.IsSettled)
        {
            if (_stretch is null && _waiting.Count == 0)
            {
                StartRound();
            }

            _stretch ??= Pose(_waiting.Pop());
            (Standing part, CostSearch search, Int128 cost) = _stretch.Value;
            search.RunUntil(spent);
            if (part.IsSettled)
            {
                _saving += cost - part.Best!.Score!.Value;
                _stretch = null;
                standing.Prove(_waiting.Count == 0 ? _plan!.Score - _saving : null);
            }
        }
    }

    private void StartRound()
    {
        _plan = standing.Best!;
        _saving = 0;
        _longest += 2;
        Stack<int[]> uncut = new([runway.QueueAt(_plan.Values)]);
        while (uncut.TryPop(out int[]? queue))
        {
            budget.Spend(20L * queue.Length);
            if (queue.Length <= _longest)
            {
                _waiting.Push(queue);
                continue;
            }

            int cut = Enumerable
                .Range(1, queue.Length - 1)
                .MaxBy(place => (RoomBefore(queue, place), Math.Min(place, queue.Length - place)));
            uncut.Push(queue[..cut]);
            uncut.Push(queue[cut..]);
        }
    }

    private long TimeOf(int task) => _plan!.Values[runway.NodeOf(task)];

    private long RoomBefore(int[] queue, int place) =>
        TimeOf(queue[place]) - TimeOf(queue[place - 1]) - runway.GapOf(queue[place - 1], queue[place]);

    /// <summary>A stretch as a problem of its own, with the plan's times as the first to beat.</summary>
    private (Standing, CostSearch, Int128) Pose(int[] tasks)
    {
        var table = new ConstraintTable();
        var costs = new CostModel();
        Int128 cost = 0;
        foreach ((int index, int task) in tasks.Index())
        {
            int node = runway.NodeOf(task);
            Variable variable = table.AddVariable(
                "",
                Ticks.OrNull(runway.EarliestOf(task)),
                Ticks.OrNull(runway.LatestOf(task))
            );
            costs.Minimize(variable, runway.Costs.Slopes[node]);
            Array.ForEach(runway.Costs.Hinges[node], hinge => costs.Prefer(variable >= hinge.Time, hinge.Price));
            cost += runway.Costs.CostOf(node, TimeOf(task));
            for (int earlier = 0; earlier < index; earlier++)
            {
                var follows = new Row(earlier + 1, index + 1, runway.GapOf(tasks[earlier], task), Ticks.NoMax);
                var precedes = new Row(index + 1, earlier + 1, runway.GapOf(task, tasks[earlier]), Ticks.NoMax);
                table.AddClause([follows, precedes]);
            }
        }

        var shop = new Shop(table, [0, .. ExtremeSolution.Of(table.View, latest: false).Values], budget);
        var part = new Standing(shop, new Goal(null, costs));
        part.Offer(Order.Of(table, [.. tasks.Select(TimeOf)]), budget);
        var twins = new Twins(shop, new Precedences(shop, null, budget), new NodeCosts(shop, costs), budget);
        return (part, new CostSearch(shop, part, twins.Rows(null), budget), cost);
    }
}
