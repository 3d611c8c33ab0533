using System.Globalization;
using System.Numerics;

namespace DbmKernel.Formats.Numbers;

/// <summary>Writes ticks as a text's author would, and reads a value written that way.</summary>
internal sealed record Notation(Grid Grid, LiteralKind Kind, TimeSpan Zone)
{
    public bool IsTime => Kind != LiteralKind.Plain;

    public bool IsDate => Kind >= LiteralKind.LocalDate;

    public string Step => Duration(1);

    /// <summary>An exact decimal in the text's units, which are seconds for times.</summary>
    public string Decimal(Int128 ticks) =>
        Grid == Grid.Whole ? ticks.ToString(CultureInfo.InvariantCulture) : Number.Format(UnitsOf(ticks), Grid.Scale);

    /// <summary>A difference between two values.</summary>
    public string Duration(Int128 ticks)
    {
        if (!IsTime || ticks == 0)
        {
            return IsTime ? "0s" : Decimal(ticks);
        }

        (BigInteger seconds, string fraction) = Split(BigInteger.Abs(UnitsOf(ticks)));
        string text = ticks < 0 ? "-" : "";
        foreach ((string name, int length) in Literal.Units)
        {
            (BigInteger count, seconds) = BigInteger.DivRem(seconds, length);
            string decimals = length == 1 ? fraction : "";
            text += count.IsZero && decimals.Length == 0 ? "" : string.Create(CultureInfo.InvariantCulture, $"{count}{decimals}{name}");
        }

        return text;
    }

    /// <summary>The value of a variable.</summary>
    public string Instant(long ticks) => Kind switch
    {
        LiteralKind.Clock => (ticks < 0 ? "-" : "") + Clock(BigInteger.Abs(UnitsOf(ticks))),
        LiteralKind.LocalDate or LiteralKind.ZonedDate => Date(ticks) ?? Duration(ticks),
        _ => Duration(ticks),
    };

    /// <summary>Reads one value in this notation.</summary>
    /// <exception cref="FormatException">It is malformed, ambiguous here, out of range or off the grid.</exception>
    public long ReadTicks(string text)
    {
        Literal literal = Literal.ReadAll(text.AsSpan().Trim());
        string? clash = literal is { Kind: LiteralKind.Plain, Value.Units: var units } && units == 0 ? null : TimeStyles.Clash(literal.Kind, Kind);
        if (literal.Kind > Kind && (!IsTime || literal.Kind >= LiteralKind.LocalDate))
        {
            throw new FormatException($"expected a value in the file's own notation, such as {Instant(0)}");
        }

        if (clash is not null)
        {
            throw new FormatException(clash);
        }

        return ToTicks(literal.Value);
    }

    /// <inheritdoc cref="ReadTicks"/>
    public long ToTicks(Number value)
    {
        (BigInteger ticks, BigInteger rest) = BigInteger.DivRem(value.Units * BigInteger.Pow(10, Grid.Scale), Grid.StepUnits * BigInteger.Pow(10, value.Scale));
        if (!rest.IsZero)
        {
            throw new FormatException($"{value} is not a whole multiple of the step, {Grid.Step}");
        }

        if (BigInteger.Abs(ticks) > Limits.MaxValue)
        {
            throw new FormatException($"{value} is too large: it must lie within 2^62 steps of {Grid.Step}");
        }

        return (long)ticks;
    }

    private BigInteger UnitsOf(Int128 ticks) => (BigInteger)ticks * Grid.StepUnits;

    private (BigInteger Seconds, string Fraction) Split(BigInteger units)
    {
        (BigInteger seconds, BigInteger rest) = BigInteger.DivRem(units, BigInteger.Pow(10, Grid.Scale));
        return (seconds, Number.Format(rest, Grid.Scale)[1..]);
    }

    private string Clock(BigInteger units)
    {
        (BigInteger seconds, string fraction) = Split(units);
        string minutes = string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600:00}:{seconds / 60 % 60:00}");
        return (seconds % 60).IsZero && fraction.Length == 0 ? minutes : string.Create(CultureInfo.InvariantCulture, $"{minutes}:{seconds % 60:00}{fraction}");
    }

    private string? Date(long ticks)
    {
        BigInteger second = BigInteger.Pow(10, Grid.Scale);
        BigInteger sinceYearOne = UnitsOf(ticks) + ((DateTime.UnixEpoch + Zone).Ticks / TimeSpan.TicksPerSecond * second);
        (BigInteger day, BigInteger time) = BigInteger.DivRem(sinceYearOne, 86_400 * second);
        string zone = Kind == LiteralKind.LocalDate ? "" : Zone == TimeSpan.Zero ? "Z" : (Zone < TimeSpan.Zero ? "-" : "+") + Zone.ToString(@"hh\:mm", CultureInfo.InvariantCulture);
        return sinceYearOne.Sign < 0 || day > DateOnly.MaxValue.DayNumber
            ? null
            : string.Create(CultureInfo.InvariantCulture, $"{DateOnly.FromDayNumber((int)day):yyyy-MM-dd}T{Clock(time)}{zone}");
    }
}
