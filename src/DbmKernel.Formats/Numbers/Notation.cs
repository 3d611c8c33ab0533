using System.Globalization;
using System.Numerics;
using System.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Numbers;

/// <summary>Writes ticks as a text's author would.</summary>
internal sealed record Notation(Grid Grid, LiteralKind Kind, TimeSpan Zone)
{
    /// <summary>Set where ticks are working time, and values are shown as dates.</summary>
    public WorkingTime? WorkingTime { get; init; }

    /// <summary>The seconds that a duration's <c>d</c> stands for, or 0 to write hours however many.</summary>
    public long Day { get; init; } = 86_400;

    public bool IsTime => Kind != LiteralKind.Plain;

    public bool IsDate => Kind >= LiteralKind.LocalDate;

    public string Step => Duration(1);

    /// <summary>An exact number in the text's units, which are seconds for times.</summary>
    public string Decimal(Int128 ticks) => Grid.Write(ticks);

    /// <summary>A difference between two values.</summary>
    public string Duration(Int128 ticks)
    {
        if (!IsTime)
        {
            return Decimal(ticks);
        }

        if (ticks == 0)
        {
            return "0s";
        }

        (BigInteger seconds, string fraction) = Split(BigInteger.Abs(UnitsOf(ticks)));
        var text = new StringBuilder(ticks < 0 ? "-" : "");
        ReadOnlySpan<(string, long)> units = [("d", Day), ("h", 3600), ("min", 60), ("s", 1)];
        foreach ((string name, long length) in Day > 3600 ? units : units[1..])
        {
            (BigInteger count, seconds) = BigInteger.DivRem(seconds, length);
            string decimals = length == 1 ? fraction : "";
            if (!count.IsZero || decimals.Length > 0)
            {
                text.Append(Number.Digits(count, 1)).Append(decimals).Append(name);
            }
        }

        return text.ToString();
    }

    /// <summary>The value of a variable.</summary>
    public string Instant(long ticks) => Instant(ticks, isEnd: false);

    /// <summary>The same, for what may end: in working time, that is before a break and not after it.</summary>
    public string Instant(long ticks, bool isEnd) =>
        Kind switch
        {
            _ when WorkingTime is not null => Date(DateAt(ticks, isEnd)) ?? Duration(ticks),
            LiteralKind.Clock when ticks < 0 => "-" + Clock(-UnitsOf(ticks)),
            LiteralKind.Clock => Clock(UnitsOf(ticks)),
            LiteralKind.LocalDate or LiteralKind.ZonedDate => Date(UnitsOf(ticks)) ?? Duration(ticks),
            _ => Duration(ticks),
        };

    /// <summary>A bound on one variable is an instant; a bound on anything else is a duration.</summary>
    public string Bound(in Row row, long ticks) => row is { From: 0, To: > 0 } ? Instant(ticks) : Duration(ticks);

    /// <summary>A moment of working time as a date, or null if no <see cref="DateTime"/> holds it exactly.</summary>
    public DateTime? DateTimeAt(long ticks, bool isEnd)
    {
        if (DateAt(ticks, isEnd) is not BigInteger date)
        {
            return null;
        }

        (BigInteger since, BigInteger rest) = BigInteger.DivRem(
            date * TimeSpan.TicksPerSecond,
            BigInteger.Pow(10, Grid.Scale)
        );
        return rest.IsZero
            ? DateTime.SpecifyKind(DateTime.UnixEpoch.AddTicks((long)since), DateTimeKind.Unspecified)
            : null;
    }

    private BigInteger? DateAt(long ticks, bool isEnd) => WorkingTime?.DateAfter(UnitsOf(ticks), Grid.Scale, isEnd);

    private BigInteger UnitsOf(Int128 ticks) => (BigInteger)ticks * Grid.StepUnits;

    private (BigInteger Seconds, string Fraction) Split(BigInteger units)
    {
        (BigInteger seconds, BigInteger rest) = BigInteger.DivRem(units, BigInteger.Pow(10, Grid.Scale));
        return (seconds, Number.Format(rest, Grid.Scale)[1..]);
    }

    private string Clock(BigInteger units)
    {
        (BigInteger seconds, string fraction) = Split(units);
        string minutes = $"{Number.Digits(seconds / 3600, 2)}:{Number.Digits(seconds / 60 % 60, 2)}";
        bool isWholeMinute = (seconds % 60).IsZero && fraction.Length == 0;
        return isWholeMinute ? minutes : $"{minutes}:{Number.Digits(seconds % 60, 2)}{fraction}";
    }

    private string? Date(BigInteger? sinceEpoch)
    {
        if (sinceEpoch is not BigInteger units)
        {
            return null;
        }

        BigInteger second = BigInteger.Pow(10, Grid.Scale);
        BigInteger sinceYearOne = units + ((DateTime.UnixEpoch + Zone).Ticks / TimeSpan.TicksPerSecond * second);
        (BigInteger day, BigInteger time) = BigInteger.DivRem(sinceYearOne, 86_400 * second);
        if (sinceYearOne.Sign < 0 || day > DateOnly.MaxValue.DayNumber)
        {
            return null;
        }

        var date = DateOnly.FromDayNumber((int)day);
        return string.Create(CultureInfo.InvariantCulture, $"{date:yyyy-MM-dd}T{Clock(time)}{Offset()}");
    }

    private string Offset() =>
        Zone.Ticks switch
        {
            _ when Kind != LiteralKind.ZonedDate => "",
            0 => "Z",
            < 0 => Zone.ToString(@"\-hh\:mm", CultureInfo.InvariantCulture),
            _ => Zone.ToString(@"\+hh\:mm", CultureInfo.InvariantCulture),
        };
}
