using System.Globalization;
using System.Numerics;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Answers;

internal enum ScoreKind
{
    /// <summary>The value of the variable that is minimised.</summary>
    Time,

    /// <summary>A weighted sum, with preferences and the prices of what is left out.</summary>
    Cost,

    /// <summary>How far a replan moves the starts in all.</summary>
    Change,
}

/// <summary>The least value found for something, and what is proved about it, told in the file's own terms.</summary>
/// <param name="Problem">The file.</param>
/// <param name="Kind">What it measures.</param>
/// <param name="Value">The value, as the planner minimises it.</param>
/// <param name="Bound">No plan has less. Null where nothing is proved.</param>
internal sealed record Score(Problem Problem, ScoreKind Kind, Int128 Value, Int128? Bound)
{
    /// <summary>Set where a strict bound over the reals leaves no best value: the one that is approached.</summary>
    public Int128? Limit { get; init; }

    public string Gap => Bound is Int128 bound ? $"proved bound {Show(bound)}, gap {Width(bound)}" : "no bound proved";

    public static ScoreKind KindOf(Problem problem) => problem.Costs is null ? ScoreKind.Time : ScoreKind.Cost;

    /// <summary>A value as a number for JSON.</summary>
    public string Exact(Int128 value) =>
        Kind == ScoreKind.Cost ? Problem.ShowCost(Problem.IsMaximized ? -value : value) : Problem.Notation.Exact(value);

    public string ExactGap(Int128 bound) =>
        Kind == ScoreKind.Cost ? Problem.ShowCost(Value - bound) : Problem.Notation.Exact(Value - bound);

    /// <summary>A value for people.</summary>
    public string Show(Int128 value) =>
        Kind switch
        {
            ScoreKind.Time when Problem.Objective is Variable objective => Problem.Show(objective, (long)value),
            ScoreKind.Cost => Exact(value),
            _ => Problem.Notation.Duration(value),
        };

    /// <summary>
    /// A share of a date means nothing. Any other is rounded up, so that an open gap never reads as closed.
    /// </summary>
    private string Width(Int128 bound)
    {
        string width = Kind == ScoreKind.Cost ? ExactGap(bound) : Problem.Notation.Duration(Value - bound);
        if (Value == 0 || (Kind == ScoreKind.Time && Problem.Notation is { HasInstants: true, Calendar: null }))
        {
            return width;
        }

        BigInteger size = BigInteger.Abs(Value);
        BigInteger tenths = ((1000 * (BigInteger)(Value - bound)) + size - 1) / size;
        return string.Create(CultureInfo.InvariantCulture, $"{width} ({tenths / 10}.{tenths % 10}%)");
    }
}
