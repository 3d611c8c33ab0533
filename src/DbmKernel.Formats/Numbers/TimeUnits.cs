using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>A unit of time.</summary>
internal readonly record struct TimeUnit(Number Seconds, UnitKinds Kind);

/// <summary>The words for lengths of time, in any case.</summary>
internal static class TimeUnits
{
    private const int LongestWord = 12;

    /// <summary>The working days that project tools count to a month.</summary>
    private const int DaysInAMonth = 20;

    /// <summary>Whether a word after a number is a unit even in a file that has a variable of that name.</summary>
    public static bool IsReserved(ReadOnlySpan<char> word) => word is "d" or "h" or "min" or "s" or "sec" or "ms";

    /// <summary>Whether a word names a length of time, fixed or not.</summary>
    public static bool IsUnit(ReadOnlySpan<char> word) => Lookup(word, null) is not null;

    /// <summary>The unit that a word names, in working time if there is a calendar, or null if it names none.</summary>
    /// <exception cref="FormatException">The unit has no fixed length.</exception>
    public static TimeUnit? Find(ReadOnlySpan<char> word, WorkCalendar? calendar)
    {
        if (word is "M")
        {
            throw new FormatException(
                "'M' may mean minutes or months: write min, or use one of the units w, d, h, s and ms"
            );
        }

        TimeUnit? unit = Lookup(word, calendar);
        if (unit?.Seconds.Units == 0)
        {
            throw NoFixedLength(word);
        }

        return unit;
    }

    public static FormatException NoFixedLength(ReadOnlySpan<char> text) =>
        new(
            $"{Quoting.Excerpt(text)} has no fixed length, since months, years and working days vary: write "
                + "it in days or weeks, such as 30d"
        );

    /// <summary>Gives 0 seconds for a unit with no fixed length.</summary>
    private static TimeUnit? Lookup(ReadOnlySpan<char> word, WorkCalendar? calendar)
    {
        if (word.Length > LongestWord)
        {
            return null;
        }

        Span<char> lower = stackalloc char[word.Length];
        word.ToLowerInvariant(lower);
        long workingDay = calendar?.Day ?? 0;
        return lower switch
        {
            "ns" or "nanosecond" or "nanoseconds" => Short(1, 9),
            "us" or "µs" or "μs" or "usec" or "microsecond" or "microseconds" => Short(1, 6),
            "ms" or "msec" or "msecs" or "millis" or "millisecond" or "milliseconds" => Short(1, 3),
            "s" or "sec" or "secs" or "second" or "seconds" => Short(1, 0),
            "m" or "mn" or "min" or "mins" or "minute" or "minutes" => Short(60, 0),
            "h" or "hr" or "hrs" or "hour" or "hours" => Short(3600, 0),
            "d" or "dy" or "dys" or "day" or "days" => Days(calendar?.Day ?? 86_400),
            "w" or "wk" or "wks" or "week" or "weeks" => new(Number.Whole(calendar?.Week ?? 604_800), UnitKinds.Weeks),
            "mo" or "mos" or "mon" or "mons" or "mth" or "mths" or "month" or "months" => Days(
                DaysInAMonth * workingDay
            ),
            "wd" or "workday" or "workdays" or "weekday" or "weekdays" => Days(workingDay),
            "y" or "yr" or "yrs" or "year" or "years" or "quarter" or "quarters" or "working" or "business" => Days(0),
            _ => null,
        };

        static TimeUnit Short(int units, int scale) => new(new Number(units, scale), UnitKinds.Hours);
        static TimeUnit Days(long seconds) => new(Number.Whole(seconds), UnitKinds.Days);
    }
}
