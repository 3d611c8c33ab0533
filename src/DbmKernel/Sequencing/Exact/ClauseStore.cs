using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Literals of which one must be true. The first two are watched, and the first is the one that the clause has forced,
/// if any.
/// </summary>
internal sealed class WatchedClause(int[] literals)
{
    public int[] Literals => literals;

    /// <summary>The user's row that it stands for, unless it was learned.</summary>
    public int Row { get; init; } = BooleanForm.NoRow;

    public long LastUsed { get; set; }

    public bool IsForgotten { get; set; }
}

/// <summary>
/// The user's clauses and the learned ones, with unit propagation on two watched literals (Moskewicz et al. 2001).
/// </summary>
internal sealed class ClauseStore(Assignment assignment, int booleans)
{
    /// <summary>
    /// A clause whose literals spanned this few levels when it was learned is kept for good (Audemard and Simon 2009).
    /// </summary>
    private const int GlueToKeep = 2;

    private readonly Watch[][] _watches = [.. Enumerable.Repeat(Array.Empty<Watch>(), 2 * booleans)];
    private readonly int[] _watchCounts = new int[2 * booleans];
    private readonly List<WatchedClause> _forgettable = [];
    private int _room = 2000;

    public void Add(WatchedClause clause, int glue)
    {
        int[] literals = clause.Literals;
        AddWatch(literals[0], new Watch(clause, literals[1]));
        AddWatch(literals[1], new Watch(clause, literals[0]));
        if (glue > GlueToKeep)
        {
            _forgettable.Add(clause);
        }
    }

    /// <summary>
    /// Sets the literals that a newly false one forces. Gives a clause that has become false, or null.
    /// </summary>
    public WatchedClause? Propagate(int falsified)
    {
        Span<Watch> watches = _watches[falsified].AsSpan(0, _watchCounts[falsified]);
        WatchedClause? conflict = null;
        int count = watches.Length;
        for (int index = 0; index < count; index++)
        {
            ref Watch watch = ref watches[index];
            if (assignment.IsTrue(watch.Blocker))
            {
                continue;
            }

            int[] literals = watch.Clause.Literals;
            int other = literals[0] ^ literals[1] ^ falsified;
            watch.Blocker = other;
            if (assignment.IsTrue(other))
            {
                continue;
            }

            int free = 2;
            while (free < literals.Length && assignment.IsFalse(literals[free]))
            {
                free++;
            }

            literals[0] = other;
            literals[1] = falsified;
            if (free < literals.Length)
            {
                literals[1] = literals[free];
                literals[free] = falsified;
                AddWatch(literals[1], watch);
                watch = watches[--count];
                index--;
            }
            else if (assignment.IsFalse(other))
            {
                conflict = watch.Clause;
                break;
            }
            else
            {
                assignment.Set(other, new Reason(watch.Clause));
            }
        }

        _watchCounts[falsified] = count;
        return conflict;
    }

    /// <summary>
    /// When the store is full, forgets the half of the learned clauses that has gone unused longest. A reason keeps its
    /// own hold on its clause.
    /// </summary>
    public void MakeRoom()
    {
        if (_forgettable.Count < _room)
        {
            return;
        }

        foreach (WatchedClause clause in _forgettable.OrderBy(clause => clause.LastUsed).Take(_forgettable.Count / 2))
        {
            clause.IsForgotten = true;
        }

        _forgettable.RemoveAll(clause => clause.IsForgotten);
        for (int literal = 0; literal < _watches.Length; literal++)
        {
            int kept = 0;
            foreach (Watch watch in _watches[literal].AsSpan(0, _watchCounts[literal]))
            {
                _watches[literal][kept] = watch;
                kept += watch.Clause.IsForgotten ? 0 : 1;
            }

            _watchCounts[literal] = kept;
        }

        // The room grows without end, which keeps the search complete.
        _room += 150;
    }

    private void AddWatch(int literal, Watch watch)
    {
        Growth.Ensure(ref _watches[literal], _watchCounts[literal] + 1);
        _watches[literal][_watchCounts[literal]++] = watch;
    }

    /// <summary>The blocker is another literal of the clause: while it is true, the clause need not be read.</summary>
    private record struct Watch(WatchedClause Clause, int Blocker);
}
