using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Learns a clause from a conflict: resolves back to the first unique implication point, then drops the literals that
/// the others imply. It works on changes, and keeps for each the weakest bound that the conflict needs of it.
/// </summary>
internal sealed class ConflictAnalysis(Trail trail, DifferencePropagator differences, Branching branching)
{
    private const int DeepestCheck = 12;

    private readonly List<Literal> _pending = [];
    private readonly List<int> _touched = [];

    /// <summary>The changes below the conflict's level that the clause rests on.</summary>
    private readonly List<int> _causes = [];
    private readonly HashSet<int> _usedAtRoot = [];
    private Mark[] _marks = [];
    private long[] _levelLastSeen = [];
    private long _conflicts;
    private int _open;

    private enum State : byte
    {
        Unseen,
        Needed,

        /// <summary>It follows from changes that are needed.</summary>
        Implied,
        NotImplied,
    }

    /// <summary>
    /// Whether a bound that edges passed on is replaced by those edges' Booleans. Clauses over orders alone are the
    /// stronger where only machines compete (Siala, Artigues and Hebrard 2015).
    /// </summary>
    public bool PrefersOrders { get; set; }

    /// <summary>
    /// Analyses the trail's conflict, which has a literal at the current level. In the clause, the first literal is the
    /// one that it forces, and the second comes from the level to go back to. Null if the conflict turns out to follow
    /// from earlier levels alone, and has been restated so.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (Literal[] Clause, int Levels)? Learn()
    {
        Growth.Ensure(ref _marks, trail.Count);
        Growth.Ensure(ref _levelLastSeen, trail.Level + 1);
        _conflicts++;
        _causes.Clear();
        _pending.AddRange(trail.Conflict);
        if (ResolveToImplicationPoint() is not int pivot)
        {
            trail.Fail().AddRange(_causes.Select(NeededOf));
            ClearMarks();
            return null;
        }

        int levels = 1;
        foreach (int change in _causes)
        {
            levels += _levelLastSeen[trail[change].Level] == _conflicts ? 0 : 1;
            _levelLastSeen[trail[change].Level] = _conflicts;
        }

        Span<int> causes = CollectionsMarshal.AsSpan(_causes);
        int kept = 0;
        foreach (int change in causes)
        {
            if (!IsSuperseded(change) && !IsImplied(change, NeededOf(change), DeepestCheck))
            {
                causes[kept] = change;
                (causes[0], causes[kept]) = change > causes[0] ? (change, causes[0]) : (causes[0], change);
                kept++;
            }
        }

        var clause = new Literal[kept + 1];
        for (int place = 0; place <= kept; place++)
        {
            clause[place] = !NeededOf(place == 0 ? pivot : causes[place - 1]);
        }

        ClearMarks();
        return (clause, levels);
    }

    /// <summary>
    /// After a conflict at the root: blames the rows behind every fact there that the refutation used.
    /// </summary>
    public void BlameRoot()
    {
        List<Literal> reasons = [.. trail.Conflict];
        for (int change = trail.Count - 1; change >= 0; change--)
        {
            _usedAtRoot.UnionWith(reasons.Select(trail.ChangeBehind));
            reasons.Clear();
            if (_usedAtRoot.Contains(change))
            {
                trail.Explain(change, new Literal(trail[change].Side, trail[change].Bound), reasons);
            }
        }
    }

    private Literal NeededOf(int change) => new(trail[change].Side, _marks[change].Bound);

    [MethodImpl(Compile.Hot)]
    private void ClearMarks()
    {
        foreach (int change in _touched)
        {
            _marks[change] = default;
        }

        _touched.Clear();
    }

    [MethodImpl(Compile.Hot)]
    private int? ResolveToImplicationPoint()
    {
        _open = 0;
        int position = trail.Count;
        while (true)
        {
            while (_pending.Count > 0)
            {
                Literal literal = _pending[^1];
                CollectionsMarshal.SetCount(_pending, _pending.Count - 1);
                Need(literal);
            }

            if (_open == 0)
            {
                return null;
            }

            do
            {
                position--;
            } while (_marks[position].State != State.Needed);

            if (_open == 1)
            {
                return position;
            }

            _open--;
            _marks[position].State = State.Implied;
            trail.Explain(position, NeededOf(position), _pending);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Need(Literal literal)
    {
        int index = trail.ChangeBehind(literal);
        if (IsAtRoot(index))
        {
            return;
        }

        ref Mark mark = ref _marks[index];
        ref readonly Change change = ref trail[index];
        bool isNew = mark.State == State.Unseen;
        if (!isNew && mark.Bound <= literal.Bound)
        {
            return;
        }

        bool isReplaced = PrefersOrders && differences.HasPassedOn(change);
        Set(index, isReplaced ? State.Implied : State.Needed, literal.Bound);
        if (isReplaced)
        {
            trail.Explain(index, literal, _pending);
            return;
        }

        branching.Bump(literal);
        _open += isNew && change.Level == trail.Level ? 1 : 0;
        if (isNew && change.Level < trail.Level)
        {
            _causes.Add(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAtRoot(int change)
    {
        bool isAtRoot = change == Trail.NoChange || trail[change].Level == 0;
        if (isAtRoot && trail.BlamedRows is not null)
        {
            _usedAtRoot.Add(change);
        }

        return isAtRoot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int change, State state, long bound)
    {
        if (_marks[change].State == State.Unseen)
        {
            _touched.Add(change);
        }

        _marks[change] = new Mark(bound, state);
    }

    /// <summary>
    /// Whether the clause has a tighter bound on the same side. That one then stays, since it may have followed from
    /// this.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool IsSuperseded(int change)
    {
        for (int later = trail.LastChangeOf(trail[change].Side); later != change; later = trail[later].Previous)
        {
            if (_marks[later].State == State.Needed && !_marks[later].IsDropped)
            {
                _marks[later].IsKept = true;
                return true;
            }
        }

        return false;
    }

    /// <summary>Tells whether a literal follows from earlier changes that the clause needs.</summary>
    [MethodImpl(Compile.Hot)]
    private bool IsImplied(int change, Literal literal, int depth)
    {
        if (
            depth == 0
            || trail[change].Reason.IsNone
            || _levelLastSeen[trail[change].Level] != _conflicts
            || _marks[change].IsKept
        )
        {
            return false;
        }

        int start = _pending.Count;
        trail.Explain(change, literal, _pending);
        bool isImplied = true;
        for (int index = start, end = _pending.Count; index < end && isImplied; index++)
        {
            isImplied = Follows(_pending[index], depth);
        }

        CollectionsMarshal.SetCount(_pending, start);
        _marks[change].IsDropped |= isImplied && depth == DeepestCheck;
        return isImplied;
    }

    [MethodImpl(Compile.Hot)]
    private bool Follows(Literal literal, int depth)
    {
        int change = trail.ChangeBehind(literal);
        if (IsAtRoot(change))
        {
            return true;
        }

        Mark mark = _marks[change];
        if (mark.State != State.Unseen)
        {
            return mark.State != State.NotImplied && mark.Bound <= literal.Bound;
        }

        bool isImplied = IsImplied(change, literal, depth - 1);
        Set(change, isImplied ? State.Implied : State.NotImplied, literal.Bound);
        return isImplied;
    }

    private record struct Mark(long Bound, State State, bool IsKept = false, bool IsDropped = false);
}
