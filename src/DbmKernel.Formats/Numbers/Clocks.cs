using System.Globalization;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>Reads times of day: <c>9:30</c>, <c>25:10:05.5</c>, <c>1pm</c>, <c>9.30 a.m.</c></summary>
internal static class Clocks
{
    private const int Noon = 12;

    public static bool IsMeridiem(ReadOnlySpan<char> text)
    {
        var cursor = new Cursor(text);
        return TryReadMeridiem(ref cursor, out _);
    }

    public static Literal? TryRead(ref Cursor cursor)
    {
        Cursor ahead = cursor;
        ReadOnlySpan<char> hourDigits = ahead.Digits();
        char mark = ahead.Next;
        if (hourDigits.IsEmpty || (mark != ':' && !IsMeridiem(AfterMinutes(ahead))))
        {
            return null;
        }

        if (hourDigits.Length > ReadLimits.Digits)
        {
            throw Number.TooLong();
        }

        Int128 hours = Numerals.Append(0, hourDigits);
        Number pastTheHour = mark is ':' or '.' ? ReadMinutesAndSeconds(ref ahead) : default;
        bool hasMeridiem = TryReadMeridiem(ref ahead, out bool isAfternoon);
        if (hasMeridiem)
        {
            if (hours > Noon || (hours == 0 && isAfternoon))
            {
                throw new FormatException(
                    $"expected an hour from 1 to 12 before AM or PM, but found {ahead.Since(cursor)}"
                );
            }

            hours = (hours % Noon) + (isAfternoon ? Noon : 0);
        }

        cursor = ahead;
        Number seconds = (Number.Whole(hours) * Number.Whole(3600)) + pastTheHour;
        return new Literal(seconds, LiteralKind.Clock) { HasMeridiem = hasMeridiem };
    }

    /// <summary>
    /// Reads Z, UTC, +01, +0100 or +01:00. Digits that run on into a unit are a duration to add, and no zone.
    /// </summary>
    public static TimeSpan? TryReadZone(ref Cursor cursor)
    {
        Cursor ahead = cursor;
        ahead.SkipAny(" ");
        bool isUniversal = ahead.AcceptWord("Z", "UTC", "GMT");
        if (isUniversal)
        {
            cursor = ahead;
        }

        char sign = ahead.Next;
        if (sign is '+' or '-')
        {
            ahead.Skip(1);
            if (TryReadOffset(ref ahead) is TimeSpan offset)
            {
                cursor = ahead;
                return sign == '-' ? -offset : offset;
            }
        }

        return isUniversal ? TimeSpan.Zero : null;
    }

    private static TimeSpan? TryReadOffset(ref Cursor cursor)
    {
        ReadOnlySpan<char> text = cursor.Rest;
        int digits = cursor.Digits().Length;
        if (digits == 2 && cursor.Accept(':'))
        {
            cursor.Digits();
        }

        Cursor after = cursor;
        after.SkipAny(" ");
        if (digits < 2 || cursor.Next is '.' or ':' || TimeUnits.IsUnit(after.Word()))
        {
            return null;
        }

        string[] layouts = ["hh", "hhmm", @"hh\:mm"];
        bool isValid = TimeSpan.TryParseExact(
            text[..^cursor.Rest.Length],
            layouts,
            CultureInfo.InvariantCulture,
            out TimeSpan offset
        );
        if (!isValid || offset.TotalHours > 14)
        {
            throw new FormatException("expected an offset from UTC of at most 14 hours, such as +01:00");
        }

        return offset;
    }

    private static ReadOnlySpan<char> AfterMinutes(Cursor afterHours)
    {
        if (afterHours.Accept('.'))
        {
            afterHours.Digits();
        }

        return afterHours.Rest;
    }

    private static Number ReadMinutesAndSeconds(ref Cursor cursor)
    {
        Number seconds = Number.Whole(60 * ReadSixtieths(ref cursor));
        if (cursor.Next != ':')
        {
            return seconds;
        }

        seconds += Number.Whole(ReadSixtieths(ref cursor));
        if (cursor.Rest is not ['.' or ',', >= '0' and <= '9', ..])
        {
            return seconds;
        }

        cursor.Skip(1);
        ReadOnlySpan<char> decimals = cursor.Digits();
        if (decimals.Length > ReadLimits.DecimalPlaces)
        {
            throw Number.TooLong();
        }

        return seconds + new Number(Numerals.Append(0, decimals), decimals.Length);
    }

    /// <summary>Reads a mark and the two digits after it.</summary>
    private static int ReadSixtieths(ref Cursor cursor)
    {
        cursor.Skip(1);
        ReadOnlySpan<char> digits = cursor.Digits();
        if (digits is not [<= '5', _])
        {
            throw new FormatException("expected minutes and seconds as two digits, from 00 to 59");
        }

        return Numerals.Small(digits);
    }

    private static bool TryReadMeridiem(ref Cursor cursor, out bool isAfternoon)
    {
        Cursor ahead = cursor;
        ahead.SkipAny(" \t");
        isAfternoon = ahead.Next is 'p' or 'P';
        bool isThere = ahead.AcceptWord("am", "pm");
        if (!isThere && ahead.AcceptWord("a", "p") && ahead.Accept('.') && ahead.AcceptWord("m"))
        {
            ahead.Accept('.');
            isThere = true;
        }

        if (!isThere || char.IsAsciiDigit(ahead.Next))
        {
            return false;
        }

        cursor = ahead;
        return true;
    }
}
