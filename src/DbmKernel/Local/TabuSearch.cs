using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>
/// Tabu search on the critical path (Nowicki and Smutnicki 1996). It drives the lateness down to 0, under the deadlines
/// and a target below its best so far. It keeps a few good schedules, and starts each run from a blend of two.
/// </summary>
/// <remarks>
/// It sees forward lags and one machine for each task. Whatever else the shop has is left to the judge and to a repair,
/// so a constraint that seldom binds costs it next to nothing.
/// </remarks>
internal sealed class TabuSearch : ISearcher
{
    private const int Patience = 10_000;
    private const int EliteCount = 6;
    private const int WeightWhileExact = 32;

    /// <summary>
    /// Until there are enough to blend, a run starts from the best with each task moved by up to so many of the
    /// longest.
    /// </summary>
    private const int ShakeInTasks = 3;

    private readonly ShopStructure _structure;
    private readonly Incumbent _incumbent;
    private readonly ListSearch _lists;
    private readonly Budget _budget;
    private readonly SplitMix _random;
    private readonly QueueGraph _graph;
    private readonly CriticalMoves _moves;
    private readonly bool _seesAll;
    private readonly List<Run> _elite = [];
    private Run? _runBest;
    private int _idleSteps;
    private long? _cap;
    private Run? _unoffered;
    private Candidate? _known;

    public TabuSearch(ShopStructure structure, Incumbent incumbent, ListSearch lists, long seed, Budget budget)
    {
        budget.Spend(200L * structure.Shop.VertexCount);
        _structure = structure;
        _incumbent = incumbent;
        _lists = lists;
        _budget = budget;
        _random = new SplitMix(seed);
        _graph = new QueueGraph(structure);
        _moves = new CriticalMoves(_graph, _random, budget);
        _seesAll = SeesAll(structure);
        Weight = _seesAll ? 1 : WeightWhileExact;
    }

    public PlanMethod Method => PlanMethod.TabuSearch;

    /// <summary>No schedule has the target before this.</summary>
    public long? LeastTarget { get; init; }

    /// <summary>While its schedules hold as they are, what it does not see does not matter.</summary>
    public double Weight { get; private set; }

    public bool IsDone => _cap < LeastTarget && _unoffered is null;

    public static bool SeesAll(ShopStructure structure) =>
        !structure.Demands.HasClauses
        && !structure.HasMaximumLags
        && Array.TrueForAll(structure.Shop.Resources, resource =>
            resource.Stated is null or { IsCumulative: false, Setups: null }
        )
        && Array.TrueForAll(structure.Demands.Uses, uses => uses.DistinctBy(use => use.Mode).Count() == uses.Length);

    public void RunUntil(long spent)
    {
        if (_runBest is null)
        {
            _known = _incumbent.Best;
            SetCap(TargetIn(_known) - 1);
            (long[] values, int[] modes) = _known is null
                ? _lists.Draft ?? (_structure.Shop.PlainSolution, _structure.Modes)
                : (_known.Values, _known.Order.Modes);
            StartRun(values, modes);
        }

        while (_budget.Spent < spent && !HasReachedItsEnd())
        {
            Step();
        }

        if (_unoffered is Run run)
        {
            _unoffered = null;
            Offer(run);
        }
    }

    private long? TargetIn(Candidate? plan) => _structure.Target is int target ? plan?.Values[target] : null;

    private bool HasReachedItsEnd() =>
        _cap < LeastTarget
        || (_unoffered is not null && (_cap is null || (_incumbent.Goal.Costs is null && _cap < _incumbent.Bound)));

    private void Step()
    {
        long lateness = _moves.Lateness();
        if (lateness <= 0)
        {
            TakeSuccess();
            return;
        }

        if (lateness < _runBest!.Lateness)
        {
            _runBest = Snapshot(lateness);
            _idleSteps = 0;
        }

        if (!_moves.TryStep(lateness, _runBest.Lateness) || ++_idleSteps > Patience)
        {
            EndRun();
        }
    }

    private Run Snapshot(long lateness)
    {
        _budget.Spend(2L * _graph.NodeCount);
        (long[] values, int[] modes) = _graph.Schedule();
        return new Run(values, modes, lateness);
    }

    private void TakeSuccess()
    {
        _runBest = _unoffered = Snapshot(0);
        _idleSteps = 0;
        if (_structure.Target is int target)
        {
            RigidGroups groups = _structure.Shop.Groups;
            SetCap(_unoffered.Values[groups.NodeOf(target)] + groups.OffsetOf(target) - 1);
            _runBest = _runBest with { Lateness = _moves.Lateness() };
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

    private void Offer(Run run)
    {
        Candidate? judged = _structure.Offer(_incumbent, run.Values, run.Modes, _budget);
        _known = judged ?? _known;
        if (!_seesAll)
        {
            Weight =
                TargetIn(judged) <= _cap + 1
                && (_incumbent.Goal.Costs is null || judged!.Score <= _incumbent.Best!.Score)
                    ? WeightWhileExact
                    : 1;
            _lists.Repair(run.Values, run.Modes);
        }
    }

    private void EndRun()
    {
        Keep(_runBest!);
        Candidate? best = _incumbent.Best;
        if (!ReferenceEquals(best, _known) && TargetIn(best) is long reached && !(reached > _cap))
        {
            _known = best;
            SetCap(reached - 1);
            StartRun(best!.Values, best.Order.Modes);
        }
        else if (_elite.Count < EliteCount)
        {
            Shake(_elite.MinBy(run => run.Lateness)!);
        }
        else
        {
            Blend();
        }
    }

    private void Keep(Run run)
    {
        _elite.Add(run);
        if (_elite.Count > EliteCount)
        {
            _elite.Remove(_elite.MaxBy(other => other.Lateness)!);
        }

        // Schedules that are all as good are likely to be all alike.
        if (_elite.Count == EliteCount && _elite.TrueForAll(other => other.Lateness == run.Lateness))
        {
            _elite.RemoveRange(1, EliteCount - 1);
        }
    }

    /// <summary>A mean of two schedules keeps every order on which they agree.</summary>
    private void Blend()
    {
        int index = (int)_random.Between(0, _elite.Count - 1);
        Run first = _elite[index];
        Run second = _elite[(index + (int)_random.Between(1, _elite.Count - 1)) % _elite.Count];
        long share = _random.Between(3, 7);
        StartRun(
            [.. first.Values.Zip(second.Values, (one, other) => one + ((other - one) / 10 * share))],
            [.. first.Modes.Zip(second.Modes, (one, other) => _random.Between(0, 9) < share ? other : one)]
        );
    }

    private void Shake(Run run)
    {
        long reach = ShakeInTasks * _graph.Durations.Max();
        StartRun(Array.ConvertAll(run.Values, value => value + _random.Between(0, reach)), run.Modes);
    }

    private void StartRun(long[] values, int[] modes)
    {
        _budget.Spend(60L * _graph.NodeCount);
        _graph.Load(values, modes);
        _moves.Forget();
        _runBest = Snapshot(_moves.Lateness());
        _idleSteps = 0;
    }

    /// <summary>The best schedule of a run: values by node, and modes by vertex.</summary>
    private sealed record Run(long[] Values, int[] Modes, long Lateness);
}
