using DbmKernel.Sequencing.Shops;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// The loop of conflict-driven search: propagate, then learn from a conflict or decide, with restarts.
/// </summary>
internal sealed class Search
{
    private const int RestartUnit = 100;

    private readonly BooleanForm _form;
    private readonly Budget _budget;
    private readonly Assignment _assignment;
    private readonly ClauseStore _clauses;
    private readonly DifferencePropagator _differences;
    private readonly OverloadCheck _overloads;
    private readonly EdgeFinding _edges;
    private readonly Explainer _explainer;
    private readonly Branching _branching;
    private readonly ConflictAnalysis _analysis;
    private LubySequence _restarts = new();
    private long _restartAt = RestartUnit;
    private int _propagated;
    private WatchedClause? _falseFromTheStart;

    public Search(BooleanForm form, long seed, Budget budget)
    {
        int booleans = form.RowsOfBoolean.Count;
        _form = form;
        _budget = budget;
        _assignment = new Assignment(booleans);
        _clauses = new ClauseStore(_assignment, booleans);
        _differences = new DifferencePropagator(form, _assignment, budget);
        _explainer = new Explainer(form, _assignment, _differences);
        _overloads = new OverloadCheck(form, _differences, _explainer, budget);
        _edges = new EdgeFinding(form, _assignment, _differences, _explainer, budget);
        budget.Spend(20L * booleans);
        _branching = new Branching(_assignment, booleans, seed);
        _analysis = new ConflictAnalysis(_assignment, _explainer, _branching, booleans);
        foreach ((int row, int[] literals) in form.Demands)
        {
            Demand(new WatchedClause(literals) { Row = row });
        }
    }

    private long Conflicts => _explainer.Conflicts;

    /// <summary>
    /// Searches until every Boolean is set (true), the root fails (false), or the budget has spent so much (null).
    /// </summary>
    public bool? RunUntil(long spent)
    {
        while (_budget.Spent < spent)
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
                _clauses.MakeRoom();
                _restartAt = Conflicts + (RestartUnit * _restarts.Next());
            }
            else if (!(_assignment.Level == 0 && _edges.OrdersAny()) && !TryDecide())
            {
                _branching.FollowCurrent();
                return true;
            }
        }

        return null;
    }

    /// <inheritdoc cref="DifferencePropagator.Solution"/>
    public long[] Solution() => _differences.Solution();

    /// <inheritdoc cref="Branching.Follow"/>
    public void Follow(long[] values) => _branching.Follow(values, _differences);

    /// <summary>For each clause, the first alternative that is in force.</summary>
    public int[] ChosenAlternatives() =>
        [.. _form.Clauses.Select(literals => Array.FindIndex(literals, _assignment.IsTrue))];

    /// <summary>The least value that a vertex has before any decision.</summary>
    public long? LeastValueOf(int vertex)
    {
        BoundTrail lower = _differences.Lower;
        int rootCount = _differences.RootCountOf(lower);
        int change = lower.LastChangeOf(vertex);
        while (change >= rootCount)
        {
            change = lower[change].Earlier;
        }

        return change == BoundTrail.NoChange ? null : -lower[change].Distance;
    }

    /// <summary>
    /// Goes back to the root and gives a vertex an upper bound for good. False if it cannot have that bound.
    /// </summary>
    public bool TryCap(int vertex, long bound)
    {
        BackTo(0);
        if (LeastValueOf(vertex) > bound)
        {
            return false;
        }

        _explainer.WantsRows = false;
        _restarts = new LubySequence();
        _restartAt = Conflicts + RestartUnit;
        if (bound < _differences.Upper.Distances[vertex])
        {
            _differences.Upper.Spread(vertex, bound);
        }

        return true;
    }

    /// <inheritdoc cref="Explainer.UsedRows"/>
    public List<int> UsedRows() => _explainer.UsedRows();

    private void Demand(WatchedClause clause)
    {
        if (clause.Literals is not [int only])
        {
            _clauses.Add(clause, glue: 0);
        }
        else if (_assignment.IsOpen(only))
        {
            _assignment.Set(only, new Reason(clause));
        }
        else if (_assignment.IsFalse(only))
        {
            _falseFromTheStart = clause;
        }
    }

    private bool TryDecide()
    {
        int literal = _branching.Next(_differences);
        if (literal == Branching.NoLiteral)
        {
            return false;
        }

        _differences.OpenLevel();
        _assignment.Decide(literal);
        return true;
    }

    private bool TryPropagate()
    {
        if (_falseFromTheStart is not null)
        {
            _explainer.ClauseConflict(_falseFromTheStart);
            return false;
        }
        do
        {
            while (_propagated < _assignment.Count)
            {
                int literal = _assignment[_propagated++];
                _budget.Spend(20);
                if (_clauses.Propagate(literal ^ 1) is { } falsified)
                {
                    _explainer.ClauseConflict(falsified);
                    return false;
                }

                if (!_differences.TryEnforce(literal, _explainer))
                {
                    return false;
                }
            }

            _differences.RuleOutMisfits();
        } while (_propagated < _assignment.Count);
        return _overloads.Passes();
    }

    private bool TryLearn()
    {
        int level = 0;
        foreach (int literal in _explainer.Literals)
        {
            level = Math.Max(level, _assignment.LevelOf(literal));
        }

        BackTo(level);
        if (level == 0)
        {
            return false;
        }

        (int[] clause, int glue) = _analysis.Learn();
        _budget.Spend(200 + (60L * clause.Length));
        _branching.EndConflict();
        if (clause.Length == 1)
        {
            BackTo(0);
            _assignment.Set(clause[0], Reason.None);
        }
        else
        {
            BackTo(_assignment.LevelOf(clause[1]));
            var learned = new WatchedClause(clause) { LastUsed = Conflicts };
            _clauses.Add(learned, glue);
            _assignment.Set(clause[0], new Reason(learned));
        }
        return true;
    }

    private void BackTo(int level)
    {
        if (level < _assignment.Level)
        {
            _branching.BackTo(level);
            _assignment.BackTo(level);
            _differences.BackTo(level);
            _propagated = _assignment.Count;
        }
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
