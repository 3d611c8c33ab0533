namespace DbmKernel.Formats.Numbers;

/// <summary>
/// Reads dates, each with an optional weekday before it and time after it: <c>2026-1-5</c>, <c>21/12/2026</c>,
/// <c>5 Jan 2026</c> and <c>January 5th, 2026</c>. What has such a shape is a date or an error, and never a sum.
/// </summary>
internal static class Dates
{
    private const int SecondsInADay = 86_400;
    private const int FirstShortYear = 1970;

    /// <summary>
    /// A quick test that times of day and durations fail, so that a file without dates never has this class compiled.
    /// </summary>
    public static bool MayStartAt(Cursor cursor)
    {
        bool hasDigits = !cursor.Digits().IsEmpty;
        if (hasDigits && !char.IsLetter(cursor.Next))
        {
            return cursor.Next != ':';
        }

        if (hasDigits && cursor.AcceptWord("st", "nd", "rd", "th", "of"))
        {
            return true;
        }

        ReadOnlySpan<char> word = cursor.Word();
        return CalendarWords.MonthOf(word) > 0 || CalendarWords.WeekdayOf(word) is not null;
    }

    public static Literal? TryRead(ref Cursor cursor, DateOrder order)
    {
        Cursor ahead = cursor;
        DayOfWeek? weekday = TryReadWeekday(ref ahead);
        Cursor start = ahead;
        Parts? found = TryReadYearFirst(ref ahead)
            ?? TryReadInNumbers(ref ahead, order)
            ?? TryReadDayThenMonth(ref ahead, order)
            ?? TryReadMonthThenDay(ref ahead, order);
        if (found is not Parts parts)
        {
            return null;
        }

        if (!parts.IsInCalendar)
        {
            throw new FormatException(
                $"{ahead.Since(start)} is not a date in the calendar; if it is a subtraction, put spaces "
                    + "round each minus"
            );
        }

        var date = new DateOnly(parts.Year, parts.Month, parts.Day);
        if (weekday is not null && weekday != date.DayOfWeek && order != DateOrder.Any)
        {
            throw new FormatException($"{ahead.Since(start)} is a {date.DayOfWeek}, and not a {weekday}");
        }

        cursor = ahead;
        long days = date.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;
        return WithTime(ref cursor, Number.Whole(SecondsInADay * days));
    }

    /// <summary>
    /// Whether a date in numbers has the day first, if its numbers or its weekday fit only one way. Null for any other
    /// text.
    /// </summary>
    public static bool? ShowsDayFirst(ReadOnlySpan<char> text, DateOrder order)
    {
        var cursor = new Cursor(text);
        DayOfWeek? weekday = TryReadWeekday(ref cursor);
        if (YearOf(TryReadThreeNumbers(ref cursor, out int first, out int second), order) is not int year)
        {
            return null;
        }

        bool isByWeekday = Math.Max(first, second) <= 12;
        bool fitsDayFirst = isByWeekday ? new Parts(year, second, first).FallsOn(weekday) : second <= 12;
        bool fitsMonthFirst = isByWeekday ? new Parts(year, first, second).FallsOn(weekday) : first <= 12;
        return fitsDayFirst == fitsMonthFirst ? null : fitsDayFirst;
    }

    private static DayOfWeek? TryReadWeekday(ref Cursor cursor)
    {
        Cursor ahead = cursor;
        DayOfWeek? weekday = CalendarWords.WeekdayOf(ahead.Word());
        if (weekday is null || !ahead.SkipAny("., "))
        {
            return null;
        }

        cursor = ahead;
        return weekday;
    }

    private static Parts? TryReadYearFirst(ref Cursor cursor)
    {
        Cursor ahead = cursor;
        ReadOnlySpan<char> year = ahead.Digits();
        char mark = ahead.Next;
        if (year.Length != 4 || !IsMark(mark))
        {
            return null;
        }

        ahead.Skip(1);
        if (ahead.Rest is ['W' or 'Q', >= '0' and <= '9', ..])
        {
            throw new FormatException(
                "a week or a quarter is not read as a date: write year-month-day; if it is a subtraction, "
                    + "put spaces round the minus"
            );
        }

        int month = char.IsLetter(ahead.Next) ? CalendarWords.MonthOf(ahead.Word()) : ReadShort(ref ahead);
        bool isMonth = month > 0 || (month == 0 && char.IsAsciiDigit(cursor.Rest[year.Length + 1]));
        int day = isMonth && ahead.Accept(mark) ? ReadShort(ref ahead) : -1;
        if (day < 0)
        {
            return null;
        }

        cursor = ahead;
        return new Parts(Numerals.Small(year), month, day);
    }

    private static Parts? TryReadInNumbers(ref Cursor cursor, DateOrder order)
    {
        Cursor ahead = cursor;
        ReadOnlySpan<char> digits = TryReadThreeNumbers(ref ahead, out int first, out int second);
        if (YearOf(digits, order) is not int year)
        {
            bool couldBeADate = first > 0 && second is > 0 and <= 31 && Math.Min(first, second) <= 12;
            return digits.Length == 2 && couldBeADate ? throw NeedsYear(ahead.Since(cursor)) : null;
        }

        bool isDayFirst = order.IsDayFirst(first, second, ahead.Since(cursor));
        cursor = ahead;
        return isDayFirst ? new Parts(year, second, first) : new Parts(year, first, second);
    }

    private static int? YearOf(ReadOnlySpan<char> digits, DateOrder order) =>
        digits.Length switch
        {
            4 => Numerals.Small(digits),
            2 when order.TakesShortYears => FirstShortYear
                + ((Numerals.Small(digits) + 100 - (FirstShortYear % 100)) % 100),
            _ => null,
        };

    /// <summary>Gives the digits of the third number, or none if the shape is not there.</summary>
    private static ReadOnlySpan<char> TryReadThreeNumbers(scoped ref Cursor cursor, out int first, out int second)
    {
        first = ReadShort(ref cursor);
        second = -1;
        char mark = cursor.Next;
        if (first >= 0 && IsMark(mark))
        {
            cursor.Skip(1);
            second = ReadShort(ref cursor);
        }

        return second >= 0 && cursor.Accept(mark) ? cursor.Digits() : [];
    }

    private static Parts? TryReadDayThenMonth(ref Cursor cursor, DateOrder order)
    {
        Cursor ahead = cursor;
        int day = ReadDay(ref ahead);
        bool isHyphenated = ahead.Accept('-');
        if (!isHyphenated)
        {
            ahead.SkipAny("./ ");
            ahead.AcceptWord("of");
            ahead.SkipAny(" ");
        }

        int month = CalendarWords.MonthOf(ahead.Word());
        if (day < 0 || month == 0)
        {
            return null;
        }

        // With no year, "5-march" is a number less a variable.
        int year = ReadYear(ref ahead, cursor, order, isRequired: !isHyphenated);
        if (year < 0)
        {
            return null;
        }

        cursor = ahead;
        return new Parts(year, month, day);
    }

    private static Parts? TryReadMonthThenDay(ref Cursor cursor, DateOrder order)
    {
        Cursor ahead = cursor;
        int month = CalendarWords.MonthOf(ahead.Word());
        ahead.Accept('.');
        bool isSpaced = ahead.SkipAny(" ");
        bool isParted = isSpaced || ahead.Accept('-') || ahead.Accept('/');
        int day = month > 0 && isParted ? ReadDay(ref ahead) : -1;
        int year = day >= 0 ? ReadYear(ref ahead, cursor, order, isRequired: isSpaced) : -1;
        if (year < 0)
        {
            return null;
        }

        cursor = ahead;
        return new Parts(year, month, day);
    }

    /// <summary>Gives -1 if there is none.</summary>
    private static int ReadYear(ref Cursor cursor, Cursor start, DateOrder order, bool isRequired)
    {
        if (!cursor.Accept('-'))
        {
            cursor.SkipAny(".,/ ");
        }

        ReadOnlySpan<char> digits = cursor.Digits();
        if (YearOf(digits, order) is int year)
        {
            return year;
        }

        if (isRequired || digits.Length == 2)
        {
            throw NeedsYear(cursor.Since(start));
        }

        return -1;
    }

    private static int ReadDay(ref Cursor cursor)
    {
        int day = ReadShort(ref cursor);
        cursor.AcceptWord("st", "nd", "rd", "th");
        return day;
    }

    /// <summary>Reads one or two digits, or gives -1.</summary>
    private static int ReadShort(ref Cursor cursor)
    {
        ReadOnlySpan<char> digits = cursor.Digits();
        return digits.Length is 1 or 2 ? Numerals.Small(digits) : -1;
    }

    private static Literal WithTime(ref Cursor cursor, Number midnight)
    {
        Cursor ahead = cursor;
        bool isParted = ahead.Accept('T') || ahead.Accept('t') || ahead.SkipAny(", ");
        ahead.AcceptWord("at");
        ahead.SkipAny(" ");
        if (!isParted || Clocks.TryRead(ref ahead) is not { Value: Number time })
        {
            return new Literal(midnight, LiteralKind.LocalDate) { IsWholeDay = true };
        }

        if (!(time.Units <= Number.Whole(SecondsInADay).UnitsAt(time.Scale)))
        {
            throw new FormatException("expected a time of day up to 24:00");
        }

        cursor = ahead;
        if (Clocks.TryReadZone(ref cursor) is not TimeSpan zone)
        {
            return new Literal(midnight + time, LiteralKind.LocalDate);
        }

        return new Literal(midnight + time + Number.Whole(-(long)zone.TotalSeconds), LiteralKind.ZonedDate, zone);
    }

    private static bool IsMark(char character) => character is '-' or '/' or '.' or '–' or '‐' or '‑';

    private static FormatException NeedsYear(string written) =>
        new(
            $"{written} looks like a date, and needs its year in four digits, as in 2026-12-21; if it is a "
                + "subtraction, put spaces round each minus"
        );

    private readonly record struct Parts(int Year, int Month, int Day)
    {
        public bool IsInCalendar =>
            Year >= 1 && Month is >= 1 and <= 12 && Day >= 1 && Day <= DateTime.DaysInMonth(Year, Month);

        public bool FallsOn(DayOfWeek? weekday) => IsInCalendar && new DateOnly(Year, Month, Day).DayOfWeek == weekday;
    }
}
