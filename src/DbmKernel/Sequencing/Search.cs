using DbmKernel.Support;

namespace DbmKernel.Sequencing;

/// <summary>
/// The loop of conflict-driven search: propagate, then learn from a conflict or decide, with restarts.
/// </summary>
internal sealed class Search
{
    private const int RestartUnit = 100;
    private const int StepsPerStopCheck = 16;

    private readonly BooleanForm _form;
    private readonly Func<bool> _mustStop;
    private readonly Assignment _assignment;
    private readonly ClauseStore _clauses;
    private readonly DifferencePropagator _differences;
    private readonly OverloadCheck _overloads;
    private readonly Explainer _explainer;
    private readonly Branching _branching;
    private readonly ConflictAnalysis _analysis;
    private int _propagated;
    private WatchedClause? _falseFromTheStart;

    /// <summary>Sets up the search. The solution is any one of the constraints that are not clauses.</summary>
    public Search(BooleanForm form, long[] plainSolution, long seed, Func<bool> mustStop)
    {
        int booleans = form.RowOfBoolean.Count;
        _form = form;
        _mustStop = mustStop;
        _assignment = new Assignment(booleans);
        _clauses = new ClauseStore(_assignment, booleans);
        _differences = new DifferencePropagator(form, _assignment, plainSolution);
        _explainer = new Explainer(form, _assignment, _differences);
        _overloads = new OverloadCheck(form, _differences, _explainer);
        _branching = new Branching(_assignment, booleans, seed);
        _analysis = new ConflictAnalysis(_assignment, _explainer, _branching, booleans);
        foreach ((int row, int[] literals) in form.Demands)
        {
            Demand(new WatchedClause(literals) { Row = row });
        }
    }

    public long Conflicts => _explainer.Conflicts;

    /// <summary>
    /// Searches until every Boolean is set (Feasible), the root fails (Infeasible), or it is stopped or reaches the
    /// count of conflicts (Unknown).
    /// </summary>
    public SequencerStatus Run(long conflictLimit)
    {
        var restarts = new LubySequence();
        long restartAt = Conflicts + RestartUnit;
        for (int step = 0; Conflicts < conflictLimit; step++)
        {
            if (step % StepsPerStopCheck == 0 && _mustStop())
            {
                break;
            }

            if (!TryPropagate())
            {
                if (!TryLearn())
                {
                    return SequencerStatus.Infeasible;
                }
            }
            else if (Conflicts >= restartAt)
            {
                BackTo(0);
                _clauses.MakeRoom();
                restartAt = Conflicts + (RestartUnit * restarts.Next());
            }
            else if (!TryDecide())
            {
                _branching.FollowCurrent();
                return SequencerStatus.Feasible;
            }
        }

        return SequencerStatus.Unknown;
    }

    /// <summary>For each clause, the first alternative that is in force.</summary>
    public int[] ChosenAlternatives() =>
        [.. _form.Clauses.Select(literals => Array.FindIndex(literals, _assignment.IsTrue))];

    public long? LeastValueOf(int vertex) => Ticks.OrNull(-_differences.Lower.Distances[vertex]);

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

        _differences.Upper.Spread(vertex, bound);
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
