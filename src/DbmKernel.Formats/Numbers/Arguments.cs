using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>Reads values that are given beside a file, by the file's own rules.</summary>
internal static class Arguments
{
    /// <exception cref="FormatException">The value does not go with the file's, or is off its step.</exception>
    public static long TicksOf(Notation notation, string text, bool isLag)
    {
        Literal literal = Literals.ReadAll(PlainText.Of(text), notation.Dates, notation.Calendar);
        if (literal.IsInfinite)
        {
            throw new FormatException("expected a finite value");
        }

        if (literal.Noise == Noise.Clipped)
        {
            throw Number.TooLong();
        }

        if (isLag && literal.IsInstant)
        {
            throw new FormatException("expected a duration, but found a point in time");
        }

        if (notation.WorkingTime is WorkingTime working && literal.Kind == LiteralKind.LocalDate)
        {
            return notation.Grid.ToTicks(working.WorkUntil(literal.Value));
        }

        LiteralKind kind = isLag && literal.Kind == LiteralKind.Clock ? LiteralKind.Duration : literal.Kind;
        if (kind > notation.Kind && (!notation.IsTime || kind >= LiteralKind.LocalDate))
        {
            throw new FormatException($"expected a value in the file's own notation, such as {notation.Instant(0)}");
        }

        bool isZeroInAnyUnit = kind == LiteralKind.Plain && literal.Value.Units == 0;
        if (!isZeroInAnyUnit && TimeStyles.Clash(kind, notation.Kind) is string clash)
        {
            throw new FormatException(clash);
        }

        return notation.Grid.ToTicks(literal.Value);
    }

    /// <exception cref="FormatException">The text is no date, or has a zone or a fraction of a second.</exception>
    public static DateTime DateTimeOf(string text) =>
        Literals.ReadAll(PlainText.Of(text).Trim()) is { Kind: LiteralKind.LocalDate, Value: var value }
        && value.WithoutTrailingZeros() is { Scale: 0, Units: var seconds }
        && seconds <= WorkingTime.SecondsOf(DateTime.MaxValue)
            ? new DateTime(DateTime.UnixEpoch.Ticks + ((long)seconds * TimeSpan.TicksPerSecond))
            : throw new FormatException($"expected a date such as 2026-03-02, but found {Quoting.Excerpt(text)}");

    public static TimeSpan? TimeSpanOf(string text)
    {
        try
        {
            return Literals.ReadAll(PlainText.Of(text)) is { Kind: LiteralKind.Duration, Value: var value }
                ? TimeSpan.FromSeconds(
                    Math.Clamp((double)value.Units / Math.Pow(10, value.Scale), -int.MaxValue, int.MaxValue)
                )
                : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
