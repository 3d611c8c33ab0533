using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>One way to run a node: a mode, and its task on a machine, if it has one.</summary>
/// <param name="Mode">The mode.</param>
/// <param name="Machine">The machine, or -1.</param>
/// <param name="Duration">The task's time on the machine.</param>
/// <param name="Stretch">How much longer the activity is in this mode than in its shortest.</param>
internal readonly record struct Option(int Mode, int Machine, long Duration, long Stretch);

/// <summary>
/// The acyclic graph of a shop, with one task for each node: the lags that run forwards, and an arc from each task to
/// the next in its machine's queue. A head is a task's earliest start. A tail is the longest way on to any node, less
/// that node's deadline, so that head plus tail is a lateness. Node 0 stands for "none".
/// </summary>
/// <remarks>
/// Of several tasks of a node it sees the one on the busiest machine. The end of an activity with modes is no node, if
/// nothing else holds it back: its lags leave from the start, and change with the mode.
/// </remarks>
internal sealed partial class QueueGraph
{
    /// <summary>Lower than any label can be, and far enough from the end of the range to add to.</summary>
    public const long Far = -(1L << 61) - (1L << 60);

    private readonly ShopStructure _structure;
    private readonly long[] _offsets;
    private readonly long[] _releases;
    private readonly long[] _ends;

    /// <summary>
    /// By node: the node of its end, if that is folded into it, and where the end's lags are in the two tables.
    /// </summary>
    private readonly int[] _foldedEnds;
    private readonly List<(LagTable Table, int Place)>?[] _lagsFromEnd;

    /// <summary>By node: its present option. By machine: one of its tasks, or 0.</summary>
    private readonly Option[] _chosen;
    private readonly int[] _members;

    /// <summary>The nodes, such that every arc runs forwards.</summary>
    private readonly int[] _sorted;
    private readonly int[] _places;
    private readonly int[] _lagOrder;
    private readonly int[] _carried;
    private readonly bool[] _isCarried;
    private readonly int[] _waiting;
    private long? _cap;

    public QueueGraph(ShopStructure structure)
    {
        (Shop shop, Precedences precedences, _, _, _) = _structure = structure;
        int count = shop.VertexCount;
        _offsets = new long[count];
        Options = [.. Enumerable.Range(0, count).Select(OptionsOf)];
        _chosen = Array.ConvertAll(Options, options => options.MinBy(option => option.Stretch));
        _members = new int[shop.Resources.Length];
        _releases = [.. shop.PlainSolution.Select((value, node) => value + _offsets[node])];
        _ends = new long[count];
        _foldedEnds = [.. Enumerable.Range(0, count).Select(FoldableEndOf)];
        _lagsFromEnd = new List<(LagTable, int)>?[count];
        _lagOrder =
        [
            .. precedences
                .Cycles.SelectMany(nodes => nodes.OrderBy(node => shop.PlainSolution[node]))
                .Except(_foldedEnds),
        ];
        _sorted = [.. _lagOrder];
        (_places, _carried, _waiting, _isCarried) = (new int[count], new int[count], new int[count], new bool[count]);
        Number(0, _sorted.Length - 1);
        LagArc[] arcs = [.. _sorted.SelectMany(ArcsFrom).Where(arc => _places[arc.To] > _places[arc.From])];
        var leaving = arcs.ToLookup(arc => arc.From);
        var entering = arcs.ToLookup(arc => arc.To);
        After = new LagTable(count, node => leaving[node].Select(arc => new Lag(arc.To, arc.Length)));
        Before = new LagTable(count, node => entering[node].Select(arc => new Lag(arc.From, arc.Length)));
        NoteLagsFromEnds(After, leaving);
        NoteLagsFromEnds(Before, entering);
        Durations = Array.ConvertAll(_chosen, option => option.Duration);
        (Heads, Tails, Next, Previous) = (new long[count], new long[count], new int[count], new int[count]);
        Heads[0] = Far;
        Tails[0] = Far;
        Starters = Array.FindAll(_sorted, node => _releases[node] > Before.Longest(node, _releases, Far));
    }

    /// <summary>By node, and then by mode.</summary>
    public Option[][] Options { get; }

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

    public Option ChosenOf(int node) => _chosen[node];

    /// <summary>The first task of a machine, or 0.</summary>
    public int FirstOn(int machine)
    {
        int node = _members[machine];
        while (node != 0 && Previous[node] != 0)
        {
            node = Previous[node];
        }

        return node;
    }

    /// <summary>The earliest values, by node, and the modes, by vertex.</summary>
    public (long[] Values, int[] Modes) Schedule()
    {
        long[] values = new long[Heads.Length];
        int[] modes = [.. _structure.Modes];
        foreach (int node in _sorted)
        {
            values[node] = Heads[node] - _offsets[node];
            if (_structure.Demands.Starting[node] is ActivityRows activity)
            {
                modes[activity.Start] = _chosen[node].Mode;
                values[_foldedEnds[node]] =
                    _foldedEnds[node] == 0 ? 0 : values[node] + activity.Durations[_chosen[node].Mode];
            }
        }

        return (values, modes);
    }

    /// <summary>
    /// Takes some modes, and queues the tasks in the order of some values, by node, as far as the lags allow.
    /// </summary>
    public void Load(long[] values, int[] modes)
    {
        Array.Clear(_members);
        PriorityQueue<int, (long, long)> ready = new();
        void Admit(int node) => ready.Enqueue(node, (values[node] + _offsets[node], Durations[node]));

        foreach (int node in _lagOrder)
        {
            Choose(
                node,
                Options[node][
                    _structure.Demands.Starting[node] is ActivityRows activity ? Math.Max(0, modes[activity.Start]) : 0
                ]
            );
            _waiting[node] = Before[node].Length;
            if (_waiting[node] == 0)
            {
                Admit(node);
            }
        }

        for (int place = 0; ready.TryDequeue(out int node, out _); place++)
        {
            _sorted[place] = node;
            (Previous[node], Next[node]) = (0, 0);
            if (_chosen[node].Machine is >= 0 and int machine)
            {
                Join(_members[machine], node);
                _members[machine] = node;
            }

            foreach (Lag lag in After[node])
            {
                if (--_waiting[lag.Node] == 0)
                {
                    Admit(lag.Node);
                }
            }
        }

        Number(0, _sorted.Length - 1);
        Relabel(0, _sorted.Length - 1);
    }

    /// <summary>Sets the deadlines for a target that may not pass a cap.</summary>
    public void Cap(long? cap)
    {
        _cap = cap;
        Array.ForEach(_sorted, SetDeadline);
        Relabel(_sorted.Length, _sorted.Length - 1);
    }

    private Option[] OptionsOf(int node)
    {
        Shop shop = _structure.Shop;
        ActivityRows? activity = _structure.Demands.Starting[node];
        Use[] uses =
        [
            .. _structure
                .Demands.Uses[node]
                .Where(use =>
                    shop.Resources[use.Machine].IsMachine
                    && (activity is null ? use.Mode == 0 : use.Activity == activity)
                ),
        ];
        Option OptionIn(int mode)
        {
            long stretch = activity is null ? 0 : activity.Durations[mode] - activity.Durations.Min();
            if (
                uses.Where(use => use.Mode == mode)
                    .OrderByDescending(use => shop.Resources[use.Machine].Tasks.Length)
                    .ToArray()
                is not [Use busiest, ..]
            )
            {
                return new Option(mode, -1, 0, stretch);
            }

            _offsets[node] = busiest.Offset;
            return new Option(mode, busiest.Machine, busiest.Duration, stretch);
        }

        return [.. Enumerable.Range(0, activity?.Durations.Length ?? 1).Select(OptionIn)];
    }

    private int FoldableEndOf(int node) =>
        _structure.Demands.Starting[node] is { End: int end } activity
        && activity.Start == node
        && _structure.Shop.Groups.NodeOf(end) == end
        && _structure.Demands.Uses[end].Length == 0
        && _structure.Demands.Starting[end] is null
        && Array.TrueForAll(_structure.Precedences.Before[end], lag => lag.Node == node)
            ? end
            : 0;

    /// <summary>With the lengths that they have in the shortest mode.</summary>
    private IEnumerable<LagArc> ArcsFrom(int node)
    {
        Lag[][] after = _structure.Precedences.After;
        int end = _foldedEnds[node];
        long shortest = end == 0 ? 0 : _structure.Demands.Starting[node]!.Durations.Min();
        return after[node]
            .Where(lag => lag.Node != end)
            .Select(lag => (lag.Node, lag.Length, IsFromEnd: false))
            .Concat(after[end].Select(lag => (lag.Node, Length: lag.Length + shortest, IsFromEnd: true)))
            .Select(lag => new LagArc(node, lag.Node, lag.Length + _offsets[lag.Node] - _offsets[node], lag.IsFromEnd));
    }

    private void NoteLagsFromEnds(LagTable table, ILookup<int, LagArc> lists)
    {
        foreach (IGrouping<int, LagArc> list in lists)
        {
            foreach ((int index, LagArc arc) in list.Index().Where(entry => entry.Item.IsFromEnd))
            {
                (_lagsFromEnd[arc.From] ??= []).Add((table, table.StartOf(list.Key) + index));
            }
        }
    }

    private void Choose(int node, Option option)
    {
        foreach ((LagTable table, int place) in _lagsFromEnd[node] ?? [])
        {
            table.Lengthen(place, option.Stretch - _chosen[node].Stretch);
        }

        _chosen[node] = option;
        Durations[node] = option.Duration;
        SetDeadline(node);
    }

    private void SetDeadline(int node)
    {
        long deadline = _structure.Precedences.DeadlineOf(node, _cap);
        if (
            _foldedEnds[node] != 0
            && _structure.Precedences.DeadlineOf(_foldedEnds[node], _cap) is not Ticks.NoMax and long ofEnd
        )
        {
            deadline = Math.Min(deadline, ofEnd - _structure.Demands.Starting[node]!.Durations[_chosen[node].Mode]);
        }

        _ends[node] = deadline == Ticks.NoMax ? Far : -deadline - _offsets[node];
    }

    private readonly record struct LagArc(int From, int To, long Length, bool IsFromEnd);
}
