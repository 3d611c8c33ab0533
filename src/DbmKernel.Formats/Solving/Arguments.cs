using System.Globalization;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Solving;

/// <summary>Reads names and values that are given beside a file, by the file's own rules.</summary>
internal static class Arguments
{
    public static Variable VariableNamed(Problem problem, string name)
    {
        Variable? found = problem.FindVariable(name) ?? problem.FindVariable(PlainText.Of(name));
        if (found is Variable variable && problem.Document.RoleOf(variable.Vertex) != VariableRole.Helper)
        {
            if (problem.Document.RoleOf(variable.Vertex) == VariableRole.Boolean)
            {
                throw new UsageException($"expected a numeric variable, but '{name}' is a Bool");
            }

            return variable;
        }

        string? alike = problem
            .Variables.Select(other => other.Name)
            .FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        string hint = alike is null ? "" : $"; names are case-sensitive: did you mean '{alike}'?";
        throw new UsageException($"there is no variable '{name}'{hint}");
    }

    /// <exception cref="FormatException">The text is not one finite value.</exception>
    public static Literal LiteralOf(Problem problem, string text)
    {
        Literal literal = Literals.ReadAll(
            PlainText.Of(text),
            problem.Document.Dates,
            problem.Notation.WorkingTime?.Calendar
        );
        if (literal.IsInfinite)
        {
            throw new FormatException("expected a finite value");
        }

        if (literal.Noise == Noise.Clipped)
        {
            throw Number.TooLong();
        }

        return literal;
    }

    /// <exception cref="FormatException">The value does not go with the file's, or is off its step.</exception>
    public static long TicksOf(Problem problem, Literal literal, bool isLag)
    {
        Notation notation = problem.Notation;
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

    /// <summary>
    /// A number of seconds, or a duration with its unit. Null if the text is neither, or is negative.
    /// </summary>
    public static TimeSpan? TimeSpanOf(string text)
    {
        double seconds = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
            ? plain
            : SecondsOf(text);
        return seconds >= 0 ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue)) : null;
    }

    private static double SecondsOf(string text)
    {
        try
        {
            Literal literal = Literals.ReadAll(text);
            return literal.Kind == LiteralKind.Duration
                ? (double)literal.Value.Units / Math.Pow(10, literal.Value.Scale)
                : double.NaN;
        }
        catch (FormatException)
        {
            return double.NaN;
        }
    }
}
