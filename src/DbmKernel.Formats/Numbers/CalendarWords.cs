using System.Globalization;

namespace DbmKernel.Formats.Numbers;

/// <summary>The English names of months and weekdays, in any case, whole or cut short.</summary>
internal static class CalendarWords
{
    private const int Shortest = 3;

    /// <summary>From 1, or 0 if the word is no month.</summary>
    public static int MonthOf(ReadOnlySpan<char> word) => IndexOf(word, MonthNames) + 1;

    public static DayOfWeek? WeekdayOf(ReadOnlySpan<char> word)
    {
        int index = IndexOf(word, DayNames);
        return index < 0 ? null : (DayOfWeek)index;
    }

    private static string[] MonthNames => field ??= DateTimeFormatInfo.InvariantInfo.MonthNames;

    private static string[] DayNames => field ??= DateTimeFormatInfo.InvariantInfo.DayNames;

    private static int IndexOf(ReadOnlySpan<char> word, string[] names)
    {
        if (word.Length < Shortest)
        {
            return -1;
        }

        for (int index = 0; index < names.Length; index++)
        {
            if (names[index].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return index;
            }
        }

        return -1;
    }
}
