using System.Globalization;
using System.Numerics;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// Converts durations, instants and decimals to ticks and back. A value between two ticks is refused, unless the caller
/// says which way to round.
/// </summary>
public sealed class TimeScale
{
    private static readonly BigInteger DecimalUnit = BigInteger.Pow(10, 28);

    /// <summary>The step in the ticks of a <see cref="TimeSpan"/>, or 0 if it is not a whole number of them.</summary>
    private readonly long _spanTicks;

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
        (BigInteger spanTicks, BigInteger rest) = BigInteger.DivRem(Exact(step) * TimeSpan.TicksPerSecond, DecimalUnit);
        _spanTicks = rest.IsZero && spanTicks <= long.MaxValue ? (long)spanTicks : 0;
    }

    /// <summary>What one tick is worth.</summary>
    public decimal Step { get; }

    /// <summary>The instant of tick 0. Instants come back with its offset.</summary>
    public DateTimeOffset Epoch { get; } = DateTimeOffset.UnixEpoch;

    /// <summary>Converts a decimal to ticks.</summary>
    /// <exception cref="ArgumentException">The value is not a whole number of steps.</exception>
    /// <exception cref="OverflowException">The result lies beyond <see cref="Limits.MaxValue"/>.</exception>
    public long ToTicks(decimal value) => Whole(Divide(value), value);

    /// <summary>Converts a duration to ticks, as <see cref="ToTicks(decimal)"/> does its seconds.</summary>
    public long ToTicks(TimeSpan value)
    {
        (long ticks, int restSign) = Divide(value);
        return restSign == 0 ? Ticks.Result(ticks) : Whole((ticks, restSign), SecondsOf(value));
    }

    /// <summary>
    /// Converts an instant to ticks since <see cref="Epoch"/>, as <see cref="ToTicks(decimal)"/> does its seconds.
    /// </summary>
    public long ToTicks(DateTimeOffset value) => ToTicks(value - Epoch);

    /// <summary>Converts a decimal to the tick at it, or the next one in a direction.</summary>
    /// <exception cref="OverflowException">The result lies beyond <see cref="Limits.MaxValue"/>.</exception>
    public long ToTicks(decimal value, Rounding rounding) => Rounded(Divide(value), rounding);

    /// <inheritdoc cref="ToTicks(decimal, Rounding)"/>
    public long ToTicks(TimeSpan value, Rounding rounding) => Rounded(Divide(value), rounding);

    /// <summary>
    /// Converts an instant, such as a reading of the clock, to the tick at it or the next one in a direction.
    /// </summary>
    /// <exception cref="OverflowException">The result lies beyond <see cref="Limits.MaxValue"/>.</exception>
    public long ToTicks(DateTimeOffset value, Rounding rounding) => ToTicks(value - Epoch, rounding);

    /// <summary>Converts ticks to a decimal.</summary>
    /// <exception cref="OverflowException">A decimal cannot hold the result exactly.</exception>
    public decimal ToDecimal(long ticks)
    {
        decimal value = ticks * Step;
        // A product that had to be rounded has lost places.
        if (value.Scale != Step.Scale && Exact(value) != ticks * Exact(Step))
        {
            throw new OverflowException("A decimal cannot hold the result exactly.");
        }

        return value;
    }

    /// <summary>Converts ticks to a duration.</summary>
    /// <exception cref="OverflowException">A <see cref="TimeSpan"/> cannot hold the result exactly.</exception>
    public TimeSpan ToTimeSpan(long ticks)
    {
        if (_spanTicks != 0)
        {
            return new TimeSpan(checked(ticks * _spanTicks));
        }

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

    private static long Rounded((long Ticks, int RestSign) quotient, Rounding rounding) =>
        rounding switch
        {
            Rounding.Down => Ticks.Result(quotient.Ticks + Math.Min(quotient.RestSign, 0)),
            Rounding.Up => Ticks.Result(quotient.Ticks + Math.Max(quotient.RestSign, 0)),
            _ => throw new ArgumentOutOfRangeException(nameof(rounding), rounding, "There is no such rounding."),
        };

    /// <summary>A decimal's digits as a whole number, if that fits 64 bits.</summary>
    private static long? DigitsOf(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        long digits = ((long)bits[1] << 32) | (uint)bits[0];
        if (bits[2] != 0 || digits < 0)
        {
            return null;
        }

        return decimal.IsNegative(value) ? -digits : digits;
    }

    private static long? Shifted(long? digits, int places)
    {
        for (; places > 0; places--)
        {
            digits = Math.Abs(digits ?? long.MaxValue) <= long.MaxValue / 10 ? digits * 10 : null;
        }

        return digits;
    }

    private static (long Ticks, int RestSign) Divide(long above, long below)
    {
        (long ticks, long rest) = Math.DivRem(above, below);
        return (ticks, Math.Sign(rest));
    }

    /// <summary>The quotient towards 0, and the sign of what is left.</summary>
    private (long Ticks, int RestSign) Divide(TimeSpan value) =>
        _spanTicks != 0 ? Divide(value.Ticks, _spanTicks) : Divide(SecondsOf(value));

    private (long Ticks, int RestSign) Divide(decimal value)
    {
        int places = Step.Scale - value.Scale;
        if (Shifted(DigitsOf(value), places) is long above && Shifted(DigitsOf(Step), -places) is long below)
        {
            return Divide(above, below);
        }

        // Out of range, it stays so, with room to be rounded.
        (BigInteger ticks, BigInteger rest) = BigInteger.DivRem(Exact(value), Exact(Step));
        return ((long)BigInteger.Clamp(ticks, long.MinValue + 1, long.MaxValue - 1), rest.Sign);
    }

    private long Whole((long Ticks, int RestSign) quotient, decimal value)
    {
        if (quotient.RestSign != 0)
        {
            throw new ArgumentException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{value} is not a whole number of steps of {Step}. To round it, pass a Rounding."
                ),
                nameof(value)
            );
        }

        return Ticks.Result(quotient.Ticks);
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
