using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>Working hours, in seconds from a day's midnight. They may run into the next day.</summary>
internal readonly record struct WorkingPeriod(int Start, int End);

/// <summary>Reads days and their hours, such as <c>Mon,Wed-Fri 08:00-12:00 13:00-17:00; Sat 9am-1pm</c>.</summary>
internal static class WorkingWeek
{
    private const int SecondsInADay = 86_400;
    private const string Separators = " ,;";

    /// <summary>The periods of each weekday in order, from Monday.</summary>
    /// <exception cref="FormatException">The text has another shape, or its hours overlap.</exception>
    public static WorkingPeriod[][] Parse(string text)
    {
        WorkingPeriod[][] week = [.. Enumerable.Repeat<WorkingPeriod[]>([], 7)];
        var cursor = new Cursor(PlainText.Of(text).Replace('–', '-'));
        do
        {
            List<int> days = ReadDays(ref cursor);
            List<WorkingPeriod> periods = ReadPeriods(ref cursor);
            days.ForEach(day => week[day] = [.. week[day].Concat(periods).OrderBy(period => period.Start)]);
        } while (!cursor.Rest.IsEmpty);

        for (int day = 0; day < week.Length; day++)
        {
            RequireNoOverlap(day, week[day], week[(day + 1) % 7]);
        }

        return week;
    }

    private static List<int> ReadDays(ref Cursor cursor)
    {
        List<int> days = [];
        do
        {
            int first = ReadDay(ref cursor);
            int last = AcceptDash(ref cursor) ? ReadDay(ref cursor) : first;
            days.AddRange(Enumerable.Range(first, ((last - first + 7) % 7) + 1).Select(day => day % 7));
            cursor.SkipAny(Separators + ":");
        } while (char.IsLetter(cursor.Next));

        return days;
    }

    private static int ReadDay(ref Cursor cursor)
    {
        Cursor start = cursor;
        return CalendarWords.WeekdayOf(cursor.Word()) is DayOfWeek day ? ((int)day + 6) % 7 : throw Expected(start);
    }

    private static List<WorkingPeriod> ReadPeriods(ref Cursor cursor)
    {
        List<WorkingPeriod> periods = [];
        do
        {
            // After a period that passes midnight, the next is on the following day too.
            int shift = periods is [.., { End: >= SecondsInADay }] ? SecondsInADay : 0;
            int start = ReadTime(ref cursor) + shift;
            int end = AcceptDash(ref cursor) ? ReadTime(ref cursor) + shift : throw Expected(cursor);
            if (end == start)
            {
                throw new FormatException("expected hours that end after they start: a whole day is 00:00-24:00");
            }

            periods.Add(new WorkingPeriod(start, end > start ? end : end + SecondsInADay));
            cursor.SkipAny(Separators);
        } while (cursor.IsAtNumber);

        return periods;
    }

    private static int ReadTime(ref Cursor cursor)
    {
        Cursor start = cursor;
        Literal? time = Clocks.TryRead(ref cursor);
        return time is { Value: { Scale: 0, Units: var seconds } } && seconds <= SecondsInADay
            ? (int)seconds
            : throw Expected(start);
    }

    private static bool AcceptDash(ref Cursor cursor)
    {
        cursor.SkipAny(" ");
        bool isThere = cursor.Accept('-');
        cursor.SkipAny(" ");
        return isThere;
    }

    private static void RequireNoOverlap(int day, WorkingPeriod[] periods, WorkingPeriod[] nextDay)
    {
        int nextStart =
            SecondsInADay + (nextDay is [var first, ..] ? Math.Min(first.Start, SecondsInADay) : SecondsInADay);
        IEnumerable<int> followingStarts = periods.Skip(1).Select(period => period.Start).Append(nextStart);
        if (periods.Zip(followingStarts).Any(pair => pair.First.End > pair.Second))
        {
            throw new FormatException($"the hours of {(DayOfWeek)((day + 1) % 7)} overlap others");
        }
    }

    private static FormatException Expected(Cursor cursor) =>
        new(
            "expected standard, or days and hours such as 'Mon-Fri 08:00-12:00 13:00-17:00', but found "
                + (cursor.Rest.IsEmpty ? "the end" : Quoting.Excerpt(cursor.Rest))
        );
}
