using DbmKernel.Formats;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Output;

/// <summary>The phrases that tables, JSON and pictures share.</summary>
internal static class Wording
{
    /// <summary>A method or a strategy, as the command line spells it.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => string.Concat(value.ToString().Select(char.ToLowerInvariant));

    public static Variable[] ShownVariables(Problem problem) => [.. problem.Variables, .. problem.Document.Booleans];

    public static string ValueOf(Problem problem, Variable variable, long ticks)
    {
        if (problem.Document.RoleOf(variable.Vertex) != VariableRole.Boolean)
        {
            return problem.Notation.Instant(ticks);
        }

        return ticks > 0 ? "true" : "false";
    }

    /// <summary>What, other than the constraints, may have made a file infeasible.</summary>
    public static string? Hint(Problem problem, Answer answer)
    {
        string step = problem.Notation.Step;
        if (answer.NeedsFinerStep)
        {
            return $"It fails only because of its step, {step}: a finer step would do.";
        }

        bool mayBeRounding = answer.Conflict is not null && problem.Document.WasRounded;
        return mayBeRounding ? $"Rounding the bounds inwards to the step, {step}, may be the cause." : null;
    }

    /// <summary>A conflict's lines, going round its cycle in the direction that follows the file.</summary>
    public static List<SourceLine> LinesOf(Problem problem, Conflict conflict)
    {
        IEnumerable<ConstraintId> asserted = conflict.Constraints.Where(id =>
            !problem.Document.Definitions.Contains(id.Row)
        );
        List<SourceLine> lines = [.. asserted.Select(problem.SourceOf).Distinct()];
        if (conflict.Cycle.Count > 0 && lines is [_, var second, .., var last] && second.Number > last.Number)
        {
            lines.Reverse(1, lines.Count - 1);
        }

        return lines;
    }

    public static string Summary(Problem problem, Conflict conflict, int lines)
    {
        string subject = lines == 1 ? "This line cannot hold" : $"These {lines} lines cannot hold together";
        if (ShortfallOf(problem, conflict) is Int128 shortfall)
        {
            return $"{subject}, and {(lines == 1 ? "misses" : "miss")} by {problem.Notation.Duration(shortfall)}";
        }

        return conflict.ExactShortfall is null ? $"{subject}, whichever alternatives are chosen" : subject;
    }

    /// <summary>A Bool that is both true and false misses by no amount.</summary>
    public static Int128? ShortfallOf(Problem problem, Conflict conflict)
    {
        bool hasBoolean = conflict.Cycle.Any(link => problem.Document.RoleOf(link.To.Vertex) == VariableRole.Boolean);
        return hasBoolean ? null : conflict.ExactShortfall;
    }

    public static bool IsCritical(Window held) => held.Max - held.Min == 0;

    public static Int128 SumOf(Slip[] slips) => slips.Aggregate(Int128.Zero, (sum, slip) => sum + slip.By);

    public static string InWords(Window range, Func<long, string> write) =>
        range switch
        {
            { Min: long min, Max: long max } when min == max => $"exactly {write(min)}",
            { Min: long min, Max: long max } => $"from {write(min)} to {write(max)}",
            { Min: long min } => $"at least {write(min)}",
            { Max: long max } => $"at most {write(max)}",
            _ => "unbounded both ways",
        };
}
