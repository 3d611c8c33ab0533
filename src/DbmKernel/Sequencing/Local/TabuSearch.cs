using DbmKernel.Sequencing.Shops;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Local;

/// <summary>
/// Tabu search on the critical path (Nowicki and Smutnicki 1996). It drives the lateness down to 0, under the deadlines
/// and an objective below its best so far. It does not see maximum lags or other clauses, so where there are any, its
/// schedules go through a repair. It keeps a few good schedules, and starts each run from a blend of two.
/// </summary>
internal sealed class TabuSearch : ISearcher
{
    private const int Patience = 10_000;
    private const int EliteCount = 6;

    /// <summary>
    /// Until there are enough to blend, a run starts from the best with each task moved by up to so many of the
    /// longest.
    /// </summary>
    private const int ShakeInTasks = 3;

    private readonly Shop _shop;
    private readonly Standing _standing;
    private readonly ListSearch _lists;
    private readonly Budget _budget;
    private readonly SplitMix _random;
    private readonly QueueGraph _graph;
    private readonly CriticalMoves _moves;
    private readonly bool _seesAll;
    private readonly List<(long[] Values, long Lateness)> _elite = [];
    private long[]? _runBest;
    private long _runLateness;
    private int _idleSteps;
    private long? _cap;
    private long[]? _unoffered;
    private Plan? _known;

    public TabuSearch(
        Shop shop,
        Precedences precedences,
        Demands demands,
        Standing standing,
        ListSearch lists,
        long seed,
        Budget budget
    )
    {
        budget.Spend(200L * shop.VertexCount);
        _shop = shop;
        _standing = standing;
        _lists = lists;
        _budget = budget;
        _random = new SplitMix(seed);
        _graph = new QueueGraph(shop, precedences, demands);
        _moves = new CriticalMoves(_graph, _random, budget);
        _seesAll = SeesAll(precedences, demands);
    }

    public static bool Suits(Demands demands) =>
        demands.HasMachines && Array.TrueForAll(demands.Uses, uses => uses.Length <= 1);

    public static bool SeesAll(Precedences precedences, Demands demands) =>
        !demands.HasClauses && precedences.Cycles.TrueForAll(nodes => nodes.Length == 1);

    public void RunUntil(long spent)
    {
        if (_runBest is null)
        {
            _known = _standing.Best;
            SetCap((long?)_known?.Score - 1);
            StartRun(_known?.Values ?? _lists.Draft ?? _shop.PlainSolution);
        }

        while (_budget.Spent < spent && !HasReachedItsEnd())
        {
            Step();
        }

        if (_unoffered is long[] values)
        {
            _unoffered = null;
            Offer(values);
        }
    }

    private bool HasReachedItsEnd() => _unoffered is not null && (_cap is null || _cap < _standing.Bound);

    private void Step()
    {
        long lateness = _moves.Lateness();
        if (lateness <= 0)
        {
            TakeSuccess();
            return;
        }

        if (lateness < _runLateness)
        {
            _runLateness = lateness;
            _runBest = Snapshot();
            _idleSteps = 0;
        }

        if (!_moves.TryStep(lateness, _runLateness) || ++_idleSteps > Patience)
        {
            EndRun();
        }
    }

    private long[] Snapshot()
    {
        _budget.Spend(2L * _graph.NodeCount);
        return _graph.Values();
    }

    private void TakeSuccess()
    {
        _unoffered = Snapshot();
        _runBest = _unoffered;
        _idleSteps = 0;
        if (_standing.Goal.Objective is int objective)
        {
            SetCap(_unoffered[_shop.Groups.NodeOf(objective)] + _shop.Groups.OffsetOf(objective) - 1);
            _runLateness = _moves.Lateness();
        }
        else
        {
            EndRun();
        }
    }

    /// <summary>Unless deadlines bind, a lower cap makes every schedule later by the same amount.</summary>
    private void SetCap(long? cap)
    {
        for (int index = 0; index < _elite.Count; index++)
        {
            _elite[index] = _elite[index] with { Lateness = _elite[index].Lateness + (_cap - cap ?? 1) };
        }

        _cap = cap;
        _graph.Cap(cap);
        _budget.Spend(4L * _graph.NodeCount);
    }

    private void Offer(long[] values)
    {
        if (_standing.Offer(values, _budget) is Plan plan)
        {
            _known = plan;
        }

        if (!_seesAll)
        {
            _lists.Repair(values);
        }
    }

    private void EndRun()
    {
        Keep(_runBest!, _runLateness);
        if (
            _standing.Best is { Score: Int128 score } plan
            && _standing.Goal.Objective is not null
            && !ReferenceEquals(plan, _known)
            && !(score > _cap)
        )
        {
            _known = plan;
            SetCap((long)score - 1);
            StartRun(plan.Values);
        }
        else if (_elite.Count < EliteCount)
        {
            StartRun(Shaken(_elite.MinBy(entry => entry.Lateness).Values));
        }
        else
        {
            StartRun(Blend());
        }
    }

    private void Keep(long[] values, long lateness)
    {
        _elite.Add((values, lateness));
        if (_elite.Count > EliteCount)
        {
            _elite.Remove(_elite.MaxBy(entry => entry.Lateness));
        }

        // Schedules that are all as good are likely to be all alike.
        if (_elite.Count == EliteCount && _elite.TrueForAll(entry => entry.Lateness == lateness))
        {
            _elite.RemoveRange(1, EliteCount - 1);
        }
    }

    /// <summary>A mean of two schedules keeps every order on which they agree.</summary>
    private long[] Blend()
    {
        int first = (int)_random.Between(0, _elite.Count - 1);
        int second = (first + (int)_random.Between(1, _elite.Count - 1)) % _elite.Count;
        long share = _random.Between(3, 7);
        return [.. _elite[first].Values.Zip(_elite[second].Values, (one, other) => one + ((other - one) / 10 * share))];
    }

    private long[] Shaken(long[] values)
    {
        long reach = ShakeInTasks * _graph.Durations.Max();
        return Array.ConvertAll(values, value => value + _random.Between(0, reach));
    }

    private void StartRun(long[] values)
    {
        _budget.Spend(60L * _graph.NodeCount);
        _graph.Load(values);
        _moves.Forget();
        _runBest = Snapshot();
        _runLateness = _moves.Lateness();
        _idleSteps = 0;
    }
}
