using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Lazy clause generation (Ohrimenko, Stuckey and Codish 2009): propagate, then learn from a conflict or decide, with
/// restarts. It knows constraints only as <see cref="IPropagator"/>s, which run in the order in which they were added.
/// </summary>
internal sealed class Engine
{
    private const int RestartUnit = 100;

    private readonly Budget _budget;
    private readonly ConflictAnalysis _analysis;
    private readonly List<IPropagator> _propagators = [];

    /// <summary>By side: the propagators that it wakes, apart from the two that every change does.</summary>
    private int[]?[] _woken = [];
    private bool[] _isAwake = [];
    private int _wokenUpTo;
    private LubySequence _restarts = new();
    private long _restartAt = RestartUnit;
    private bool _hasStarted;

    /// <inheritdoc cref="DifferencePropagator(Trail, long[], Budget)"/>
    public Engine(Trail trail, long[]? solution, long seed, Budget budget)
    {
        _budget = budget;
        Trail = trail;
        Clauses = new ClausePropagator(trail, budget);
        Differences = new DifferencePropagator(trail, solution, budget);
        Branching = new Branching(trail, Differences, seed);
        Orders = new OrderLiterals(this);
        _analysis = new ConflictAnalysis(trail, Differences, Branching) { PrefersOrders = true };
    }

    public Trail Trail { get; }

    public ClausePropagator Clauses { get; }

    public DifferencePropagator Differences { get; }

    public Branching Branching { get; }

    public OrderLiterals Orders { get; }

    public long Conflicts { get; private set; }

    /// <summary>By variable, once <see cref="RunUntil"/> has given true.</summary>
    public long[] Solution { get; private set; } = [];

    /// <summary>
    /// Keeps bounds in learned clauses, and branches on them, as a propagator that reasons on times needs.
    /// </summary>
    public void ReasonOnBounds()
    {
        _analysis.PrefersOrders = false;
        Branching.BranchesOnBounds = true;
    }

    public void Add(IPropagator propagator)
    {
        int number = _propagators.Count;
        _propagators.Add(propagator);
        Growth.Ensure(ref _isAwake, number + 1);
        _isAwake[number] = true;
        foreach (int side in propagator.WakingSides!.Distinct())
        {
            Growth.Ensure(ref _woken, side + 1);
            _woken[side] = [.. _woken[side] ?? [], number];
        }
    }

    /// <summary>A new Boolean that the search will decide.</summary>
    /// <inheritdoc cref="Branching.Add"/>
    public Literal AddBoolean(double? urgency = null)
    {
        Literal boolean = Trail.AddBoolean();
        Branching.Add(boolean, urgency);
        return boolean;
    }

    /// <summary>
    /// Searches until it has a solution (true), the root fails (false), or the budget has spent so much (null).
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public bool? RunUntil(long spent)
    {
        do
        {
            _budget.Spend(30);
            if (!TryPropagate())
            {
                if (!TryLearn())
                {
                    return false;
                }
            }
            else if (Conflicts >= _restartAt)
            {
                BackTo(0);
                Clauses.MakeRoom();
                _restartAt = Conflicts + (RestartUnit * _restarts.Next());
            }
            else if (Branching.Next() is Literal decision)
            {
                Trail.Decide(decision);
            }
            else if (IsSolved())
            {
                return true;
            }
        } while (_budget.Spent < spent);

        return null;
    }

    /// <summary>
    /// Goes back to the root, so that the caller can tighten the problem. From then on no rows are blamed.
    /// </summary>
    public void Reopen()
    {
        BackTo(0);
        Trail.BlamedRows = null;
        _restarts = new LubySequence();
        _restartAt = Conflicts + RestartUnit;
        Array.Fill(_isAwake, true);
    }

    /// <summary>After the root has failed: the rows that the whole refutation used, in rising order.</summary>
    public List<int> UsedRows()
    {
        _analysis.BlameRoot();
        return [.. Trail.BlamedRows!.Order()];
    }

    [MethodImpl(Compile.Hot)]
    public bool TryPropagate()
    {
        if (Trail.HasConflict || (!_hasStarted && !TryStart()))
        {
            return false;
        }

        while (true)
        {
            int seen = -1;
            while (seen != Trail.Count)
            {
                seen = Trail.Count;
                if (!Clauses.Propagate() || !Differences.Propagate())
                {
                    return false;
                }
            }

            Wake();
            int next = _isAwake.AsSpan(0, _propagators.Count).IndexOf(true);
            if (next < 0)
            {
                return true;
            }

            _isAwake[next] = false;
            if (!_propagators[next].Propagate())
            {
                _isAwake[next] = true;
                return false;
            }
        }
    }

    public void BackTo(int level)
    {
        if (level >= Trail.Level)
        {
            return;
        }

        Branching.BackTo(level);
        Clauses.Backtrack();
        Differences.Backtrack();
        _propagators.ForEach(propagator => propagator.Backtrack());
        _wokenUpTo = Math.Min(_wokenUpTo, Trail.Count);
        Trail.HasConflict = false;
    }

    private bool TryStart()
    {
        _hasStarted = true;
        return Differences.TryStart();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wake()
    {
        for (; _wokenUpTo < Trail.Count; _wokenUpTo++)
        {
            int side = Trail[_wokenUpTo].Side;
            foreach (int number in side < _woken.Length ? _woken[side].AsSpan() : [])
            {
                _isAwake[number] = true;
            }
        }
    }

    /// <summary>
    /// The propagator that was added last is asked first, and may move the values within the edges in force.
    /// </summary>
    private bool IsSolved()
    {
        _budget.Spend(Trail.VariableCount);
        Solution = Differences.Solution();
        return _propagators.AsEnumerable().Reverse().All(propagator => propagator.Accepts(Solution));
    }

    [MethodImpl(Compile.Hot)]
    private bool TryLearn()
    {
        Conflicts++;
        int level = 0;
        foreach (Literal literal in Trail.Conflict)
        {
            level = Math.Max(level, Trail.LevelOf(literal));
        }

        BackTo(level);
        Trail.HasConflict = level == 0;
        if (level == 0)
        {
            return false;
        }

        if (_analysis.Learn() is not (Literal[] clause, int levels))
        {
            return TryLearn();
        }

        _budget.Spend(200 + (60L * clause.Length));
        Branching.EndConflict();
        BackTo(clause.Length == 1 ? 0 : Trail.LevelOf(!clause[1]));
        if (clause.Length == 1)
        {
            Trail.TrySet(clause[0], Reason.None);
        }
        else
        {
            Clauses.Learn(clause, levels);
        }

        return true;
    }

    /// <summary>1, 2, 1, 1, 2, 4, ... (Luby, Sinclair and Zuckerman 1993), by Knuth's reluctant doubling.</summary>
    private struct LubySequence()
    {
        private long _run = 1;
        private long _term = 1;

        public long Next()
        {
            (_run, _term) = (_run & -_run) == _term ? (_run + 1, 1) : (_run, 2 * _term);
            return _term;
        }
    }
}
