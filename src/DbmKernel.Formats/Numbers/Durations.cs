namespace DbmKernel.Formats.Numbers;

/// <summary>
/// Reads durations in units: <c>90s</c>, <c>1.5 hours</c>, <c>1h30m</c>, <c>2 days, 3 hours and 5 minutes</c>.
/// </summary>
internal static class Durations
{
    public static Literal ReadNumberOrDuration(ref Cursor cursor, WorkCalendar? calendar)
    {
        Literal count = Numerals.Read(ref cursor);
        if (TryReadUnit(ref cursor, count, calendar) is not Literal total)
        {
            return count;
        }

        while (TryReachNextPart(ref cursor))
        {
            count = Numerals.Read(ref cursor);
            if (TryReadUnit(ref cursor, count, calendar) is not Literal part)
            {
                throw new FormatException("expected a unit after each number of a duration: w, d, h, min, s or ms");
            }

            total = Add(total, part);
        }

        return total;
    }

    /// <summary>A plain number of some unit, as a duration.</summary>
    public static Literal Of(Literal count, TimeUnit unit)
    {
        Number seconds = count.Value * unit.Seconds;

        // The places of seconds and their fractions set the step. Those of 1.5h do not.
        if (unit.Seconds.Units > 1)
        {
            seconds = seconds.WithoutTrailingZeros();
        }

        return new Literal(seconds, LiteralKind.Duration) { Noise = count.Noise, UnitKinds = unit.Kind };
    }

    public static Literal Add(Literal one, Literal other) =>
        new(one.Value + other.Value, LiteralKind.Duration)
        {
            Noise = one.Noise > other.Noise ? one.Noise : other.Noise,
            UnitKinds = one.UnitKinds | other.UnitKinds,
        };

    private static Literal? TryReadUnit(ref Cursor cursor, Literal count, WorkCalendar? calendar)
    {
        Cursor ahead = cursor;
        ahead.SkipAny(" \t");
        ReadOnlySpan<char> word = ahead.Word();
        if (word.IsEmpty || TimeUnits.Find(word, calendar) is not TimeUnit unit)
        {
            return null;
        }

        // The full stop of an abbreviation, as in "5 min.".
        if (ahead.Rest is ['.'] or ['.', ' ', ..])
        {
            ahead.Skip(1);
        }

        cursor = ahead;
        return Of(count, unit) with { AssumesMinutes = word is "m" };
    }

    private static bool TryReachNextPart(ref Cursor cursor)
    {
        Cursor ahead = cursor;
        ahead.Accept(',');
        ahead.SkipAny(" ");
        ahead.AcceptWord("and");
        ahead.SkipAny(" ");
        if (ahead.IsAtNumber)
        {
            cursor = ahead;
        }

        return ahead.IsAtNumber;
    }
}
