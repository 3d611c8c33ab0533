using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// The stated clauses and the learned ones, with unit propagation on two watched literals (Moskewicz et al. 2001). A
/// clause's first two literals are watched, and the first is the one that it has forced, if any.
/// </summary>
internal sealed class ClausePropagator : IPropagator
{
    /// <summary>
    /// A clause whose literals spanned this few levels when it was learned is kept for good (Audemard and Simon 2009).
    /// </summary>
    private const int LevelsToKeep = 2;

    private readonly Trail _trail;
    private readonly Budget _budget;
    private readonly int _number;
    private readonly List<int> _forgettable = [];
    private readonly Stack<int> _freeSlots = [];
    private Entry[] _clauses = [];
    private int _slotCount;

    /// <summary>By side: the clauses with a literal that a drop of that side can make false.</summary>
    private WatchList[] _watches = [];
    private int _next;
    private long _clock;
    private int _room = 2000;

    public ClausePropagator(Trail trail, Budget budget)
    {
        _trail = trail;
        _budget = budget;
        _number = trail.Register(this);
    }

    public IEnumerable<int>? WakingSides => null;

    /// <summary>
    /// Adds a clause of distinct literals, at any level. If it is false, that is recorded as a conflict.
    /// </summary>
    /// <param name="literals">The clause.</param>
    /// <param name="rows">The rows that it stands for.</param>
    public void Add(ReadOnlySpan<Literal> literals, params int[] rows)
    {
        Literal[] clause = literals.Length >= 2 ? [.. literals] : [.. literals, !Literal.True, !Literal.True];
        MoveBestWatchTo(0, clause);
        MoveBestWatchTo(1, clause);
        int slot = Attach(clause, rows);
        if (_trail.IsFalse(clause[1]) && !_trail.HasConflict)
        {
            _trail.TrySet(clause[0], new Reason(_number, slot));
        }
    }

    /// <summary>Adds a learned clause at the level of its second literal, and sets its first.</summary>
    public void Learn(Literal[] clause, int levels)
    {
        int slot = Attach(clause, []);
        _trail.TrySet(clause[0], new Reason(_number, slot));
        if (levels > LevelsToKeep)
        {
            _forgettable.Add(slot);
        }
    }

    [MethodImpl(Compile.Hot)]
    public bool Propagate()
    {
        Trail trail = _trail;
        while (_next < trail.Count)
        {
            int side = trail[_next++].Side;
            if (
                side < _watches.Length
                && _watches[side].Count > 0
                && trail.LastChangeOf(side) < _next
                && !TryVisit(side)
            )
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    public void Explain(Literal literal, int data, int moment, List<Literal> reasons)
    {
        ref Entry entry = ref _clauses[data];
        entry.LastUsed = _clock;
        foreach (int row in entry.Rows)
        {
            _trail.Blame(row);
        }

        // The forced literal is true, so it has stayed in the first place.
        foreach (Literal other in entry.Literals.AsSpan(1))
        {
            reasons.Add(!other);
        }
    }

    public void Backtrack() => _next = Math.Min(_next, _trail.Count);

    /// <summary>
    /// At the root: if the store is full, forgets the half of the learned clauses that has gone unused longest.
    /// </summary>
    public void MakeRoom()
    {
        if (_forgettable.Count < _room)
        {
            return;
        }

        for (int change = 0; change < _trail.Count && _trail.BlamedRows is not null; change++)
        {
            // A refutation's rows are found through the reasons at the root.
            if (_trail[change].Reason.Propagator == _number)
            {
                _clauses[_trail[change].Reason.Data].LastUsed = long.MaxValue;
            }
        }

        int[] slots = [.. _forgettable];
        Array.Sort(Array.ConvertAll(slots, slot => _clauses[slot].LastUsed), slots);
        foreach (int slot in slots.Take(slots.Length / 2).Where(slot => _clauses[slot].LastUsed != long.MaxValue))
        {
            _clauses[slot] = default;
            _freeSlots.Push(slot);
        }

        _forgettable.RemoveAll(slot => _clauses[slot].Literals is null);
        foreach (ref WatchList list in _watches.AsSpan())
        {
            int kept = 0;
            foreach (Watch watch in list.Items.AsSpan(0, list.Count))
            {
                list.Items[kept] = watch;
                kept += _clauses[watch.Clause].Literals is null ? 0 : 1;
            }

            list.Count = kept;
        }

        // The room grows without end, which keeps the search complete.
        _room += 150;
    }

    /// <summary>A literal that is not false or, failing that, the one that became false last.</summary>
    private void MoveBestWatchTo(int place, Literal[] clause)
    {
        int RankOf(Literal literal) => _trail.IsFalse(literal) ? _trail.ChangeBehind(!literal) : int.MaxValue;

        for (int index = place + 1; index < clause.Length && _trail.IsFalse(clause[place]); index++)
        {
            if (RankOf(clause[index]) > RankOf(clause[place]))
            {
                (clause[place], clause[index]) = (clause[index], clause[place]);
            }
        }
    }

    private int Attach(Literal[] clause, int[] rows)
    {
        int slot = _freeSlots.Count > 0 ? _freeSlots.Pop() : _slotCount++;
        Growth.Ensure(ref _clauses, _slotCount);
        Growth.Ensure(ref _watches, 2 * _trail.VariableCount);
        _clauses[slot] = new Entry(clause, rows, ++_clock);
        AddWatch(clause[0], clause[1], slot);
        AddWatch(clause[1], clause[0], slot);
        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddWatch(Literal watched, Literal blocker, int clause)
    {
        ref WatchList list = ref _watches[watched.Side ^ 1];
        if (list.Items is null || list.Count == list.Items.Length)
        {
            Array.Resize(ref list.Items, (2 * list.Count) + 2);
        }

        list.Items[list.Count++] = new Watch(~watched.Bound, blocker, clause);
    }

    [MethodImpl(Compile.Hot)]
    private bool TryVisit(int side)
    {
        long[] bounds = _trail.Bounds;
        long bound = bounds[side];
        ref WatchList list = ref _watches[side];
        int steps = list.Count / 4;
        bool holds = true;
        for (int index = list.Count - 1; index >= 0 && holds; index--)
        {
            ref Watch watch = ref list.Items[index];
            if (bound > watch.FalseFrom || bounds[watch.Blocker.Side] <= watch.Blocker.Bound)
            {
                continue;
            }

            int slot = watch.Clause;
            Literal[] literals = _clauses[slot].Literals;
            if (literals[0].Side == (side ^ 1) && literals[0].Bound == ~watch.FalseFrom)
            {
                (literals[0], literals[1]) = (literals[1], literals[0]);
            }

            Literal other = literals[0];
            watch.Blocker = other;
            steps += 4;
            if (bounds[other.Side] <= other.Bound)
            {
                continue;
            }

            int free = 2;
            while (free < literals.Length && bounds[literals[free].Side ^ 1] <= ~literals[free].Bound)
            {
                free++;
            }

            steps += free;
            if (free < literals.Length)
            {
                (literals[1], literals[free]) = (literals[free], literals[1]);
                watch = list.Items[--list.Count];
                AddWatch(literals[1], other, slot);
            }
            else
            {
                holds = _trail.TrySet(other, new Reason(_number, slot));
            }
        }

        _budget.Spend(steps);
        return holds;
    }

    private record struct Entry(Literal[] Literals, int[] Rows, long LastUsed);

    /// <param name="FalseFrom">The watched literal is false once the side's bound is this or less.</param>
    /// <param name="Blocker">Another literal of the clause: while it is true, the clause need not be read.</param>
    /// <param name="Clause">The clause's slot.</param>
    private record struct Watch(long FalseFrom, Literal Blocker, int Clause);

    private struct WatchList
    {
        public Watch[] Items;
        public int Count;
    }
}
