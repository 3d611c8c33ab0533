using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>From a time on, a resource has this much.</summary>
internal readonly record struct CapacityStep(long From, long Amount);

/// <summary>How much a resource has at each time. It never changes.</summary>
internal sealed class Capacity
{
    private readonly CapacityStep[] _steps;

    public Capacity(long amount)
        : this([new CapacityStep(Ticks.NoMin, amount)]) { }

    private Capacity(CapacityStep[] steps)
    {
        _steps = steps;
        foreach (CapacityStep step in steps)
        {
            Greatest = Math.Max(Greatest, step.Amount);
        }
    }

    public static Capacity One { get; } = new(1);

    /// <summary>
    /// In order of time. The first is from <see cref="Ticks.NoMin"/>, and each differs from the one before.
    /// </summary>
    public ReadOnlySpan<CapacityStep> Steps => _steps;

    public long Greatest { get; }

    public bool IsConstant => _steps.Length == 1;

    /// <summary>The index of the step that holds at a time.</summary>
    public int StepAt(long time)
    {
        int low = 0;
        int high = _steps.Length;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = _steps[middle].From <= time ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>When a step is over, or <see cref="Ticks.NoMax"/>.</summary>
    public long EndOf(int step) => step + 1 < _steps.Length ? _steps[step + 1].From : Ticks.NoMax;

    /// <summary>What is left once an amount is taken from one time up to another. That is never below 0.</summary>
    public Capacity Less(long from, long to, long amount)
    {
        Capacity left = this;
        for (int step = StepAt(from); from < to && step < _steps.Length && _steps[step].From < to; step++)
        {
            left = left.With(
                Math.Max(from, _steps[step].From),
                Math.Min(to, EndOf(step)),
                Math.Max(0, _steps[step].Amount - amount)
            );
        }

        return left;
    }

    /// <summary>The same, but for another amount from one time up to a later one. Either may be unbounded.</summary>
    public Capacity With(long from, long to, long amount)
    {
        ReadOnlySpan<CapacityStep> before = from == Ticks.NoMin ? [] : _steps.AsSpan(0, StepAt(from - 1) + 1);
        ReadOnlySpan<CapacityStep> after = to == Ticks.NoMax ? [] : _steps.AsSpan(StepAt(to));
        CapacityStep[] own = before is [.., var last] && last.Amount == amount ? [] : [new(from, amount)];
        CapacityStep[] resumed = after is [var first, ..] && first.Amount != amount ? [first with { From = to }] : [];
        return new([.. before, .. own, .. resumed, .. after.IsEmpty ? [] : after[1..]]);
    }
}
