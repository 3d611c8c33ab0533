using System.Text.Json;
using DbmKernel.Cli.Answers;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>The phrases that tables, JSON and pictures share.</summary>
internal static class Wording
{
    private const int MostRoutineLines = 12;
    private const int MostSkippedNamed = 8;

    /// <summary>A method or a strategy, as the command line spells it.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static Variable[] ShownVariables(Problem problem) => [.. problem.Variables, .. problem.Booleans];

    /// <summary>The starts of the tasks that a schedule leaves out.</summary>
    public static Variable[] Skipped(Problem problem, Schedule schedule) =>
        problem.Model.Activities.Count == 0
            ? []
            :
            [
                .. problem
                    .Model.Activities.Where(task => task.SkipPrice is not null && schedule.ModeOf(task) is null)
                    .Select(task => task.Start),
            ];

    /// <summary>A sentence for a picture, which has its own way to write a name. Null if no task is left out.</summary>
    public static string? LeftOut(Problem problem, Schedule schedule, Func<string, string> write)
    {
        Variable[] skipped = Skipped(problem, schedule);
        string more = skipped.Length > MostSkippedNamed ? $" and {skipped.Length - MostSkippedNamed} more" : "";
        IEnumerable<string> names = skipped.Take(MostSkippedNamed).Select(start => write(start.Name));
        return skipped.Length == 0 ? null : $"Left out: {string.Join(", ", names)}{more}.";
    }

    /// <summary>The status of a plan, with its objective, for a picture.</summary>
    public static string Headline(Problem problem, Answer answer, Func<string, string> write)
    {
        string status = $"feasible, step {problem.Notation.Step}";
        if (answer.Objective is not Score score)
        {
            return status;
        }

        string name = score.Kind == ScoreKind.Cost ? "objective" : $"{write($"{problem.Objective}")} =";
        return $"{status}, {name} {score.Show(score.Value)}, {(answer.WasStopped ? "the best found" : "optimal")}";
    }

    public static Shortfall[] Missed(Problem problem, Answer answer) =>
        Shortfall.ByLine(answer.Result!.Missed.Select(miss => new Shortfall(problem.SourceOf(miss), miss.By)));

    /// <summary>What, other than the constraints, may have made a file infeasible.</summary>
    public static string? Hint(Problem problem, Answer answer)
    {
        string step = problem.Notation.Step;
        if (answer.NeedsFinerStep)
        {
            return $"It fails only because of its step, {step}: a finer step would do.";
        }

        bool mayBeRounding = answer.Conflict is not null && problem.WasRounded;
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
    /// A conflict's cycle from the origin, against its arcs: each step then says how much later the next event must
    /// be, which is how plans are read. Empty unless it is a cycle of times.
    /// </summary>
    public static Link[] StepsOf(Problem problem, Conflict conflict)
    {
        List<Link> cycle = [.. conflict.Cycle];
        if (cycle.Exists(link => problem.Booleans.Contains(link.To)))
        {
            return [];
        }

        int afterOrigin = Math.Max(0, cycle.FindIndex(link => link.From == Variable.Origin));
        return [.. cycle.Skip(afterOrigin).Concat(cycle.Take(afterOrigin)).Reverse()];
    }

    /// <summary>
    /// A conflict for people: its lines with their numbers. Those of one machine are told as one and, unless all are
    /// wanted, so are a great many that only say what comes after what.
    /// </summary>
    public static List<string> Account(Problem problem, Conflict conflict, bool showsAll)
    {
        if (conflict.Overloads.Count == 0)
        {
            return [.. Numbered(LinesOf(problem, conflict)), .. FactsOf(problem, conflict)];
        }

        ConstraintId[] others =
        [
            .. conflict.Constraints.Except(conflict.Overloads.SelectMany(machine => machine.Constraints)),
        ];
        ConstraintId[] routine = Array.FindAll(others, id => IsRoutine(problem.Model.FindConstraint(id)));
        if (showsAll || routine.Length <= MostRoutineLines)
        {
            return
            [
                .. OverloadsOf(problem, conflict),
                .. FactsOf(problem, conflict),
                .. Numbered(LinesOf(problem, others)),
            ];
        }

        return
        [
            .. OverloadsOf(problem, conflict),
            .. FactsOf(problem, conflict),
            .. Numbered(LinesOf(problem, others.Except(routine))),
            $"{Numbers(LinesOf(problem, routine))}: the earliest starts and lags around these tasks, which --all lists",
        ];
    }

    /// <summary>A fact is a start that has happened, or one that cannot lie before the present.</summary>
    public static IEnumerable<string> FactsOf(Problem problem, Conflict conflict) =>
        conflict.Facts.Select(fact =>
            $"{fact.To} {(fact.Max is null ? "had not happened by" : "happened at")} "
            + $"{problem.Notation.Instant(fact.Min!.Value)}"
        );

    public static IEnumerable<string> OverloadsOf(Problem problem, Conflict conflict) =>
        conflict.Overloads.Select(machine =>
            $"{Numbers(LinesOf(problem, machine.Constraints))}: "
            + machine.Describe(ticks => problem.Notation.Duration(ticks), problem.Notation.Instant)
        );

    public static string Summary(Problem problem, Conflict conflict)
    {
        int lines = LinesOf(problem, conflict).Count;
        string subject = lines == 1 ? "This line cannot hold" : $"These {lines} lines cannot hold together";
        subject += conflict.Facts.Count > 0 ? " after what has happened" : "";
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
        bool hasBoolean = conflict.Cycle.Any(link => problem.Booleans.Contains(link.To));
        return hasBoolean ? null : conflict.ExactShortfall;
    }

    public static bool IsCritical(Window held) => held.Max - held.Min == 0;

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
        [.. problem.SourcesOf(ids)];

    private static bool IsRoutine(Constraint? constraint) =>
        constraint?.From == Variable.Origin
            ? constraint is { Min: not null, Max: null }
            : constraint is { Min: >= 0 } or { Max: <= 0 };

    public static List<string> Numbered(List<SourceLine> lines)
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
