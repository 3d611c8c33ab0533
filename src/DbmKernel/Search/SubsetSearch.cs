using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Dynamic programming over the sets of tasks that can start a queue (Held and Karp 1962). Of two ways to run one set
/// that end in the same task, one that is both later and dearer is dropped. It sees only the queue's own gaps, windows
/// and precedences, so its optimum is a bound, and a solution too unless something else binds.
/// </summary>
/// <param name="machine">The queue. Its costs must never fall as a task gets later.</param>
/// <param name="precedences">The lags between nodes, and their ways on to the objective.</param>
/// <param name="incumbent">The best solution so far.</param>
/// <param name="budget">What its work is paid from.</param>
internal sealed class SubsetSearch(SingleMachine machine, Precedences precedences, Incumbent incumbent, Budget budget)
    : ISearcher
{
    private const int MostTasks = 40;
    private const int MostLabels = 3_000_000;
    private const int NoLabel = -1;

    private readonly int _count = machine.Count;
    private readonly long[][] _gaps =
    [
        .. Enumerable
            .Range(0, machine.Count)
            .Select(first =>
                Enumerable.Range(0, machine.Count).Select(second => machine.LeastLagOf(first, second)).ToArray()
            ),
    ];
    private readonly long[] _earliest = [.. Enumerable.Range(0, machine.Count).Select(machine.EarliestOf)];
    private readonly bool _isSum = incumbent.Goal.Costs is not null;
    private readonly List<Label> _labels = [];
    private IEnumerator<bool>? _steps;

    public PlanMethod Method => PlanMethod.DynamicProgramming;

    public bool IsDone { get; private set; }

    public static bool Suits(SingleMachine machine) =>
        machine.Count <= MostTasks
        && Enumerable
            .Range(0, machine.Count)
            .All(task =>
                machine.EarliestOf(task) != Ticks.NoMin && machine.Costs?.IsRegular(machine.NodeOf(task)) != false
            )
        && (machine.Costs is null || machine.LeastOtherCost() is not null);

    public void RunUntil(long spent)
    {
        _steps ??= Steps().GetEnumerator();
        while (!IsDone && budget.Spent < spent)
        {
            IsDone = !_steps.MoveNext() || _labels.Count > MostLabels;
        }
    }

    private IEnumerable<bool> Steps()
    {
        // Where no gap depends on the next task, only the time at which the machine is free matters, and not who was
        // last.
        bool[] hasOneGap =
        [
            .. _gaps.Select((gaps, task) => gaps.Where((_, other) => other != task).Distinct().Count() == 1),
        ];
        bool forgetsLast = !hasOneGap.Contains(false);
        long[] predecessors = [.. Enumerable.Range(0, _count).Select(machine.PredecessorsOf)];
        Int128 rest = _isSum ? machine.LeastOtherCost()!.Value : 0;
        Int128 limit = incumbent.Best!.Score!.Value - rest;
        _labels.Add(new Label(Ticks.NoMin, _isSum ? 0 : Ticks.NoMin, NoLabel, NoLabel, NoLabel));
        Dictionary<(long Set, int Last), int> layer = new() { [(0, NoLabel)] = 0 };
        for (int size = 0; size < _count; size++)
        {
            Dictionary<(long Set, int Last), int> next = [];
            foreach (((long set, _), int head) in layer)
            {
                for (int label = head; label != NoLabel; label = _labels[label].Next)
                {
                    budget.Spend(10L * _count);
                    limit = Int128.Min(limit, incumbent.Best!.Score!.Value - rest);
                    long open = LeastScoreFrom(label, set) < limit ? ~set : 0;
                    for (int task = 0; task < _count; task++)
                    {
                        if ((open >> task & 1) != 0 && (predecessors[task] & ~set) == 0)
                        {
                            Keep(next, (set | (1L << task), forgetsLast ? 0 : task), Extended(label, task));
                        }
                    }
                }

                yield return true;
            }

            layer = next;
        }

        Finish(layer.Values.SelectMany(LabelsFrom).Where(label => _labels[label].Score < limit), limit, rest);
    }

    private void Finish(IEnumerable<int> complete, Int128 limit, Int128 rest)
    {
        int best = complete.OrderBy(label => _labels[label].Score).FirstOrDefault(NoLabel);
        long[] values = [.. incumbent.Best!.Values];
        for (int label = best; label > 0; label = _labels[label].Parent)
        {
            values[machine.NodeOf(_labels[label].Task)] = _labels[label].Start;
        }

        incumbent.Offer(machine.Spread(values), incumbent.Best.Order.Modes, budget);
        incumbent.Prove((best == NoLabel ? limit : _labels[best].Score) + rest);
    }

    private IEnumerable<int> LabelsFrom(int head)
    {
        for (int label = head; label != NoLabel; label = _labels[label].Next)
        {
            yield return label;
        }
    }

    private long StartAfter(in Label label, int task) =>
        label.Task == NoLabel ? _earliest[task] : Math.Max(_earliest[task], label.Start + _gaps[label.Task][task]);

    private Int128 With(Int128 score, int task, long start)
    {
        int node = machine.NodeOf(task);
        if (_isSum)
        {
            return score + machine.Costs!.CostOf(node, start);
        }

        long before = precedences.BeforeObjective[node];
        return before == Ticks.NoMax ? score : Int128.Max(score, start - before);
    }

    /// <summary>
    /// Each task that is left comes at least its gap after the last, and must still meet its deadline.
    /// </summary>
    private Int128 LeastScoreFrom(int label, long set)
    {
        Label last = _labels[label];
        Int128 score = last.Score;
        for (int task = 0; task < _count; task++)
        {
            if ((set >> task & 1) == 0)
            {
                long start = machine.HasSetupsBetweenNeighbours
                    ? Math.Max(_earliest[task], last.Start)
                    : StartAfter(last, task);
                if (start > machine.LatestOf(task))
                {
                    return Int128.MaxValue;
                }

                score = With(score, task, start);
            }
        }

        return score;
    }

    private Label Extended(int label, int task)
    {
        long start = StartAfter(_labels[label], task);
        return new Label(start, With(_labels[label].Score, task, start), task, label, NoLabel);
    }

    private void Keep(Dictionary<(long, int), int> layer, (long, int) key, Label added)
    {
        if (added.Start > machine.LatestOf(added.Task))
        {
            return;
        }

        // Labels of one key have the same last task, or else one gap after it.
        long FreeAt(in Label label) => label.Start + _gaps[label.Task][label.Task == 0 ? 1 : 0];
        int head = layer.GetValueOrDefault(key, NoLabel);
        for (int label = head; label != NoLabel; label = _labels[label].Next)
        {
            Label old = _labels[label];
            if (FreeAt(old) <= FreeAt(added) && old.Score <= added.Score)
            {
                return;
            }

            if (FreeAt(added) <= FreeAt(old) && added.Score <= old.Score)
            {
                _labels[label] = added with { Next = old.Next };
                return;
            }
        }

        layer[key] = _labels.Count;
        _labels.Add(added with { Next = head });
    }

    /// <summary>
    /// One way to run a set: its last task and that one's start, the way before it, and the next of its key.
    /// </summary>
    private readonly record struct Label(long Start, Int128 Score, int Task, int Parent, int Next);
}
