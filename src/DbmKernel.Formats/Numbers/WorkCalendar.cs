using DbmKernel.Formats.Numbers;

namespace DbmKernel.Formats;

/// <summary>The hours of a week in which work is done, and the days on which none is. It has no time zone.</summary>
public sealed class WorkCalendar
{
    private const int SecondsInADay = 86_400;

    private readonly string _text;

    /// <summary>By weekday, from Monday, as day numbers count.</summary>
    private readonly WorkingPeriod[][] _periods;
    private readonly int[] _holidays;

    /// <summary>The working seconds of a week before each weekday, and of the holidays before each holiday.</summary>
    private readonly long[] _workBeforeWeekday;
    private readonly long[] _workOfEarlierHolidays;

    private WorkCalendar(string text, WorkingPeriod[][] periods, int[] holidays)
    {
        long[] days = Array.ConvertAll(periods, day => (long)day.Sum(period => period.End - period.Start));
        _text = text;
        _periods = periods;
        _holidays = holidays;
        _workBeforeWeekday = RunningTotals(days);
        _workOfEarlierHolidays = RunningTotals(Array.ConvertAll(holidays, day => days[day % 7]));
        Day = days.Where(length => length > 0).CountBy(length => length).MaxBy(usual => (usual.Value, usual.Key)).Key;
    }

    /// <summary>Monday to Friday, from 08:00 to 12:00 and from 13:00 to 17:00.</summary>
    public static WorkCalendar Standard => field ??= Parse("Mon-Fri 08:00-12:00 13:00-17:00");

    /// <summary>The days on which no work starts, in order.</summary>
    public IReadOnlyList<DateOnly> Holidays => Array.ConvertAll(_holidays, DateOnly.FromDayNumber);

    internal static WorkCalendar RoundTheClock => field ??= Parse("Mon-Sun 00:00-24:00");

    /// <summary>The seconds in a working day: the most common length, and of two such the longer.</summary>
    internal long Day { get; }

    internal long Week => _workBeforeWeekday[7];

    internal bool NeverRests => Week == 7 * SecondsInADay && _holidays.Length == 0;

    /// <summary>
    /// Reads <c>standard</c>, or days and their hours, as in <c>Mon-Thu 08:00-12:00 13:00-17:00, Fri 08:00-12:00</c>.
    /// Hours that pass midnight belong to the day on which they start.
    /// </summary>
    /// <exception cref="FormatException">The text is neither, or some of its hours overlap.</exception>
    public static WorkCalendar Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string trimmed = text.Trim();
        bool isStandard = trimmed.Equals("standard", StringComparison.OrdinalIgnoreCase);
        return isStandard ? Standard : new WorkCalendar(trimmed, WorkingWeek.Parse(trimmed), []);
    }

    /// <summary>This calendar, with no work on some more days.</summary>
    public WorkCalendar WithHolidays(params IEnumerable<DateOnly> holidays) =>
        new(_text, _periods, [.. _holidays.Union(holidays.Select(day => day.DayNumber)).Order()]);

    /// <summary>The working hours that start on a weekday, in order. A night shift ends after 24:00.</summary>
    public IReadOnlyList<(TimeSpan Start, TimeSpan End)> HoursOn(DayOfWeek day)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)day, (uint)DayOfWeek.Saturday, nameof(day));
        return Array.ConvertAll(_periods[((int)day + 6) % 7], period =>
            (TimeSpan.FromSeconds(period.Start), TimeSpan.FromSeconds(period.End))
        );
    }

    /// <summary>The days and hours, as <see cref="Parse"/> reads them.</summary>
    public override string ToString() => _text;

    /// <summary>The working seconds before a moment, which counts seconds from the year 1.</summary>
    internal long WorkBefore(long moment)
    {
        (long day, long second) = Math.DivRem(moment, SecondsInADay);
        if (day == 0)
        {
            return WorkOn(0, second);
        }

        // Yesterday's last period may still be running.
        int yesterday = (int)day - 1;
        int place = Array.BinarySearch(_holidays, yesterday);
        long inWeeks = (yesterday / 7 * Week) + _workBeforeWeekday[yesterday % 7];
        long earlier = inWeeks - _workOfEarlierHolidays[place < 0 ? ~place : place];
        return earlier + WorkOn(yesterday, second + SecondsInADay) + WorkOn(yesterday + 1, second);
    }

    /// <summary>
    /// The first moment by which some work has been done, or null if that is outside the years 1 to 9999.
    /// </summary>
    internal long? MomentAfter(Int128 work)
    {
        long low = 0;
        long high = DateTime.MaxValue.Ticks / TimeSpan.TicksPerSecond;
        if (work <= 0 || work > WorkBefore(high))
        {
            return null;
        }

        while (high - low > 1)
        {
            long middle = (low + high) / 2;
            (low, high) = WorkBefore(middle) < work ? (middle, high) : (low, middle);
        }

        return high;
    }

    private static long[] RunningTotals(long[] parts)
    {
        long[] totals = new long[parts.Length + 1];
        for (int index = 0; index < parts.Length; index++)
        {
            totals[index + 1] = totals[index] + parts[index];
        }

        return totals;
    }

    private long WorkOn(int day, long upToSecond)
    {
        long work = 0;
        foreach ((int start, int end) in Array.BinarySearch(_holidays, day) < 0 ? _periods[day % 7] : [])
        {
            work += Math.Clamp(upToSecond, start, end) - start;
        }

        return work;
    }
}
