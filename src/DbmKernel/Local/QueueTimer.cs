using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>A node of a short queue: its window, and its cost as in <see cref="NodeCosts"/>.</summary>
internal sealed record QueueEntry(long Earliest, long Latest, long Slope, Hinge[] Hinges);

/// <summary>
/// The cheapest times for a queue. Less the gaps before it, each time must be at least the one before, so this is a
/// monotone regression. Going forwards, it keeps the hinges of the least cost as a function of the last time. Where a
/// gap spans several tasks, the last of them bears all of it.
/// </summary>
/// <param name="entries">The nodes, whose times are small enough for a double to rank their costs.</param>
/// <param name="gaps">The least time from each node to each other, row by row.</param>
/// <param name="precedences">Pairs of nodes that must keep their order.</param>
/// <param name="isBetweenNeighbours">Whether a gap counts only from the node just before.</param>
internal sealed class QueueTimer(
    QueueEntry[] entries,
    long[] gaps,
    (int First, int Second)[] precedences,
    bool isBetweenNeighbours
)
{
    private readonly long _longestGap = isBetweenNeighbours ? 0 : gaps.Max();
    private readonly long[] _offsets = new long[entries.Length];
    private readonly Hinge[] _hinges = new Hinge[entries.Sum(entry => entry.Hinges.Length + 2)];
    private int _hingeCount;

    /// <summary>By place in the queue.</summary>
    public long[] Times { get; } = new long[entries.Length];

    /// <summary>Sets the times, and gives their cost. That is infinite if the windows do not allow the queue.</summary>
    [MethodImpl(Compile.Hot)]
    public double Time(int[] queue)
    {
        foreach ((int first, int second) in precedences)
        {
            if (Array.IndexOf(queue, first) > Array.IndexOf(queue, second))
            {
                return double.PositiveInfinity;
            }
        }

        _hingeCount = 0;
        long floor = long.MinValue;
        for (int place = 0; place < queue.Length; place++)
        {
            QueueEntry entry = entries[queue[place]];
            long offset = OffsetAt(queue, place);
            long ceiling = entry.Latest - offset;
            floor = Math.Max(floor, entry.Earliest - offset);
            if (floor > ceiling)
            {
                return double.PositiveInfinity;
            }

            foreach (Hinge hinge in entry.Hinges)
            {
                Push(hinge.Time - offset, hinge.Price);
            }

            Flatten(ceiling, entry.Slope);
            Times[place] = _hingeCount == 0 ? floor : Math.Max(floor, _hinges[_hingeCount - 1].Time);
        }

        long later = long.MaxValue;
        for (int place = queue.Length - 1; place >= 0; place--)
        {
            later = Math.Min(later, Times[place]);
            Times[place] = later + _offsets[place];
        }

        return CostOf(queue, Times);
    }

    [MethodImpl(Compile.Hot)]
    public double CostOf(int[] queue, long[] times)
    {
        double cost = 0;
        for (int place = 0; place < queue.Length; place++)
        {
            QueueEntry entry = entries[queue[place]];
            cost += (double)entry.Slope * times[place];
            foreach (Hinge hinge in entry.Hinges)
            {
                cost += (double)hinge.Price * LagTable.Larger(0, hinge.Time - times[place]);
            }
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long OffsetAt(int[] queue, int place)
    {
        long offset = 0;
        for (
            int earlier = place - 1;
            earlier >= 0 && (earlier == place - 1 || _offsets[earlier] + _longestGap > offset);
            earlier--
        )
        {
            offset = LagTable.Larger(offset, _offsets[earlier] + gaps[(queue[earlier] * queue.Length) + queue[place]]);
        }

        _offsets[place] = offset;
        return offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(long time, long price)
    {
        int index = _hingeCount++;
        while (index > 0 && _hinges[index - 1].Time > time)
        {
            _hinges[index] = _hinges[index - 1];
            index--;
        }

        _hinges[index] = new Hinge(time, price);
    }

    /// <summary>Adds a slope, and levels the function from its least point below a ceiling on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flatten(long ceiling, long slope)
    {
        while (_hingeCount > 0 && (_hinges[_hingeCount - 1].Time > ceiling || _hinges[_hingeCount - 1].Price <= slope))
        {
            slope -= _hinges[--_hingeCount].Price;
        }

        if (slope < 0)
        {
            Push(ceiling, -slope);
        }
        else if (_hingeCount > 0)
        {
            Hinge last = _hinges[_hingeCount - 1];
            _hinges[_hingeCount - 1] = last with { Price = last.Price - slope };
        }
    }
}
