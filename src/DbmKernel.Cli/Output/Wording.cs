using DbmKernel.Formats;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Solving;
using DbmKernel.Storage;

namespace DbmKernel.Cli.Output;

/// <summary>The phrases that tables, JSON and pictures share.</summary>
internal static class Wording
{
    private const int MostRoutineLines = 12;

    /// <summary>A method or a strategy, as the command line spells it.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => string.Concat(value.ToString().Select(char.ToLowerInvariant));

    public static Variable[] ShownVariables(Problem problem) => [.. problem.Variables, .. problem.Document.Booleans];

    public static string ValueOf(Problem problem, Variable variable, long ticks)
    {
        if (problem.Document.RoleOf(variable.Vertex) != VariableRole.Boolean)
        {
            return problem.Document.Show(variable, ticks);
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
        List<SourceLine> lines = LinesOf(problem, conflict.Constraints);
        if (conflict.Cycle.Count > 0 && lines is [_, var second, .., var last] && second.Number > last.Number)
        {
            lines.Reverse(1, lines.Count - 1);
        }

        return lines;
    }

    /// <summary>
    /// A conflict for people: its lines with their numbers. Those of one machine are told as one and, unless all are
    /// wanted, so are a great many that only say what comes after what.
    /// </summary>
    public static List<string> Account(Problem problem, Conflict conflict, bool showsAll)
    {
        if (conflict.Machines.Length == 0)
        {
            return Numbered(LinesOf(problem, conflict));
        }

        ConstraintId[] others =
        [
            .. conflict.Constraints.Except(conflict.Machines.SelectMany(machine => machine.Constraints)),
        ];
        ConstraintId[] routine = Array.FindAll(others, id => IsRoutine(problem.View.Rows[id.Row]));
        if (showsAll || routine.Length <= MostRoutineLines)
        {
            return [.. MachinesOf(problem, conflict), .. Numbered(LinesOf(problem, others))];
        }

        return
        [
            .. MachinesOf(problem, conflict),
            .. Numbered(LinesOf(problem, others.Except(routine))),
            $"{Numbers(LinesOf(problem, routine))}: the earliest starts and lags around these tasks, which --all lists",
        ];
    }

    public static IEnumerable<string> MachinesOf(Problem problem, Conflict conflict) =>
        conflict.Machines.Select(machine =>
            $"{Numbers(LinesOf(problem, machine.Constraints))}: "
            + machine.Describe(ticks => problem.Notation.Duration(ticks))
        );

    public static string Summary(Problem problem, Conflict conflict)
    {
        int lines = LinesOf(problem, conflict).Count;
        string subject = lines == 1 ? "This line cannot hold" : $"These {lines} lines cannot hold together";
        if (ShortfallOf(problem, conflict) is Int128 shortfall)
        {
            return $"{subject}, and {(lines == 1 ? "misses" : "miss")} by {problem.Notation.Duration(shortfall)}";
        }

        if (problem.System is UncertainSystem)
        {
            return $"{subject} for every outcome, however one reacts";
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

    private static List<SourceLine> LinesOf(Problem problem, IEnumerable<ConstraintId> ids) =>
        [.. ids.Where(id => !problem.Document.Definitions.Contains(id.Row)).Select(problem.SourceOf).Distinct()];

    private static bool IsRoutine(Row row) =>
        row.From == 0 ? row is { HasMin: true, HasMax: false } : row is { Min: >= 0 } or { Max: <= 0 };

    private static List<string> Numbered(List<SourceLine> lines)
    {
        int width = lines.Take(Table.ShortRows).Select(line => $"{line.Number}".Length).DefaultIfEmpty().Max();
        return lines.ConvertAll(line => $"line {$"{line.Number}".PadLeft(width)}: {line.Text}");
    }

    private static string Numbers(List<SourceLine> lines)
    {
        int[] numbers = [.. lines.Select(line => line.Number).Distinct().Order()];
        return numbers switch
        {
            [] => "implied",
            [int only] => $"line {only}",
            { Length: <= 4 } => $"lines {string.Join(", ", numbers)}",
            _ when numbers[^1] - numbers[0] < numbers.Length => $"lines {numbers[0]} to {numbers[^1]}",
            _ => $"{numbers.Length} of lines {numbers[0]} to {numbers[^1]}",
        };
    }
}
