using System.Runtime.CompilerServices;
using DbmKernel.Sequencing.Shops;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Local;

/// <summary>
/// The acyclic graph of a shop in which each node has at most one task: the lags that run forwards, and an arc from
/// each task to the next in its machine's queue. A head is a task's earliest start. A tail is the longest way on to any
/// node, less that node's deadline, so that head plus tail is a lateness. Node 0 stands for "none".
/// </summary>
internal sealed class QueueGraph
{
    /// <summary>Lower than any label can be, and far enough from the end of the range to add to.</summary>
    public const long Far = -(1L << 61) - (1L << 60);

    private readonly Precedences _precedences;
    private readonly Use[][] _uses;
    private readonly int _machineCount;
    private readonly long[] _offsets;
    private readonly long[] _releases;
    private readonly long[] _ends;

    /// <summary>The nodes, such that every arc runs forwards.</summary>
    private readonly int[] _sorted;
    private readonly int[] _places;
    private readonly int[] _lagOrder;
    private readonly int[] _carried;
    private readonly bool[] _isCarried;

    public QueueGraph(Shop shop, Precedences precedences, Demands demands)
    {
        int count = shop.VertexCount;
        _precedences = precedences;
        _uses = demands.Uses;
        _machineCount = shop.Resources.Length;
        _offsets = Array.ConvertAll(_uses, uses => uses.FirstOrDefault().Offset);
        _releases = [.. shop.PlainSolution.Select((value, node) => value + _offsets[node])];
        _ends = new long[count];
        _lagOrder = [.. precedences.Cycles.SelectMany(nodes => nodes.OrderBy(node => shop.PlainSolution[node]))];
        _sorted = [.. _lagOrder];
        _places = new int[count];
        _carried = new int[count];
        _isCarried = new bool[count];
        Number(0, _sorted.Length - 1);
        Before = new LagTable(count, node =>
            precedences
                .Before[node]
                .Where(lag => _places[lag.Node] < _places[node])
                .Select(lag => lag with { Length = lag.Length + _offsets[node] - _offsets[lag.Node] })
        );
        After = new LagTable(count, node =>
            precedences
                .After[node]
                .Where(lag => _places[lag.Node] > _places[node])
                .Select(lag => lag with { Length = lag.Length + _offsets[lag.Node] - _offsets[node] })
        );
        Durations = Array.ConvertAll(_uses, uses => uses.FirstOrDefault().Duration);
        Heads = new long[count];
        Tails = new long[count];
        Next = new int[count];
        Previous = new int[count];
        Heads[0] = Far;
        Tails[0] = Far;
        Starters = Array.FindAll(_sorted, node => _releases[node] > Before.Longest(node, _releases, Far));
    }

    public LagTable Before { get; }

    public LagTable After { get; }

    public long[] Durations { get; }

    public long[] Heads { get; }

    public long[] Tails { get; }

    public int[] Next { get; }

    public int[] Previous { get; }

    /// <summary>The nodes whose release no lag implies. Every longest path can start at one.</summary>
    public int[] Starters { get; }

    public int NodeCount => _sorted.Length;

    public long ReleaseOf(int node) => _releases[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long HeadByLags(int node) => Before.Longest(node, Heads, _releases[node]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TailByLags(int node) => After.Longest(node, Tails, _ends[node]);

    /// <summary>The earliest values, by node.</summary>
    public long[] Values()
    {
        long[] values = new long[Heads.Length];
        Array.ForEach(_sorted, node => values[node] = Heads[node] - _offsets[node]);
        return values;
    }

    /// <summary>Queues the tasks in the order of some values, by node, as far as the lags allow.</summary>
    public void Load(long[] values)
    {
        int[] waiting = new int[Heads.Length];
        int[] lastOn = new int[_machineCount];
        PriorityQueue<int, (long, long)> ready = new();
        void Admit(int node) => ready.Enqueue(node, (values[node] + _offsets[node], Durations[node]));

        foreach (int node in _lagOrder)
        {
            waiting[node] = Before[node].Length;
            if (waiting[node] == 0)
            {
                Admit(node);
            }
        }

        for (int place = 0; ready.TryDequeue(out int node, out _); place++)
        {
            _sorted[place] = node;
            Next[node] = 0;
            foreach (Use use in _uses[node])
            {
                Join(lastOn[use.Machine], node);
                lastOn[use.Machine] = node;
            }

            foreach (Lag lag in After[node])
            {
                if (--waiting[lag.Node] == 0)
                {
                    Admit(lag.Node);
                }
            }
        }

        Number(0, _sorted.Length - 1);
        Relabel(0, _sorted.Length - 1);
    }

    /// <summary>Sets the deadlines for an objective that may not pass a cap.</summary>
    public void Cap(long? cap)
    {
        foreach (int node in _sorted)
        {
            long deadline = _precedences.DeadlineOf(node, cap);
            _ends[node] = deadline == Ticks.NoMax ? Far : -deadline - _offsets[node];
        }

        Relabel(_sorted.Length, _sorted.Length - 1);
    }

    /// <summary>Moves a task just past another in its queue, either way, unless that would close a cycle.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryMove(int task, int past)
    {
        int from = _places[task];
        int to = _places[past];
        int oldPrevious = Previous[task];
        int oldNext = Next[task];
        Join(oldPrevious, oldNext);
        if (!TryCarry(task, past, from < to ? 1 : -1))
        {
            Join(oldPrevious, task);
            Join(task, oldNext);
            return false;
        }

        int previous = from < to ? past : Previous[past];
        int next = from < to ? Next[past] : past;
        Join(previous, task);
        Join(task, next);
        Number(Math.Min(from, to), Math.Max(from, to));
        Relabel(Math.Min(from, to), Math.Max(from, to));
        return true;
    }

    private void Join(int first, int second)
    {
        Next[first] = second;
        Previous[second] = first;
    }

    private void Number(int first, int last)
    {
        for (int place = first; place <= last; place++)
        {
            _places[_sorted[place]] = place;
        }
    }

    /// <summary>
    /// Mends the sorting for a task that has left its queue: all that depends on it, in the direction of the move, is
    /// carried with it beyond the other. That fails if the other depends on it.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TryCarry(int task, int past, int step)
    {
        LagTable behind = step > 0 ? Before : After;
        int[] queued = step > 0 ? Previous : Next;
        int start = _places[task];
        int end = _places[past] + step;
        int count = 0;
        for (int place = start; place != end; place += step)
        {
            int node = _sorted[place];
            bool isCarried = node == task || _isCarried[queued[node]];
            foreach (Lag lag in behind[node])
            {
                isCarried |= _isCarried[lag.Node];
            }

            _isCarried[node] = isCarried;
            _carried[count] = node;
            count += isCarried ? 1 : 0;
        }

        bool isFree = !_isCarried[past];
        int free = start;
        for (int place = start; isFree && place != end; place += step)
        {
            int node = _sorted[place];
            _sorted[free] = node;
            free += _isCarried[node] ? 0 : step;
        }

        foreach (int node in _carried.AsSpan(0, count))
        {
            _isCarried[node] = false;
            if (isFree)
            {
                _sorted[free] = node;
                free += step;
            }
        }

        return isFree;
    }

    /// <summary>Only heads from the first changed place on, and tails up to the last, can have changed.</summary>
    [MethodImpl(Compile.Hot)]
    private void Relabel(int first, int last)
    {
        long[] heads = Heads;
        long[] tails = Tails;
        long[] durations = Durations;
        int[] previous = Previous;
        int[] next = Next;
        LagTable before = Before;
        LagTable after = After;
        foreach (int node in _sorted.AsSpan(first))
        {
            int ahead = previous[node];
            heads[node] = before.Longest(
                node,
                heads,
                LagTable.Larger(_releases[node], heads[ahead] + durations[ahead])
            );
        }

        for (int place = last; place >= 0; place--)
        {
            int node = _sorted[place];
            tails[node] = after.Longest(node, tails, LagTable.Larger(_ends[node], tails[next[node]] + durations[node]));
        }
    }
}
