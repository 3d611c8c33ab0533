using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>
/// One step of a tabu search. A block is a run of one machine's tasks on a longest path. Only a move that changes a
/// block's first or last task can shorten the path (Zhang, Li, Guan and Rao 2007), and each is rated by the longest
/// path through the tasks that it shifts (Balas and Vazacopoulos 1998). An order that a move undid is tabu for a while.
/// A task of the path may also go to any place on another of its machines (Mastrolilli and Gambardella 2000).
/// </summary>
internal sealed class CriticalMoves(QueueGraph graph, SplitMix random, Budget budget)
{
    /// <summary>Rating a move takes time for each task that it passes.</summary>
    private const int FarthestMove = 30;
    private const int ShortestTabu = 4;
    private const int LongestTabu = 10;
    private const int LongestMachineTabu = 30;

    /// <summary>Pairs of tasks share the slots by a hash. A clash only makes one more move tabu.</summary>
    private const int SlotBits = 14;

    private readonly long[] _tabuUntil = new long[1 << SlotBits];
    private readonly Entry[] _block = new Entry[graph.NodeCount];
    private readonly long[] _newHeads = new long[FarthestMove + 1];
    private long _step;
    private Move _bestAllowed;
    private Move _anyTabu;
    private int _tabuCount;
    private int _tieCount;

    /// <summary>By how much the longest path misses its deadline.</summary>
    [MethodImpl(Compile.Hot)]
    public long Lateness()
    {
        long lateness = long.MinValue;
        foreach (int node in graph.Starters)
        {
            lateness = Math.Max(lateness, graph.ReleaseOf(node) + graph.Tails[node]);
        }

        return lateness;
    }

    public void Forget() => _step += LongestMachineTabu;

    /// <summary>Makes the best move that is not tabu, or is rated below a record. Failing that, any.</summary>
    /// <returns>False if the path has no block.</returns>
    [MethodImpl(Compile.Hot)]
    public bool TryStep(long lateness, long record)
    {
        _step++;
        _bestAllowed = new Move(0, 0, IsForward: false, long.MaxValue);
        _anyTabu = _bestAllowed;
        _tabuCount = 0;
        budget.Spend(100 + graph.NodeCount + graph.Before.Count);
        RatePath(PickStarter(lateness), record);
        Move move = _bestAllowed.Task != 0 ? _bestAllowed : _anyTabu;
        if (move.Task != 0)
        {
            Make(move);
        }

        return move.Task != 0;
    }

    private static int SlotOf(int first, int second) =>
        (int)(((((uint)first * 40_503u) + (uint)second) * 2_654_435_761u) >> (32 - SlotBits));

    private bool IsChosenAmong(int count) => count == 1 || random.Between(1, count) == 1;

    [MethodImpl(Compile.Hot)]
    private int PickStarter(long lateness)
    {
        int chosen = 0;
        int count = 0;
        foreach (int node in graph.Starters)
        {
            if (graph.ReleaseOf(node) + graph.Tails[node] == lateness && IsChosenAmong(++count))
            {
                chosen = node;
            }
        }

        return chosen;
    }

    [MethodImpl(Compile.Hot)]
    private void RatePath(int node, long record)
    {
        long[] tails = graph.Tails;
        int length = 0;
        while (node != 0)
        {
            _block[length++] = new Entry(node, graph.Durations[node], graph.HeadByLags(node), graph.TailByLags(node));
            if (graph.Options[node].Length > 1)
            {
                RateOtherMachines(_block[length - 1], record);
            }

            int queued = graph.Next[node];
            int count = queued != 0 && tails[queued] + graph.Durations[node] == tails[node] ? 1 : 0;
            int next = count * queued;
            foreach (Lag lag in graph.After[node])
            {
                if (tails[lag.Node] + lag.Length == tails[node] && IsChosenAmong(++count))
                {
                    next = lag.Node;
                }
            }

            if (next != queued || next == 0)
            {
                RateBlock(length - 1, record);
                length = 0;
            }

            node = next;
        }
    }

    [MethodImpl(Compile.Hot)]
    private void RateBlock(int last, long record)
    {
        // A new first task helps only if it can start sooner, and a new last one only if its way on is shorter.
        long soonest = long.MaxValue;
        long shortest = long.MaxValue;
        for (int index = 0; index < last; index++)
        {
            soonest = Math.Min(soonest, graph.ReleaseOf(_block[index + 1].Node));
            shortest = Math.Min(shortest, _block[index].Tail - _block[index].Duration);
        }

        bool opensStart = last > 0 && soonest < graph.Heads[_block[0].Node];
        bool opensEnd =
            last > 0
            && (
                graph.Next[_block[last].Node] != 0
                || shortest < _block[last].Tail - _block[last].Duration
                || !opensStart
            );
        for (int distance = 1; distance <= Math.Min(last, FarthestMove); distance++)
        {
            if (opensStart || distance == last)
            {
                RateBothWays(0, distance, record);
            }

            if (opensEnd && distance < last)
            {
                RateBothWays(last - distance, last, record);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void RateBothWays(int first, int last, long record)
    {
        ReadOnlySpan<Entry> span = _block.AsSpan(first, last - first + 1);
        budget.Spend(10 + (4L * span.Length));
        if (MayFollow(span[0].Node, span[^1].Node))
        {
            Offer(span, isForward: true, record);
        }

        if (span.Length > 2 && MayPrecede(span[^1].Node, span[0].Node))
        {
            Offer(span, isForward: false, record);
        }
    }

    /// <summary>A path from one of the task's successors to the other would show in both heads and tails.</summary>
    [MethodImpl(Compile.Hot)]
    private bool MayFollow(int task, int other)
    {
        foreach (Lag lag in graph.After[task])
        {
            if (MayReach(lag.Node, other))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    private bool MayPrecede(int task, int other)
    {
        foreach (Lag lag in graph.Before[task])
        {
            if (MayReach(other, lag.Node))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayReach(int from, int to)
    {
        long duration = graph.Durations[from];
        return from == to
            || (graph.Heads[from] + duration <= graph.Heads[to] && graph.Tails[from] - duration >= graph.Tails[to]);
    }

    [MethodImpl(Compile.Hot)]
    private void Offer(ReadOnlySpan<Entry> span, bool isForward, long record)
    {
        int task = isForward ? span[0].Node : span[^1].Node;
        int past = isForward ? span[^1].Node : span[0].Node;
        var move = new Move(task, past, isForward, Rate(span, isForward));
        if (move.Rating > _bestAllowed.Rating)
        {
            return;
        }

        Consider(move, move.Rating >= record && IsTabu(task, isForward ? span[1..] : span[..^1], isForward));
    }

    [MethodImpl(Compile.Hot)]
    private void RateOtherMachines(in Entry entry, long record)
    {
        Option chosen = graph.ChosenOf(entry.Node);
        foreach (ref readonly Option option in graph.Options[entry.Node].AsSpan())
        {
            if (option.Machine < 0 || option.Machine == chosen.Machine)
            {
                continue;
            }

            Move move = BestPlace(entry with { Tail = entry.Tail + option.Stretch - chosen.Stretch }, option);
            if (move.Task != 0 && move.Rating <= _bestAllowed.Rating)
            {
                Consider(move, move.Rating >= record && _tabuUntil[SlotOf(entry.Node, ~option.Machine)] > _step);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private Move BestPlace(in Entry entry, in Option option)
    {
        var best = new Move(0, 0, IsForward: false, long.MaxValue);
        (long[] heads, long[] durations) = (graph.Heads, graph.Durations);
        int previous = 0;
        int next = graph.FirstOn(option.Machine);
        while (true)
        {
            budget.Spend(4);
            long head = LagTable.Larger(entry.Head, heads[previous] + durations[previous]);
            long rating = head + LagTable.Larger(entry.Tail, option.Duration + graph.Tails[next]);
            if (head + entry.Tail >= best.Rating)
            {
                return best;
            }

            // Behind a task that ends before this one can start, it loses nothing.
            bool isNeedlesslyEarly = next != 0 && heads[next] + durations[next] <= entry.Head;
            if (
                !isNeedlesslyEarly
                && rating < best.Rating
                && (previous == 0 || MayFollow(entry.Node, previous))
                && (next == 0 || MayPrecede(entry.Node, next))
            )
            {
                best = new Move(
                    entry.Node,
                    previous,
                    IsForward: true,
                    rating,
                    option.Mode,
                    next,
                    option.Stretch - graph.ChosenOf(entry.Node).Stretch
                );
            }

            if (next == 0)
            {
                return best;
            }

            (previous, next) = (next, graph.Next[next]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(in Move move, bool isTabu)
    {
        if (isTabu)
        {
            _anyTabu = IsChosenAmong(++_tabuCount) ? move : _anyTabu;
            return;
        }

        // Of equal moves, one to a quicker machine leaves more room for the rest.
        if (move.Rating == _bestAllowed.Rating && move.Stretch > _bestAllowed.Stretch)
        {
            return;
        }

        _tieCount = move.Rating < _bestAllowed.Rating || move.Stretch < _bestAllowed.Stretch ? 1 : _tieCount + 1;
        _bestAllowed = IsChosenAmong(_tieCount) ? move : _bestAllowed;
    }

    [MethodImpl(Compile.Hot)]
    private long Rate(ReadOnlySpan<Entry> span, bool isForward)
    {
        ref readonly Entry moved = ref span[isForward ? 0 : span.Length - 1];
        int ahead = graph.Previous[span[0].Node];
        long free = graph.Heads[ahead] + graph.Durations[ahead];
        for (int place = 0; place < span.Length; place++)
        {
            ref readonly Entry entry = ref At(span, isForward ? place + 1 : place - 1, moved);
            _newHeads[place] = LagTable.Larger(free, entry.Head);
            free = _newHeads[place] + entry.Duration;
        }

        long tail = graph.Tails[graph.Next[span[^1].Node]];
        long rating = QueueGraph.Far;
        for (int place = span.Length - 1; place >= 0; place--)
        {
            ref readonly Entry entry = ref At(span, isForward ? place + 1 : place - 1, moved);
            tail = LagTable.Larger(tail + entry.Duration, entry.Tail);
            rating = LagTable.Larger(rating, _newHeads[place] + tail);
        }

        return rating;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref readonly Entry At(ReadOnlySpan<Entry> span, int index, in Entry beyond) =>
        ref (uint)index < (uint)span.Length ? ref span[index] : ref beyond;

    [MethodImpl(Compile.Hot)]
    private bool IsTabu(int task, ReadOnlySpan<Entry> passed, bool isForward)
    {
        foreach (ref readonly Entry other in passed)
        {
            if (_tabuUntil[isForward ? SlotOf(other.Node, task) : SlotOf(task, other.Node)] > _step)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Compile.Hot)]
    private void Make(Move move)
    {
        if (move.Mode >= 0)
        {
            _tabuUntil[SlotOf(move.Task, ~graph.ChosenOf(move.Task).Machine)] =
                _step + random.Between(LongestTabu, LongestMachineTabu);
            graph.Reassign(move.Task, graph.Options[move.Task][move.Mode], move.Past, move.Next);
            return;
        }

        long until = _step + random.Between(ShortestTabu, LongestTabu);
        int[] onwards = move.IsForward ? graph.Next : graph.Previous;
        int passed = move.Task;
        while (passed != move.Past)
        {
            passed = onwards[passed];
            _tabuUntil[move.IsForward ? SlotOf(move.Task, passed) : SlotOf(passed, move.Task)] = until;
        }

        if (!graph.TryMove(move.Task, move.Past))
        {
            _tabuUntil[move.IsForward ? SlotOf(move.Past, move.Task) : SlotOf(move.Task, move.Past)] = until;
        }
    }

    /// <summary>A task of a block, with the head and tail that its lags alone give it.</summary>
    private readonly record struct Entry(int Node, long Duration, long Head, long Tail);

    /// <summary>
    /// With a mode, the task goes to that mode's machine, between the one that it passes and the next.
    /// </summary>
    private readonly record struct Move(
        int Task,
        int Past,
        bool IsForward,
        long Rating,
        int Mode = -1,
        int Next = 0,
        long Stretch = 0
    );
}
