using System.Globalization;
using System.Runtime.CompilerServices;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>How a value is written. A text's results are shown in the last of these that it uses.</summary>
internal enum LiteralKind
{
    Plain,
    Duration,
    Clock,
    LocalDate,
    ZonedDate,
}

/// <summary>An unsigned number, duration, time of day or date-time, as written. Times count seconds.</summary>
internal readonly record struct Literal(Number Value, LiteralKind Kind, TimeSpan Zone = default)
{
    public static readonly (string Name, int Seconds)[] Units = [("d", 86_400), ("h", 3600), ("min", 60), ("s", 1)];

    public static bool StartsAt(ReadOnlySpan<char> text) => text is [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..];

    /// <summary>Reads the literal that the text starts with, and moves past it.</summary>
    /// <exception cref="FormatException">It is malformed, ambiguous or too long; the message says which.</exception>
    public static Literal Read(ref ReadOnlySpan<char> text)
    {
        int digits = CountDigits(text);
        if (digits == 4 && text is [_, _, _, _, '-', >= '0' and <= '9', >= '0' and <= '9', '-', >= '0' and <= '9', >= '0' and <= '9', ..])
        {
            return ReadDate(ref text);
        }

        if (digits > 0 && text[digits..] is [':', ..])
        {
            return new Literal(ReadClock(ref text), LiteralKind.Clock);
        }

        Number number = ReadNumber(ref text);
        return !text.IsEmpty && TryReadUnit(ref text, number) is Number seconds ? ReadRestOfDuration(ref text, seconds) : new Literal(number, LiteralKind.Plain);
    }

    /// <summary>Reads a text that is one literal, with an optional sign.</summary>
    /// <exception cref="FormatException">It is not.</exception>
    public static Literal ReadAll(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> rest = text is ['-' or '+' or '–' or '−', ..] ? text[1..].TrimStart() : text;
        Literal? read = StartsAt(rest) ? Read(ref rest) : null;
        if (read is not Literal literal || !rest.IsEmpty)
        {
            throw new FormatException($"expected a number, a duration such as 15min, a time such as 09:30 or an ISO 8601 date-time, but found {SourceText.Excerpt(text)}");
        }

        return literal with { Value = literal.Value with { Units = text[0] is '-' or '–' or '−' ? -literal.Value.Units : literal.Value.Units } };
    }

    /// <summary>The same, for a literal that stands in a file: the error gives its place.</summary>
    public static Literal ReadAll(ReadOnlySpan<char> text, SourceText source, int offset)
    {
        try
        {
            return ReadAll(text);
        }
        catch (FormatException error)
        {
            throw source.Error(offset, error.Message);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountDigits(ReadOnlySpan<char> text)
    {
        int count = 0;
        while (count < text.Length && char.IsAsciiDigit(text[count]))
        {
            count++;
        }

        return count;
    }

    private static Number ReadNumber(ref ReadOnlySpan<char> text)
    {
        int whole = CountDigits(text);
        int places = text[whole..] is ['.' or ',', ..] ? CountDigits(text[(whole + 1)..]) : 0;
        int length = places > 0 ? whole + 1 + places : whole;
        if (whole + places > ReadLimits.Digits)
        {
            throw TooLong();
        }

        if (places == 3 && text[whole] == ',' && whole <= 3 && text[0] != '0')
        {
            throw new FormatException($"{SourceText.Excerpt(text[..length])} is ambiguous: write thousands with no comma, and decimals with a point");
        }

        Int128 units = 0;
        foreach (char digit in text[..length])
        {
            units = digit < '0' ? units : (units << 3) + (units << 1) + (digit - '0');
        }

        text = text[length..];
        places -= text is ['e' or 'E', ..] ? ReadExponent(ref text) : 0;
        if (places is > ReadLimits.DecimalPlaces or < -ReadLimits.Digits)
        {
            throw TooLong();
        }

        return places < 0 ? new Number(units, 0).Times(Number.PowerOfTen(-places)) ?? throw TooLong()
            : new Number(units, places);
    }

    private static int ReadExponent(ref ReadOnlySpan<char> text)
    {
        int start = text is [_, '+' or '-', ..] ? 2 : 1;
        int end = start + CountDigits(text[start..]);
        int exponent = 0;
        if (end > start)
        {
            if (end - start > 3)
            {
                throw TooLong();
            }

            exponent = int.Parse(text[1..end], CultureInfo.InvariantCulture);
            text = text[end..];
        }

        return exponent;
    }

    private static Number? TryReadUnit(ref ReadOnlySpan<char> text, Number count)
    {
        ReadOnlySpan<char> rest = text.TrimStart(' ');
        int length = 0;
        while (length < rest.Length && (char.IsLetter(rest[length]) || rest[length] == '_'))
        {
            length++;
        }

        Number? seconds = rest[..length] switch
        {
            "ms" => count.Scale + 3 <= ReadLimits.DecimalPlaces ? count with { Scale = count.Scale + 3 } : throw TooLong(),
            "s" or "sec" => count,
            "min" => (count.Times(60) ?? throw TooLong()).WithoutTrailingZeros(),
            "h" => (count.Times(3600) ?? throw TooLong()).WithoutTrailingZeros(),
            "d" => (count.Times(86_400) ?? throw TooLong()).WithoutTrailingZeros(),
            _ => null,
        };
        text = seconds is null ? text : rest[length..];
        return seconds;
    }

    private static Literal ReadRestOfDuration(ref ReadOnlySpan<char> text, Number seconds)
    {
        while (StartsAt(text.TrimStart(' ')))
        {
            text = text.TrimStart(' ');
            Number count = ReadNumber(ref text);
            seconds = Add(seconds, TryReadUnit(ref text, count) ?? throw new FormatException("expected a unit after each number of a duration: d, h, min, s or ms"));
        }

        return new Literal(seconds, LiteralKind.Duration);
    }

    private static Number ReadClock(ref ReadOnlySpan<char> text)
    {
        Number seconds = Add(ReadNumber(ref text).Times(3600) ?? throw TooLong(), new Number(60 * Sexagesimal(ref text, ':'), 0));
        if (text is [':', ..])
        {
            seconds = Add(seconds, new Number(Sexagesimal(ref text, ':'), 0));
            seconds = text is ['.' or ',', >= '0' and <= '9', ..] ? Add(seconds, ReadFraction(ref text)) : seconds;
        }

        return seconds;
    }

    private static Number ReadFraction(ref ReadOnlySpan<char> text)
    {
        int places = CountDigits(text[1..]);
        var fraction = new Number(places <= ReadLimits.DecimalPlaces ? Int128.Parse(text.Slice(1, places), CultureInfo.InvariantCulture) : throw TooLong(), places);
        text = text[(1 + places)..];
        return fraction;
    }

    private static int Sexagesimal(ref ReadOnlySpan<char> text, char separator)
    {
        if (text is not [_, >= '0' and <= '5', ..] || text[0] != separator || CountDigits(text[1..]) != 2)
        {
            throw new FormatException("expected minutes and seconds as two digits, from 00 to 59");
        }

        int value = (10 * (text[1] - '0')) + text[2] - '0';
        text = text[3..];
        return value;
    }

    private static Literal ReadDate(ref ReadOnlySpan<char> text)
    {
        if (!DateOnly.TryParseExact(text[..10], "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date))
        {
            throw new FormatException($"{SourceText.Excerpt(text[..10])} is not a date in the calendar");
        }

        var seconds = new Number(86_400L * (date.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber), 0);
        text = text[10..];
        if (text is not ['T' or ' ', >= '0' and <= '9', >= '0' and <= '9', ':', ..])
        {
            return new Literal(seconds, LiteralKind.LocalDate);
        }

        text = text[1..];
        Number time = ReadClock(ref text);
        if (!(time.Units <= new Number(86_400, 0).UnitsAt(time.Scale)))
        {
            throw new FormatException("expected a time of day up to 24:00");
        }

        seconds = Add(seconds, time);
        return ReadZone(ref text) is TimeSpan zone
            ? new Literal(Add(seconds, new Number(-(long)zone.TotalSeconds, 0)), LiteralKind.ZonedDate, zone)
            : new Literal(seconds, LiteralKind.LocalDate);
    }

    /// <summary>Reads Z, +01, +0100 or +01:00. Digits that run on into a unit are a duration to add, and no zone.</summary>
    private static TimeSpan? ReadZone(ref ReadOnlySpan<char> text)
    {
        int length = text is ['+' or '-', ..] ? 1 + CountDigits(text[1..]) : 0;
        length += length == 3 && text[3..] is [':', ..] ? 1 + CountDigits(text[4..]) : 0;
        if (text is ['Z' or 'z', ..])
        {
            text = text[1..];
            return TimeSpan.Zero;
        }

        if (length < 3 || text[length..] is [>= 'a' and <= 'z', ..])
        {
            return null;
        }

        bool isValid = TimeSpan.TryParseExact(text[1..length], ["hh", "hhmm", @"hh\:mm"], CultureInfo.InvariantCulture, out TimeSpan zone);
        if (!isValid || !(zone.TotalHours <= 14))
        {
            throw new FormatException("expected an offset from UTC of at most 14 hours, such as +01:00");
        }

        zone = (text[0] == '-' ? -zone : zone);
        text = text[length..];
        return zone;
    }

    private static Number Add(Number left, Number right)
    {
        int scale = Math.Max(left.Scale, right.Scale);
        if (left.UnitsAt(scale) + right.UnitsAt(scale) is not Int128 sum || sum >= Number.Ceiling)
        {
            throw TooLong();
        }

        return new Number(sum, scale);
    }

    private static FormatException TooLong() =>
        new($"the number is too long: the limit is {ReadLimits.Digits} digits, of which {ReadLimits.DecimalPlaces} may be decimals");
}
