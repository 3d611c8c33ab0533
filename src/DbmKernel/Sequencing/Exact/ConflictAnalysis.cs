using System.Runtime.InteropServices;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Learns a clause from a conflict: resolves back to the first unique implication point, then drops the literals that
/// the others imply.
/// </summary>
internal sealed class ConflictAnalysis(Assignment assignment, Explainer explainer, Branching branching, int booleans)
{
    private const int DeepestCheck = 20;

    private readonly State[] _states = new State[booleans];
    private readonly long[] _levelLastSeen = new long[booleans + 1];
    private readonly List<int> _touched = [];
    private readonly List<int> _causes = [];

    private enum State : byte
    {
        Unseen,
        Implied,
        NotImplied,
    }

    /// <summary>
    /// Analyses the explainer's conflict, which has a literal at the current level. In the clause, the first literal
    /// is the one that it forces, and the second comes from the level to go back to.
    /// </summary>
    public (int[] Clause, int Glue) Learn()
    {
        int pivot = ResolveToImplicationPoint();
        int glue = 1;
        foreach (int literal in _causes)
        {
            glue += _levelLastSeen[assignment.LevelOf(literal)] == explainer.Conflicts ? 0 : 1;
            _levelLastSeen[assignment.LevelOf(literal)] = explainer.Conflicts;
        }

        Span<int> causes = CollectionsMarshal.AsSpan(_causes);
        int kept = 0;
        foreach (int literal in causes)
        {
            if (!IsImplied(literal, DeepestCheck))
            {
                causes[kept] = literal ^ 1;
                if (assignment.LevelOf(literal) > assignment.LevelOf(causes[0]))
                {
                    (causes[0], causes[kept]) = (causes[kept], causes[0]);
                }

                kept++;
            }
        }

        foreach (int boolean in _touched)
        {
            _states[boolean] = State.Unseen;
        }

        return ([pivot ^ 1, .. causes[..kept]], glue);
    }

    private int ResolveToImplicationPoint()
    {
        _causes.Clear();
        _touched.Clear();
        int open = 0;
        int position = assignment.Count;
        while (true)
        {
            foreach (int literal in explainer.Literals)
            {
                if (_states[literal >> 1] == State.Unseen && assignment.LevelOf(literal) > 0)
                {
                    Mark(literal, State.Implied);
                    branching.Bump(literal >> 1);
                    if (assignment.LevelOf(literal) == assignment.Level)
                    {
                        open++;
                    }
                    else
                    {
                        _causes.Add(literal);
                    }
                }
            }

            do
            {
                position--;
            } while (_states[assignment[position] >> 1] == State.Unseen);

            explainer.Literals.Clear();
            if (open == 1)
            {
                return assignment[position];
            }

            explainer.AddReasonOf(assignment[position]);
            open--;
        }
    }

    /// <summary>Tells whether a literal follows from the clause's others.</summary>
    private bool IsImplied(int literal, int depth)
    {
        if (
            depth == 0
            || assignment.ReasonOf(literal).IsNone
            || _levelLastSeen[assignment.LevelOf(literal)] != explainer.Conflicts
        )
        {
            return false;
        }

        int start = explainer.Literals.Count;
        explainer.AddReasonOf(literal);
        bool implied = true;
        int end = explainer.Literals.Count;
        for (int index = start; index < end; index++)
        {
            int cause = explainer.Literals[index];
            if (assignment.LevelOf(cause) > 0 && _states[cause >> 1] == State.Unseen)
            {
                Mark(cause, IsImplied(cause, depth - 1) ? State.Implied : State.NotImplied);
            }

            if (_states[cause >> 1] == State.NotImplied)
            {
                implied = false;
                break;
            }
        }

        CollectionsMarshal.SetCount(explainer.Literals, start);
        return implied;
    }

    private void Mark(int literal, State state)
    {
        _states[literal >> 1] = state;
        _touched.Add(literal >> 1);
    }
}
