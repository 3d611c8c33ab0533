using System.Globalization;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// The rule by which a forward pass picks each variable's value from the interval that the earlier picks leave it.
/// </summary>
public sealed class Choice
{
    private readonly Func<Variable, Window, long> _rule;

    private Choice(Func<Variable, Window, long> rule, long[]? preferred = null)
    {
        _rule = rule;
        Preferred = preferred;
    }

    /// <summary>The low end; where there is none, the value nearest to 0.</summary>
    public static Choice Earliest { get; } = new(static (_, interval) => interval.Min ?? interval.Clamp(0));

    /// <summary>The high end; where there is none, the value nearest to 0.</summary>
    public static Choice Latest { get; } = new(static (_, interval) => interval.Max ?? interval.Clamp(0));

    /// <summary>The midpoint, or the tick below it. With one end, that end; with none, 0.</summary>
    public static Choice Middle { get; } =
        new(
            static (_, interval) =>
                interval is { Min: long min, Max: long max }
                    ? (long)(((Int128)min + max) >> 1)
                    : interval.Min ?? interval.Max ?? 0
        );

    /// <summary>The values that the rule indexes by variable, if it does.</summary>
    internal long[]? Preferred { get; }

    /// <summary>
    /// A seeded random value. Each value of an interval is equally likely, but each whole solution is not. The choice
    /// carries its stream on from call to call, so give each thread its own.
    /// </summary>
    /// <param name="seed">Fixes the stream, on every platform.</param>
    /// <param name="reach">
    /// Where an interval lacks an end, how far to go from its other end, or from 0 if it has none.
    /// </param>
    public static Choice Random(long seed, long reach = 100)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(reach);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(reach, Limits.MaxConstant);
        var random = new SplitMix(seed);
        return new(
            (_, interval) =>
            {
                long low = interval.Min ?? checked((interval.Max ?? 0) - reach);
                long high = interval.Max ?? checked((interval.Min ?? 0) + reach);
                return random.Between(low, high);
            }
        );
    }

    /// <summary>The value nearest to a preferred one. Variables that are picked earlier get their way first.</summary>
    /// <param name="preferred">One value for each variable, by <see cref="Variable.Index"/>. They are copied.</param>
    public static Choice Nearest(ReadOnlySpan<long> preferred)
    {
        long[] values = preferred.ToArray();
        return new((variable, interval) => interval.Clamp(values[variable.Index]), values);
    }

    /// <summary>
    /// The caller's own rule. A value outside the interval makes the pass throw an
    /// <see cref="InvalidOperationException"/>.
    /// </summary>
    public static Choice By(Func<Variable, Window, long> rule)
    {
        ArgumentNullException.ThrowIfNull(rule);
        return new(rule);
    }

    internal long Pick(Variable variable, Window interval)
    {
        long value = _rule(variable, interval);
        if (!interval.Contains(value))
        {
            throw new InvalidOperationException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The rule chose {value} for '{variable}', outside {interval}."
                )
            );
        }

        return value;
    }
}
