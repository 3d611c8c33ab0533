using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Local;

/// <summary>
/// Turns a list of nodes into a schedule: each in turn goes to the first time that its machines and clauses allow. One
/// that a maximum lag then pulls later is lifted and placed again (Franck, Neumann and Schwindt 2001). Values only
/// rise. Deadlines are left to the caller.
/// </summary>
internal sealed class Placer(Shop shop, Precedences precedences, Demands demands, Budget budget)
{
    /// <summary>Maximum lags can keep nodes chasing each other for ever.</summary>
    private const int PlacingsPerNode = 200;

    private readonly Timeline[] _timelines = [.. shop.Resources.Select(_ => new Timeline(budget))];
    private readonly bool[] _isPlaced = new bool[shop.VertexCount];
    private readonly int[] _ranks = new int[shop.VertexCount];
    private readonly PriorityQueue<int, int> _lifted = new();

    /// <summary>By node.</summary>
    public long[] Values { get; } = new long[shop.VertexCount];

    /// <summary>By node: the one that last made it wait, or 0.</summary>
    public int[] Causes { get; } = new int[shop.VertexCount];

    /// <summary>Places all nodes, none before the value given for it.</summary>
    public bool TryPlace(ReadOnlySpan<int> list, long[] floors)
    {
        Start(list, floors);
        int next = 0;
        for (long placings = 0; placings <= (long)PlacingsPerNode * list.Length; placings++)
        {
            if (_lifted.Count == 0 && next == list.Length)
            {
                return true;
            }

            int node = _lifted.Count > 0 ? _lifted.Dequeue() : list[next++];
            if (Values[node] > 2 * Limits.MaxConstant || !TryFindTime(node))
            {
                return false;
            }

            Place(node);
        }

        return false;
    }

    private void Start(ReadOnlySpan<int> list, long[] floors)
    {
        floors.CopyTo(Values, 0);
        Array.Clear(Causes);
        Array.Clear(_isPlaced);
        Array.ForEach(_timelines, timeline => timeline.Clear());
        _lifted.Clear();
        _isPlaced[0] = true;
        for (int rank = 0; rank < list.Length; rank++)
        {
            _ranks[list[rank]] = rank;
        }
    }

    private bool TryFindTime(int node)
    {
        long tried;
        do
        {
            tried = Values[node];
            foreach (Use use in demands.Uses[node])
            {
                (long start, int blocker) = _timelines[use.Machine].FirstFree(Values[node] + use.Offset, use.Duration);
                Raise(node, start - use.Offset, blocker);
            }

            if (demands.Clauses[node] is { } clauses && !TryMeet(clauses, node))
            {
                return false;
            }
        } while (Values[node] != tried);
        return true;
    }

    private bool TryMeet(List<Row[]> clauses, int node)
    {
        budget.Spend(4L * clauses.Count);
        foreach (Row[] clause in clauses)
        {
            if (IsBroken(clause, node) && !TryMend(clause, node))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A clause with a node yet to be placed is looked at when that is.</summary>
    private bool IsBroken(Row[] clause, int node)
    {
        foreach (ref readonly Row row in clause.AsSpan())
        {
            bool isDecided = (row.From == node || _isPlaced[row.From]) && (row.To == node || _isPlaced[row.To]);
            long difference = Values[row.To] - Values[row.From];
            if (!isDecided || (difference >= row.Min && difference <= row.Max))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes the alternative that delays this node least or, if none would help, another node least.</summary>
    private bool TryMend(Row[] clause, int node)
    {
        (bool IsOther, long Delay) least = (true, Ticks.NoMax);
        (int Node, int Cause) delayed = default;
        foreach (ref readonly Row row in clause.AsSpan())
        {
            long difference = Values[row.To] - Values[row.From];
            bool isShort = difference < row.Min;
            int late = isShort ? row.To : row.From;
            (bool, long) mending = (late != node, isShort ? row.Min - difference : difference - row.Max);
            if (late != 0 && row.From != row.To && mending.CompareTo(least) < 0)
            {
                least = mending;
                delayed = (late, row.From + row.To - late);
            }
        }

        if (delayed.Node != 0)
        {
            Raise(delayed.Node, Values[delayed.Node] + least.Delay, delayed.Cause);
        }

        return delayed.Node != 0;
    }

    private void Place(int node)
    {
        budget.Spend(15 + (2L * precedences.After[node].Length));
        _isPlaced[node] = true;
        foreach (Use use in demands.Uses[node])
        {
            _timelines[use.Machine].Take(Values[node] + use.Offset, use.Duration, node);
        }

        foreach (Lag lag in precedences.After[node])
        {
            Raise(lag.Node, Values[node] + lag.Length, node);
        }
    }

    private void Raise(int node, long value, int cause)
    {
        if (value <= Values[node])
        {
            return;
        }

        if (_isPlaced[node])
        {
            _isPlaced[node] = false;
            _lifted.Enqueue(node, _ranks[node]);
            foreach (Use use in demands.Uses[node])
            {
                _timelines[use.Machine].Release(Values[node] + use.Offset, use.Duration, node);
            }
        }

        Values[node] = value;
        Causes[node] = cause;
    }
}
