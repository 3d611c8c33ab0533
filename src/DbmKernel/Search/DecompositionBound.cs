using DbmKernel.Graph;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Bounds the cost of one queue by cutting the best one into stretches, where it has most room, and solving each alone.
/// No solution costs less than their least costs together. Each round takes longer stretches.
/// </summary>
internal sealed class DecompositionBound(SingleMachine machine, Incumbent incumbent, Budget budget) : ISearcher
{
    private readonly Stack<int[]> _waiting = [];
    private int _longest = 4;
    private Candidate? _plan;
    private Int128? _total;
    private (Incumbent Incumbent, BranchAndBound Search)? _stretch;

    public PlanMethod Method => PlanMethod.Decomposition;

    public void RunUntil(long spent)
    {
        while (budget.Spent < spent && !incumbent.IsSettled)
        {
            if (_stretch is null && _waiting.Count == 0)
            {
                StartRound();
            }

            _stretch ??= Pose(_waiting.Pop());
            (Incumbent part, BranchAndBound search) = _stretch.Value;
            search.RunUntil(spent);
            if (part.IsSettled)
            {
                _total += part.Best!.Score;
                _stretch = null;
                incumbent.Prove(_waiting.Count == 0 ? _total : null);
            }
        }
    }

    private void StartRound()
    {
        _plan = incumbent.Best!;
        _total = machine.LeastOtherCost();
        _longest += 2;
        Stack<int[]> uncut = new([machine.QueueAt(_plan.Values)]);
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

    private long TimeOf(int task) => _plan!.Values[machine.NodeOf(task)];

    private long RoomBefore(int[] queue, int place) =>
        TimeOf(queue[place]) - TimeOf(queue[place - 1]) - machine.GapOf(queue[place - 1], queue[place]);

    /// <summary>A stretch as a problem of its own, with the plan's times as the first to beat.</summary>
    private (Incumbent, BranchAndBound) Pose(int[] tasks)
    {
        var table = new ConstraintTable();
        var costs = new CostModel();
        foreach ((int index, int task) in tasks.Index())
        {
            int node = machine.NodeOf(task);
            Variable variable = table.AddVariable(
                "",
                Ticks.OrNull(machine.EarliestOf(task)),
                Ticks.OrNull(machine.LatestOf(task))
            );
            costs.Minimize(variable, machine.Costs!.Slopes[node]);
            Array.ForEach(machine.Costs!.Hinges[node], hinge => costs.Prefer(variable >= hinge.Time, hinge.Price));
            for (int earlier = 0; earlier < index; earlier++)
            {
                var follows = new Row(earlier + 1, index + 1, machine.GapOf(tasks[earlier], task), Ticks.NoMax);
                var precedes = new Row(index + 1, earlier + 1, machine.GapOf(task, tasks[earlier]), Ticks.NoMax);
                table.AddClause([follows, precedes]);
            }
        }

        var shop = new Shop(table, [0, .. ExtremeSolution.Of(table.View, latest: false).Values], budget);
        var part = new Incumbent(table, new Goal(null, costs));
        part.Offer([0, .. tasks.Select(TimeOf)], [], budget);
        var dominance = new Dominance(shop, new Precedences(shop, null, budget), new NodeCosts(shop, costs), budget);
        return (part, new BranchAndBound(shop, part, dominance.Rows(null), budget));
    }
}
