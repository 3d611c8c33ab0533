using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Keeps a machine's tasks apart. Booleans on pairs do that, and it adds one for each pair that overlaps in a
/// candidate. Its own propagation finds tasks whose durations add up to more than the time from their earliest start to
/// their latest end, which the pairs would show only after exponentially many orders.
/// </summary>
internal sealed class NoOverlapPropagator(Engine engine, Machine machine, Budget budget) : IPropagator
{
    /// <summary>The check takes quadratic time, so on a longer queue it runs at the root only.</summary>
    private const int MostTasksAlwaysChecked = 120;
    private const int NewPairsPerTask = 3;

    private readonly Trail _trail = engine.Trail;
    private readonly Interval[] _tasks = machine.Tasks;

    /// <summary>In order of latest end.</summary>
    private readonly Slot[] _slots = [.. machine.Tasks.Select((task, index) => new Slot(index, task.Duration, 0, 0))];
    private readonly List<int> _overloading = [];
    private long _nextRootCheck;

    public IEnumerable<int> WakingSides => Interval.SidesOf(_tasks);

    [MethodImpl(Compile.Hot)]
    public bool Propagate()
    {
        if (_tasks.Length > MostTasksAlwaysChecked && (_trail.Level > 0 || budget.Spent < _nextRootCheck))
        {
            return true;
        }

        long before = budget.Spent;
        Refresh();
        long tried = Ticks.NoMin;
        foreach (Slot first in _slots)
        {
            if (
                first.EarliestStart != Ticks.NoMin
                && first.EarliestStart != tried
                && IsOverloadedFrom(tried = first.EarliestStart)
            )
            {
                return false;
            }
        }

        _nextRootCheck = budget.Spent + (4 * (budget.Spent - before));
        return true;
    }

    public void Explain(Literal literal, int data, int moment, List<Literal> reasons) =>
        throw new InvalidOperationException("It sets no literal.");

    public bool Accepts(long[] values)
    {
        budget.Spend(40L * _tasks.Length);
        int[] queue = Interval.Queue(_tasks, _trail, values);
        bool isFree = true;
        for (int place = 0; place < queue.Length; place++)
        {
            int one = queue[place];
            long reach = _tasks[one].StartAt(values) + _tasks[one].Duration + machine.LongestGap;
            for (int next = place + 1, added = 0; next < queue.Length && added < NewPairsPerTask; next++)
            {
                int other = queue[next];
                if (_tasks[other].StartAt(values) >= reach)
                {
                    break;
                }

                if (!Precedes(one, other, values) && !Precedes(other, one, values))
                {
                    budget.Spend(100);
                    machine.Separate(engine.Orders, one, other, urgency: 1 - ((double)place / queue.Length));
                    (added, isFree) = (added + 1, false);
                }
            }
        }

        return isFree;
    }

    private bool Precedes(int first, int second, long[] values) =>
        _tasks[first].StartAt(values) + _tasks[first].Duration + machine.GapOf(first, second)
        <= _tasks[second].StartAt(values);

    /// <summary>A task that may not take place gets no window, and so counts in no sum.</summary>
    [MethodImpl(Compile.Hot)]
    private void Refresh()
    {
        Slot[] slots = _slots;
        for (int index = 0; index < slots.Length; index++)
        {
            ref readonly Interval task = ref _tasks[slots[index].Index];
            bool isPresent = _trail.IsTrue(task.Presence);
            var slot = new Slot(
                slots[index].Index,
                task.Duration,
                isPresent ? task.EarliestStart(_trail) : Ticks.NoMin,
                isPresent ? task.LatestEnd(_trail) : Ticks.NoMax
            );
            int place = index;
            while (place > 0 && slots[place - 1].LatestEnd > slot.LatestEnd)
            {
                slots[place] = slots[place - 1];
                place--;
            }

            budget.Spend(3 + index - place);
            slots[place] = slot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOverloadedFrom(long start)
    {
        Slot[] slots = _slots;
        long end = start;
        int last = 0;
        for (; last < slots.Length && slots[last].LatestEnd != Ticks.NoMax; last++)
        {
            ref readonly Slot slot = ref slots[last];
            end += slot.EarliestStart >= start ? slot.Duration : 0;
            if (end > slot.LatestEnd && slot.EarliestStart >= start)
            {
                Fail(slots.AsSpan(0, last + 1), start, end);
                return true;
            }
        }

        budget.Spend(last / 2);
        return false;
    }

    /// <summary>The tasks from a start on cannot all be over before the sum of their durations is.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Fail(ReadOnlySpan<Slot> slots, long start, long end)
    {
        List<Literal> conflict = _trail.Fail();
        _overloading.Clear();
        foreach (Slot slot in slots)
        {
            if (slot.EarliestStart >= start)
            {
                Interval task = _tasks[slot.Index];
                conflict.AddRange(task.Presence, task.StartsFrom(start), task.StartsBy(end - 1 - task.Duration));
                _overloading.Add(slot.Index);
            }
        }

        machine.Blame(_overloading);
    }

    private readonly record struct Slot(int Index, long Duration, long EarliestStart, long LatestEnd);
}
