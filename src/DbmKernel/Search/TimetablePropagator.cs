using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Time-table propagation for a resource with a capacity (Schutt, Feydy, Stuckey and Wallace 2011). A task whose latest
/// start is before its earliest end is sure to run between the two. Those compulsory parts add up to a profile, and no
/// task can cover a stretch that has too little left for it. Every task's variable must have both bounds.
/// </summary>
internal sealed class TimetablePropagator : IPropagator
{
    private readonly Engine _engine;
    private readonly Trail _trail;
    private readonly Capacity _capacity;
    private readonly Budget _budget;
    private readonly int _number;

    /// <summary>Largest amount first, which makes for short explanations.</summary>
    private readonly Interval[] _tasks;

    /// <summary>By task: its compulsory part in the profile. An empty one is none.</summary>
    private readonly (long From, long To)[] _parts;

    /// <summary>
    /// The profile: when each stretch starts, and what is free in it. The last time is <see cref="Ticks.NoMax"/>.
    /// </summary>
    private readonly long[] _times;
    private readonly long[] _free;
    private readonly List<Push> _pushes = [];
    private int _stretchCount;

    public TimetablePropagator(Engine engine, Interval[] tasks, Capacity capacity, Budget budget)
    {
        _engine = engine;
        _trail = engine.Trail;
        _capacity = capacity;
        _budget = budget;
        _number = _trail.Register(this);
        _tasks = [.. tasks.OrderByDescending(task => task.Amount)];
        _parts = new (long, long)[tasks.Length];
        _times = new long[(2 * tasks.Length) + capacity.Steps.Length + 1];
        _free = new long[_times.Length];
    }

    public IEnumerable<int> WakingSides => Interval.SidesOf(_tasks);

    /// <summary>Whether candidates are the lower bounds, so that fixing a start there resolves an overload.</summary>
    public bool SeesEarliestValues { get; init; }

    [MethodImpl(Compile.Hot)]
    public bool Propagate()
    {
        for (int index = 0; index < _tasks.Length; index++)
        {
            ref readonly Interval task = ref _tasks[index];
            long from = _trail.Upper(task.Variable) + task.Offset;
            _parts[index] = _trail.IsTrue(task.Presence)
                ? (from, _trail.Lower(task.Variable) + task.Offset + task.Duration)
                : default;
        }

        int tightest = BuildProfile();
        if (_free[tightest] < 0)
        {
            long time = _times[tightest] + ((_times[tightest + 1] - _times[tightest] - 1) / 2);
            AddCover(time, time, -1, _trail.Count, _trail.Fail());
            return false;
        }

        for (int index = 0; index < _tasks.Length && _tasks[index].Amount > _free[tightest]; index++)
        {
            if (!_trail.IsFalse(_tasks[index].Presence) && !TryNarrow(index))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    public void Explain(Literal literal, int data, int moment, List<Literal> reasons)
    {
        (int index, long first, long last, _) = _pushes[data];
        ref readonly Interval task = ref _tasks[index];
        _trail.Blame(task.Row);
        if (literal.Variable != task.Variable)
        {
            reasons.AddRange(task.StartsFrom(first + 1 - task.Duration), task.StartsBy(last));
        }
        else if ((literal.Side & 1) == 1)
        {
            // A smaller push needs only the start of the stretch.
            last = Math.Max(first, task.Offset - literal.Bound - 1);
            reasons.AddRange(task.Presence, task.StartsFrom(first + 1 - task.Duration));
        }
        else
        {
            first = Math.Min(last, literal.Bound + task.Offset + task.Duration);
            reasons.AddRange(task.Presence, task.StartsBy(last));
        }

        AddCover(first, last, index, moment, reasons);
    }

    public void Backtrack()
    {
        while (_pushes is [.., var last] && last.Moment >= _trail.Count)
        {
            _pushes.RemoveAt(_pushes.Count - 1);
        }
    }

    public bool Accepts(long[] values)
    {
        for (int index = 0; index < _tasks.Length; index++)
        {
            long start = _tasks[index].StartAt(values);
            _parts[index] = _trail.IsTrue(_tasks[index].Presence) ? (start, start + _tasks[index].Duration) : default;
        }

        BuildProfile();
        int overloaded = Array.FindIndex(_free, 0, _stretchCount, free => free < 0);
        if (overloaded < 0)
        {
            return true;
        }

        long time = _times[overloaded];
        Interval[] running = [.. _tasks.Where((_, index) => _parts[index].From <= time && time < _parts[index].To)];
        if (SeesEarliestValues)
        {
            // The profile of compulsory parts fits, so one of these could still start after this time.
            Interval urgent = running
                .Where(task => !_trail.IsTrue(task.StartsBy(time)))
                .MinBy(task => task.LatestEnd(_trail));
            _trail.Decide(urgent.StartsBy(urgent.StartAt(values)));
        }
        else
        {
            Forbid(running, _capacity.StepAt(time));
        }

        return false;
    }

    /// <summary>
    /// Intervals that meet in pairs all share a point. So two of these are in order, or one is outside the step.
    /// </summary>
    private void Forbid(Interval[] running, int step)
    {
        long free = _capacity.Steps[step].Amount;
        Interval[] tasks = [.. running.TakeWhile(task => (free -= task.Amount) + task.Amount >= 0)];
        _budget.Spend(50L * tasks.Length * tasks.Length);
        List<Edge> ways =
        [
            .. tasks
                .Index()
                .SelectMany(
                    one => tasks.Where((_, index) => index != one.Index),
                    (one, other) => one.Item.Before(other)
                ),
        ];
        (long from, long to) = (_capacity.Steps[step].From, _capacity.EndOf(step));
        ways.AddRange(
            tasks.Where(_ => from != Ticks.NoMin).Select(task => task.Before(task with { Variable = 0, Offset = from }))
        );
        ways.AddRange(
            tasks.Where(_ => to != Ticks.NoMax).Select(task => new Interval(0, to, 0, 0, Literal.True, -1).Before(task))
        );
        IEnumerable<Literal> literals = ways.Select(way => _engine.Orders.Implying(way))
            .Concat(tasks.Select(task => !task.Presence));
        _engine.Clauses.Add([.. literals.Distinct()], Array.ConvertAll(tasks, task => task.Row));
    }

    /// <summary>Sums the parts, and gives the stretch with least free.</summary>
    [MethodImpl(Compile.Hot)]
    private int BuildProfile()
    {
        (long[] times, long[] free) = (_times, _free);
        int count = 0;
        long before = 0;
        foreach ((long from, long amount) in _capacity.Steps)
        {
            (times[count], free[count++], before) = (from, amount - before, amount);
        }

        for (int index = 0; index < _parts.Length; index++)
        {
            if (_parts[index].From < _parts[index].To)
            {
                (times[count], free[count++]) = (_parts[index].From, -_tasks[index].Amount);
                (times[count], free[count++]) = (_parts[index].To, _tasks[index].Amount);
            }
        }

        _budget.Spend(10 + _parts.Length + (5L * count));
        times.AsSpan(0, count).Sort(free.AsSpan(0, count));
        int last = 0;
        int tightest = 0;
        for (int next = 1; next <= count; next++)
        {
            if (next < count && times[next] == times[last])
            {
                free[last] = checked(free[last] + free[next]);
                continue;
            }

            tightest = free[last] < free[tightest] ? last : tightest;
            last++;
            (times[last], free[last]) =
                next < count ? (times[next], checked(free[last - 1] + free[next])) : (Ticks.NoMax, 0);
        }

        _stretchCount = last;
        return tightest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StretchAt(long time)
    {
        int low = 0;
        for (int width = _stretchCount; width > 1; width -= width / 2)
        {
            low += _times[low + (width / 2)] <= time ? width / 2 : 0;
        }

        return low;
    }

    /// <summary>A stretch inside a task's own compulsory part has counted it already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Blocks(int stretch, int task) =>
        _free[stretch] < _tasks[task].Amount
        && !(_parts[task].From <= _times[stretch] && _times[stretch] < _parts[task].To);

    [MethodImpl(Compile.Hot)]
    private bool TryNarrow(int index)
    {
        ref readonly Interval task = ref _tasks[index];
        long earliest = task.EarliestStart(_trail);
        long latestEnd = task.LatestEnd(_trail);
        if (!_trail.IsTrue(task.Presence))
        {
            return TryRuleOut(index, latestEnd - task.Duration, earliest + task.Duration);
        }

        if (earliest + task.Duration == latestEnd)
        {
            return true;
        }

        _budget.Spend(12);
        for (int stretch = StretchAt(earliest); _times[stretch] < earliest + task.Duration; stretch++)
        {
            if (Blocks(stretch, index))
            {
                long end = Math.Min(_times[stretch + 1], latestEnd);
                if (!TryPush(task.StartsFrom(end), index, Math.Min(earliest + task.Duration, end) - 1, end - 1))
                {
                    return false;
                }

                earliest = end;
            }
        }

        for (
            int stretch = StretchAt(latestEnd - 1);
            stretch >= 0 && _times[stretch + 1] > latestEnd - task.Duration;
            stretch--
        )
        {
            if (Blocks(stretch, index))
            {
                long start = Math.Max(_times[stretch], earliest);
                if (
                    !TryPush(
                        task.StartsBy(start - task.Duration),
                        index,
                        start,
                        Math.Max(latestEnd - task.Duration, start)
                    )
                )
                {
                    return false;
                }

                latestEnd = start;
            }
        }

        return true;
    }

    /// <summary>A task is absent if its compulsory part would not fit.</summary>
    private bool TryRuleOut(int index, long from, long to)
    {
        for (int stretch = StretchAt(from); from < to && _times[stretch] < to; stretch++)
        {
            if (Blocks(stretch, index))
            {
                long time = Math.Max(from, _times[stretch]);
                return TryPush(!_tasks[index].Presence, index, time, time);
            }
        }

        return true;
    }

    private bool TryPush(Literal literal, int task, long first, long last)
    {
        _pushes.Add(new Push(task, first, last, _trail.Count));
        return _trail.TrySet(literal, new Reason(_number, _pushes.Count - 1));
    }

    /// <summary>
    /// Adds tasks that were sure to run from one tick to another, and left too little for one more, or less than
    /// nothing.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void AddCover(long first, long last, int pushed, int moment, List<Literal> reasons)
    {
        long free = _capacity.Steps[_capacity.StepAt(first)].Amount - (pushed < 0 ? 0 : _tasks[pushed].Amount);
        _budget.Spend(2L * _tasks.Length);
        for (int index = 0; free >= 0; index++)
        {
            ref readonly Interval task = ref _tasks[index];
            Literal started = task.StartsBy(first);
            Literal unfinished = task.StartsFrom(last + 1 - task.Duration);
            if (
                index != pushed
                && HeldAt(started, moment)
                && HeldAt(unfinished, moment)
                && HeldAt(task.Presence, moment)
            )
            {
                reasons.AddRange(started, unfinished, task.Presence);
                _trail.Blame(task.Row);
                free -= task.Amount;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HeldAt(Literal literal, int moment) => _trail.IsTrue(literal) && _trail.ChangeBehind(literal) < moment;

    /// <summary>
    /// A task that was kept off the ticks from one to another, and the length of the trail at that time.
    /// </summary>
    private readonly record struct Push(int Task, long First, long Last, int Moment);
}
