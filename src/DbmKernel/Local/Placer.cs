using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>
/// The serial schedule generation scheme: each node of a list in turn goes to the first time that its resources and
/// clauses allow. One that a maximum lag then pulls later is lifted and placed again (Franck, Neumann and Schwindt
/// 2001). Values only rise. Deadlines are left to the caller.
/// </summary>
/// <param name="structure">The shop.</param>
/// <param name="budget">What its work is paid from.</param>
/// <param name="isMirrored">
/// Schedules from the end backwards, on negated values. It then sees only lags, durations and the greatest capacities.
/// </param>
internal sealed class Placer(ShopStructure structure, Budget budget, bool isMirrored = false)
{
    /// <summary>Maximum lags can keep nodes chasing each other for ever.</summary>
    private const int PlacingsPerNode = 40;

    private readonly Shop _shop = structure.Shop;
    private readonly Demands _demands = structure.Demands;
    private readonly Lag[][] _after = isMirrored ? structure.Precedences.Before : structure.Precedences.After;
    private readonly Use[][] _uses = isMirrored
        ? Array.ConvertAll(structure.Demands.Uses, uses =>
            Array.ConvertAll(uses, use => use with { Offset = -use.Offset - use.Duration })
        )
        : structure.Demands.Uses;

    /// <summary>By resource: its queue, if it is a machine, and its profile, if it needs one.</summary>
    private readonly Timeline?[] _timelines =
    [
        .. structure.Shop.Resources.Select(resource =>
            resource.IsMachine ? new Timeline(isMirrored ? null : resource.Stated?.Setups, budget) : null
        ),
    ];
    private readonly Profile?[] _profiles =
    [
        .. structure.Shop.Resources.Select(resource =>
            resource.Stated is { IsCumulative: true, Capacity: var capacity }
                ? new Profile(isMirrored ? new(capacity.Greatest) : capacity, budget)
                : null
        ),
    ];
    private readonly bool[] _isPlaced = new bool[structure.Shop.VertexCount];
    private readonly int[] _ranks = new int[structure.Shop.VertexCount];
    private readonly PriorityQueue<int, int> _lifted = new();
    private bool _choosesModes;

    /// <summary>By node.</summary>
    public long[] Values { get; } = new long[structure.Shop.VertexCount];

    /// <summary>By vertex, or none if no activity has a choice.</summary>
    public int[] Modes { get; } = [.. structure.Modes];

    /// <summary>By node: the one that last made it wait, or 0.</summary>
    public int[] Causes { get; } = new int[structure.Shop.VertexCount];

    /// <summary>Places all nodes, none before the value given for it.</summary>
    /// <param name="list">The nodes.</param>
    /// <param name="floors">By node.</param>
    /// <param name="modes">By vertex. By default each activity takes the mode in which it ends first.</param>
    [MethodImpl(Compile.Hot)]
    public bool TryPlace(ReadOnlySpan<int> list, long[] floors, int[]? modes = null)
    {
        Start(list, floors, modes);
        int next = 0;
        for (long placings = 0; placings <= (long)PlacingsPerNode * list.Length; placings++)
        {
            if (_lifted.Count == 0 && next == list.Length)
            {
                return true;
            }

            int node = _lifted.Count > 0 ? _lifted.Dequeue() : list[next++];
            if (_choosesModes && _demands.Starting[node] is ActivityRows activity)
            {
                ChooseMode(node, activity);
            }

            if (Values[node] > 2 * Limits.MaxConstant || !TryFindTime(node))
            {
                return false;
            }

            Place(node);
        }

        return false;
    }

    /// <summary>
    /// The parallel scheme: places the first nodes of a list, and then always the one that can start soonest. Gives the
    /// nodes in that order, or as listed if it fails.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public int[] SoonestFirst(int[] list, int kept, long[] floors, int[]? modes)
    {
        if (!TryPlace(list.AsSpan(0, kept), floors, modes))
        {
            return list;
        }

        List<int> order = [.. list.AsSpan(0, kept)];
        PriorityQueue<int, long> waiting = new(
            list.Skip(kept).Select(node => (node, _uses[node].Length == 0 ? Ticks.NoMax : Values[node]))
        );
        while (waiting.TryDequeue(out int node, out long known))
        {
            if (Values[node] > 2 * Limits.MaxConstant || !TryFindTime(node))
            {
                return list;
            }

            budget.Spend(20);
            if (Values[node] > known)
            {
                waiting.Enqueue(node, Values[node]);
                continue;
            }

            Place(node);
            order.Add(node);
        }

        return [.. order];
    }

    private void Start(ReadOnlySpan<int> list, long[] floors, int[]? modes)
    {
        floors.CopyTo(Values, 0);
        modes?.CopyTo(Modes, 0);
        _choosesModes = modes is null;
        Array.Clear(Causes);
        Array.Clear(_isPlaced);
        Array.ForEach(_timelines, timeline => timeline?.Clear());
        Array.ForEach(_profiles, profile => profile?.Clear());
        _lifted.Clear();
        _isPlaced[0] = true;
        for (int rank = 0; rank < list.Length; rank++)
        {
            _ranks[list[rank]] = rank;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsChosen(in Use use) =>
        Modes.Length == 0 || use.Activity is null || Modes[use.Activity.Start] == use.Mode;

    private void ChooseMode(int node, ActivityRows activity)
    {
        (long End, int Mode) best = (Ticks.NoMax, 0);
        for (int mode = 0; mode < activity.Durations.Length; mode++)
        {
            Modes[activity.Start] = mode;
            long start = FirstFree(node, Values[node]).Value;
            best =
                start != Ticks.NoMax && start + activity.Durations[mode] < best.End
                    ? (start + activity.Durations[mode], mode)
                    : best;
        }

        Modes[activity.Start] = best.Mode;
    }

    /// <summary>
    /// The first value from a given one on at which all of a node's tasks fit, or <see cref="Ticks.NoMax"/>.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private (long Value, int Blocker) FirstFree(int node, long value)
    {
        Use[] uses = _uses[node];
        int cause = 0;
        for (int index = 0, settled = 0; settled < uses.Length; index = index + 1 == uses.Length ? 0 : index + 1)
        {
            ref readonly Use use = ref uses[index];
            long wanted = value + use.Offset;
            (long start, int blocker) = IsChosen(use) ? FirstFree(use, wanted) : (wanted, 0);
            if (start == Ticks.NoMax)
            {
                return (Ticks.NoMax, 0);
            }

            (value, cause, settled) = start == wanted ? (value, cause, settled + 1) : (start - use.Offset, blocker, 1);
        }

        return (value, cause);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Start, int Blocker) FirstFree(in Use use, long from)
    {
        (Timeline? timeline, Profile? profile) = (_timelines[use.Machine], _profiles[use.Machine]);
        if (timeline is null || profile is null)
        {
            return timeline is null ? profile!.FirstFree(from, use)
                : use.Amount > 1 ? (Ticks.NoMax, 0)
                : timeline.FirstFree(from, use);
        }

        (long Start, int Blocker) queued = timeline.FirstFree(from, use);
        while (profile.FirstFree(queued.Start, use).Start is long open && open != queued.Start)
        {
            if (open == Ticks.NoMax)
            {
                return (open, 0);
            }

            queued = timeline.FirstFree(open, use);
        }

        return queued;
    }

    [MethodImpl(Compile.Hot)]
    private bool TryFindTime(int node)
    {
        while (true)
        {
            (long value, int blocker) = FirstFree(node, Values[node]);
            if (value == Ticks.NoMax)
            {
                return false;
            }

            Raise(node, value, blocker);
            if (!isMirrored && _demands.Clauses[node] is { } clauses && !TryMeet(clauses, node))
            {
                return false;
            }

            if (Values[node] == value)
            {
                return true;
            }
        }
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

    [MethodImpl(Compile.Hot)]
    private void Place(int node)
    {
        budget.Spend(15 + (2L * _after[node].Length));
        _isPlaced[node] = true;
        foreach (ref readonly Use use in _uses[node].AsSpan())
        {
            if (IsChosen(use))
            {
                long start = Values[node] + use.Offset;
                _timelines[use.Machine]?.Take(start, use, node);
                TakeFromProfile(use, start, use.Amount, node);
            }
        }

        foreach (Lag lag in _after[node])
        {
            Raise(lag.Node, Values[node] + lag.Length, node);
        }

        if (_demands.Starting[node] is ActivityRows starting)
        {
            Raise(_shop.Groups.NodeOf(starting.End), Values[node] + SpanOf(starting), node);
        }

        if (_demands.Ending[node] is ActivityRows ending && _isPlaced[_shop.Groups.NodeOf(ending.Start)])
        {
            Raise(_shop.Groups.NodeOf(ending.Start), Values[node] - SpanOf(ending), node);
        }
    }

    /// <summary>The time from the node of an activity's start to that of its end, in its present mode.</summary>
    private long SpanOf(ActivityRows activity) => _shop.Groups.OnNodes(activity.DurationRow(Modes[activity.Start])).Min;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeFromProfile(in Use use, long start, long amount, int node)
    {
        if (use.Duration > 0)
        {
            _profiles[use.Machine]?.Take(start, start + use.Duration, amount, node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(int node, long value, int cause)
    {
        if (value <= Values[node])
        {
            return;
        }

        if (_isPlaced[node])
        {
            Lift(node);
        }

        Values[node] = value;
        Causes[node] = cause;
    }

    private void Lift(int node)
    {
        _isPlaced[node] = false;
        _lifted.Enqueue(node, _ranks[node]);
        foreach (ref readonly Use use in _uses[node].AsSpan())
        {
            if (IsChosen(use))
            {
                _timelines[use.Machine]?.Release(Values[node] + use.Offset, use, node);
                TakeFromProfile(use, Values[node] + use.Offset, -use.Amount, node);
            }
        }
    }
}
