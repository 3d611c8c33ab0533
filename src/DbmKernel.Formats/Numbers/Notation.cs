using System.Globalization;
using System.Numerics;
using System.Text;
using DbmKernel.Formats.Numbers;
using DbmKernel.Storage;

namespace DbmKernel.Formats;

/// <summary>How a text writes time: as plain numbers, durations, times of day or dates, on a step.</summary>
public sealed class Notation
{
    internal Notation(Grid grid, LiteralKind kind, TimeSpan zone)
    {
        Grid = grid;
        Kind = kind;
        Zone = zone;
    }

    /// <summary>Whether values have units. The text's own numbers are then seconds.</summary>
    public bool IsTime => Kind != LiteralKind.Plain;

    /// <summary>
    /// Whether a variable's value is shown as a time of day or a date, and so differs in form from a duration.
    /// </summary>
    public bool HasInstants => Kind >= LiteralKind.Clock || WorkingTime is not null;

    /// <summary>For a text with dates: the instant that its seconds count from, as ISO 8601. Otherwise null.</summary>
    public string? Epoch => IsDate ? $"1970-01-01T00:00:00{(Kind == LiteralKind.ZonedDate ? "Z" : "")}" : null;

    /// <summary>Set where ticks are working time, and values are shown as dates.</summary>
    public WorkCalendar? Calendar => WorkingTime?.Calendar;

    /// <summary>What one tick is worth.</summary>
    public string Step => Duration(1);

    /// <summary>The offset that dates are written with, or null where they have none.</summary>
    public TimeSpan? UtcOffset => Kind == LiteralKind.ZonedDate ? Zone : null;

    /// <summary>What the <c>d</c> of a duration stands for, or null where hours are written however many.</summary>
    public TimeSpan? DayLength => Day > 3600 ? TimeSpan.FromSeconds(Day) : null;

    internal Grid Grid { get; }

    internal LiteralKind Kind { get; }

    internal TimeSpan Zone { get; }

    internal WorkingTime? WorkingTime { get; init; }

    internal DateOrder Dates { get; init; } = DateOrder.Unsettled;

    /// <summary>The seconds that a duration's <c>d</c> stands for, or 0 to write hours however many.</summary>
    internal long Day { get; init; } = 86_400;

    internal bool IsDate => Kind >= LiteralKind.LocalDate;

    /// <summary>Reads a date with no zone, in any spelling that a file may have, to the whole second.</summary>
    /// <exception cref="FormatException">The text is no such date.</exception>
    public static DateTime ParseDate(string text) => Arguments.DateTimeOf(text);

    /// <summary>Reads a duration with its units, such as <c>1h30min</c>. Null if the text is none.</summary>
    public static TimeSpan? ParseTimeSpan(string text) => Arguments.TimeSpanOf(text);

    /// <summary>Reads the value of a variable, as the text would write it, into ticks.</summary>
    /// <exception cref="FormatException">It is in another notation, or off the step.</exception>
    public long ParseInstant(string text) => Arguments.TicksOf(this, text, isLag: false);

    /// <summary>The same for a difference between two values.</summary>
    /// <inheritdoc cref="ParseInstant" path="/exception"/>
    public long ParseDuration(string text) => Arguments.TicksOf(this, text, isLag: true);

    /// <summary>
    /// Writes an exact number in the text's units: a decimal or, if it is none, a fraction such as <c>1/3</c>.
    /// </summary>
    public string Exact(Int128 ticks) => Grid.Write(ticks);

    /// <summary>Writes a difference between two values.</summary>
    public string Duration(Int128 ticks)
    {
        if (!IsTime)
        {
            return Exact(ticks);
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

    /// <summary>Writes the value of a variable.</summary>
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
    internal string Bound(in Row row, long ticks) => row is { From: 0, To: > 0 } ? Instant(ticks) : Duration(ticks);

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
