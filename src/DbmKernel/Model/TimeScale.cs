using System.Globalization;
using System.Numerics;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// Converts durations, instants and decimals to ticks and back. It never rounds: a value between two ticks is refused.
/// </summary>
public sealed class TimeScale
{
    private static readonly BigInteger DecimalUnit = BigInteger.Pow(10, 28);

    /// <summary>Makes a scale on which a tick lasts <paramref name="step"/>, and decimals count seconds.</summary>
    /// <param name="step">The length of a tick.</param>
    /// <param name="epoch">The instant of tick 0; by default the Unix epoch.</param>
    public TimeScale(TimeSpan step, DateTimeOffset? epoch = null)
        : this(SecondsOf(step)) => Epoch = epoch ?? DateTimeOffset.UnixEpoch;

    /// <summary>
    /// Makes a scale on which a tick is worth <paramref name="step"/>, which counts seconds where times are converted.
    /// </summary>
    public TimeScale(decimal step)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(step);
        Step = step;
    }

    /// <summary>What one tick is worth.</summary>
    public decimal Step { get; }

    /// <summary>The instant of tick 0. Instants come back with its offset.</summary>
    public DateTimeOffset Epoch { get; } = DateTimeOffset.UnixEpoch;

    /// <summary>Converts a decimal to ticks.</summary>
    /// <exception cref="ArgumentException">The value is not a whole number of steps.</exception>
    /// <exception cref="OverflowException">The result lies beyond <see cref="Limits.MaxValue"/>.</exception>
    public long ToTicks(decimal value)
    {
        (BigInteger ticks, BigInteger rest) = BigInteger.DivRem(Exact(value), Exact(Step));
        if (!rest.IsZero)
        {
            throw new ArgumentException(
                string.Create(CultureInfo.InvariantCulture, $"{value} is not a whole number of steps of {Step}."),
                nameof(value)
            );
        }

        return Ticks.Result((Int128)ticks);
    }

    /// <summary>Converts a duration to ticks, as <see cref="ToTicks(decimal)"/> does its seconds.</summary>
    public long ToTicks(TimeSpan value) => ToTicks(SecondsOf(value));

    /// <summary>
    /// Converts an instant to ticks since <see cref="Epoch"/>, as <see cref="ToTicks(decimal)"/> does its seconds.
    /// </summary>
    public long ToTicks(DateTimeOffset value) => ToTicks(value - Epoch);

    /// <summary>Converts ticks to a decimal.</summary>
    /// <exception cref="OverflowException">A decimal cannot hold the result exactly.</exception>
    public decimal ToDecimal(long ticks)
    {
        decimal value = ticks * Step;
        if (Exact(value) != ticks * Exact(Step))
        {
            throw new OverflowException("A decimal cannot hold the result exactly.");
        }

        return value;
    }

    /// <summary>Converts ticks to a duration.</summary>
    /// <exception cref="OverflowException">A <see cref="TimeSpan"/> cannot hold the result exactly.</exception>
    public TimeSpan ToTimeSpan(long ticks)
    {
        (BigInteger units, BigInteger rest) = BigInteger.DivRem(
            ticks * Exact(Step) * TimeSpan.TicksPerSecond,
            DecimalUnit
        );
        if (!rest.IsZero)
        {
            throw new OverflowException("A TimeSpan cannot hold the result exactly.");
        }

        return new TimeSpan((long)units);
    }

    /// <summary>Converts ticks to an instant.</summary>
    /// <exception cref="OverflowException">A <see cref="DateTimeOffset"/> cannot hold the result exactly.</exception>
    public DateTimeOffset ToDateTimeOffset(long ticks)
    {
        TimeSpan span = ToTimeSpan(ticks);
        try
        {
            return Epoch + span;
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw new OverflowException("The instant lies outside the years 1 to 9999.", error);
        }
    }

    private static decimal SecondsOf(TimeSpan span) => (decimal)span.Ticks / TimeSpan.TicksPerSecond;

    /// <summary>The value in units of 10^-28, since decimal arithmetic itself rounds in silence.</summary>
    private static BigInteger Exact(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        var digits = new BigInteger(new decimal(bits[0], bits[1], bits[2], value < 0, 0));
        return digits * BigInteger.Pow(10, 28 - value.Scale);
    }
}
