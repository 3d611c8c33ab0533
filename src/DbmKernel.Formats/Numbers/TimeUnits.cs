using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>The words for lengths of time, in any case.</summary>
internal static class TimeUnits
{
    private const int LongestWord = 12;

    /// <summary>The units in which durations are written out, with their seconds.</summary>
    public static readonly (string Name, int Seconds)[] Written = [("d", 86_400), ("h", 3600), ("min", 60), ("s", 1)];

    /// <summary>Whether a word after a number is a unit even in a file that has a variable of that name.</summary>
    public static bool IsReserved(ReadOnlySpan<char> word) => word is "d" or "h" or "min" or "s" or "sec" or "ms";

    /// <summary>Whether a word names a length of time, fixed or not.</summary>
    public static bool IsUnit(ReadOnlySpan<char> word) => Lookup(word) is not null;

    /// <summary>The seconds in a unit, or null if the word is none.</summary>
    /// <exception cref="FormatException">The unit has no fixed length.</exception>
    public static Number? SecondsIn(ReadOnlySpan<char> word)
    {
        if (word is "M")
        {
            throw new FormatException(
                "'M' may mean minutes or months: write min, or use one of the units w, d, h, s and ms"
            );
        }

        Number? seconds = Lookup(word);
        if (seconds?.Units == 0)
        {
            throw NoFixedLength(word);
        }

        return seconds;
    }

    public static FormatException NoFixedLength(ReadOnlySpan<char> text) =>
        new(
            $"{Quoting.Excerpt(text)} has no fixed length, since months, years and working days vary: write "
                + "it in days or weeks, such as 30d"
        );

    /// <summary>Gives 0 for a unit with no fixed length.</summary>
    private static Number? Lookup(ReadOnlySpan<char> word)
    {
        if (word.Length > LongestWord)
        {
            return null;
        }

        Span<char> lower = stackalloc char[word.Length];
        word.ToLowerInvariant(lower);
        return lower switch
        {
            "ns" or "nanosecond" or "nanoseconds" => new Number(1, 9),
            "us" or "µs" or "μs" or "usec" or "microsecond" or "microseconds" => new Number(1, 6),
            "ms" or "msec" or "msecs" or "millis" or "millisecond" or "milliseconds" => new Number(1, 3),
            "s" or "sec" or "secs" or "second" or "seconds" => Number.Whole(1),
            "m" or "mn" or "min" or "mins" or "minute" or "minutes" => Number.Whole(60),
            "h" or "hr" or "hrs" or "hour" or "hours" => Number.Whole(3600),
            "d" or "dy" or "dys" or "day" or "days" => Number.Whole(86_400),
            "w" or "wk" or "wks" or "week" or "weeks" => Number.Whole(604_800),
            "mo" or "mos" or "mon" or "mons" or "mth" or "mths" or "month" or "months" => Number.Whole(0),
            "y" or "yr" or "yrs" or "year" or "years" or "quarter" or "quarters" => Number.Whole(0),
            "wd" or "workday" or "workdays" or "weekday" or "weekdays" or "working" or "business" => Number.Whole(0),
            _ => null,
        };
    }
}
