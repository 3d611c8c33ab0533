using System.Runtime.CompilerServices;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>The one parser of values, for <c>.dbm</c>, tables and arguments.</summary>
internal static class Literals
{
    private const int DigitsOfALong = 18;

    /// <summary>
    /// Reads the unsigned value at a cursor, or gives null and stays where it is if none starts there.
    /// </summary>
    /// <exception cref="FormatException">It is malformed, ambiguous or too long; the message says which.</exception>
    public static Literal? TryRead(ref Cursor cursor, DateOrder dates, WorkCalendar? calendar = null)
    {
        if (TryReadWhole(ref cursor, out long whole))
        {
            return new Literal(Number.Whole(whole), LiteralKind.Plain);
        }

        if (Dates.MayStartAt(cursor) && Dates.TryRead(ref cursor, dates) is Literal date)
        {
            return date;
        }

        if (!cursor.IsAtNumber)
        {
            return Infinities.TryRead(ref cursor) ?? IsoDurations.TryRead(ref cursor, calendar);
        }

        return Clocks.TryRead(ref cursor) ?? Durations.ReadNumberOrDuration(ref cursor, calendar);
    }

    /// <summary>
    /// Reads a text that is one value, with an optional sign. Under a calendar, durations are working time.
    /// </summary>
    /// <exception cref="FormatException">It is not.</exception>
    public static Literal ReadAll(ReadOnlySpan<char> text, DateOrder? dates = null, WorkCalendar? calendar = null)
    {
        var cursor = new Cursor(text);
        bool isNegative = cursor.Next is '-' or '–' or '−';
        if (isNegative || cursor.Next == '+')
        {
            cursor.Skip(1);
            cursor.SkipAny(" ");
        }

        if (TryRead(ref cursor, dates ?? DateOrder.Unsettled, calendar) is not Literal literal || !cursor.Rest.IsEmpty)
        {
            throw new FormatException(
                "expected a number, a duration such as 15min, a time such as 09:30 or a date such as "
                    + $"2026-12-21, but found {Quoting.Excerpt(text)}"
            );
        }

        if (isNegative && literal.IsInstant)
        {
            throw new FormatException($"{Quoting.Excerpt(text)} is a point in time, and cannot be negative");
        }

        return isNegative ? literal with { Value = -literal.Value } : literal;
    }

    /// <summary>The same, for a value that stands in a file: the error gives its place.</summary>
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

    /// <summary>
    /// The common case, at little cost: digits that nothing after them can turn into another kind of value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryReadWhole(ref Cursor cursor, out long value)
    {
        Cursor ahead = cursor;
        ReadOnlySpan<char> digits = ahead.Digits();
        bool standsAlone =
            ahead.Rest is [] or [')' or '<' or '>' or '=', ..] or [' ', '<' or '>' or '=' or '+' or '#', ..];
        value = 0;
        if (digits.IsEmpty || digits.Length > DigitsOfALong || !standsAlone)
        {
            return false;
        }

        foreach (char digit in digits)
        {
            value = (10 * value) + (digit - '0');
        }

        cursor = ahead;
        return true;
    }
}
