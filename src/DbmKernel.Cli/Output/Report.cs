using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>An answer in words and tables.</summary>
internal static class Report
{
    public const string BestFound = "is the best found before the search was stopped, and may not be optimal";

    /// <summary>
    /// Writes an answer in the style asked for. CSV has no place for an answer without values, so that goes to standard
    /// error.
    /// </summary>
    public static ExitCode Write(Request request, Answer answer)
    {
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => AnswerJson.WriteMembers(json, request, answer));
            return CodeOf(answer);
        }

        Headline(request, answer.Status);
        if (answer.Conflict is not null)
        {
            WriteConflict(request, answer.Conflict);
        }
        else if (answer.Schedule is not null)
        {
            var rows = new AnswerRows(request.Problem, answer, "unbounded");
            Table.Write(request, rows.Header("variable"), rows.Count, rows.CellsOf);
            if (request.Problem.Model.Activities.Count > 0)
            {
                WriteSummaries(request, answer.Schedule);
            }
        }

        WriteCosts(request, answer);
        SayAll(request, Remarks(request, answer));
        return CodeOf(answer);
    }

    public static void WriteCosts(Request request, Answer answer)
    {
        if (answer.Loosened is Shortfall[] loosened)
        {
            string total = request.Problem.Notation.Duration(Shortfall.Sum(loosened));
            WriteShortfalls(
                request,
                loosened.Length == 0
                    ? "Nothing needs loosening."
                    : $"This holds once these lines are loosened, by {total} in all:",
                loosened
            );
        }

        if (answer.Schedule is Schedule schedule && Wording.Skipped(request.Problem, schedule) is [_, ..] skipped)
        {
            WriteList(request, "These tasks are left out:", [.. skipped.Select(start => start.Name)]);
        }

        if (answer.Objective is { Kind: ScoreKind.Cost } cost)
        {
            Shortfall[] missed = Wording.Missed(request.Problem, answer);
            string verdict = Describe($"The objective, {cost.Show(cost.Value)},", "The objective", answer);
            WriteShortfalls(request, missed.Length == 0 ? verdict : $"{verdict} It misses:", missed);
        }
    }

    public static ExitCode CodeOf(Answer answer) =>
        answer switch
        {
            { Conflict: not null } => ExitCode.InfeasibleOrRefused,
            { WasStopped: true } => ExitCode.TimeLimit,
            _ => ExitCode.Solved,
        };

    public static string TitleOf(Request request) =>
        request.Check is int check ? $"{request.File}, check {check}" : request.File;

    public static void Headline(Request request, string status)
    {
        string step = request.Problem.Notation.Step;
        if (!request.Terminal.UsesColour || request.Style != OutputStyle.Table)
        {
            Say(request, $"{TitleOf(request)}: {status}, step {step}");
            return;
        }

        string colour = status switch
        {
            "feasible" or "strongly controllable" or "dynamically controllable" => "32",
            "unknown" => "33",
            _ => "31",
        };

        request.Terminal.Output.WriteLine(
            $"{Terminal.Printable(TitleOf(request))}: \e[{colour}m{status}\e[0m, step {step}"
        );
    }

    /// <summary>Ends a command other than <c>solve</c> with what limits its result.</summary>
    public static ExitCode Finish(Request request, Answer verdict)
    {
        if (request.Problem.System is DisjunctiveSystem)
        {
            string when = verdict.WasStopped ? " before the search was stopped" : "";
            Say(request, $"This holds under the order found{when}; other orders may allow more.");
        }

        if (request.Problem.Costs is not null)
        {
            Say(request, "Only the lines that must hold are used here: preferences and weights are left to 'solve'.");
        }

        SayNotes(request);
        return CodeOf(verdict);
    }

    /// <summary>JSON has the notes as a member.</summary>
    public static void SayNotes(Request request) =>
        SayAll(request, request.Style == OutputStyle.Json ? [] : request.Notes);

    private static void WriteSummaries(Request request, Schedule schedule)
    {
        Notation notation = request.Problem.Notation;
        TaskTimes[] spans = [.. request.Problem.TasksIn(schedule).Where(task => task.Mode is null)];
        if (spans.Length > 0)
        {
            request.Terminal.WriteLine("");
            Table.Write(request, ["summary", "starts", "ends"], spans.Length, row =>
                [
                    spans[row].Variable.Name,
                    notation.Instant(spans[row].Start, isEnd: spans[row].Start == spans[row].End),
                    notation.Instant(spans[row].End, isEnd: true),
                ]
            );
        }
    }

    private static IEnumerable<string> Remarks(Request request, Answer answer)
    {
        Problem problem = request.Problem;
        if (Wording.Hint(problem, answer) is string hint)
        {
            yield return hint;
        }

        if (
            answer.Conflict is not null
            && answer.Conflict.Facts.Count == 0
            && problem.System is ConstraintSystem or UncertainSystem
        )
        {
            yield return "'dbm repair' shows the least loosening that would do.";
        }

        if (answer.Status == "unknown")
        {
            yield return "The search was stopped before it found an order or proved that there is none.";
        }

        if (answer.Objective is { Kind: ScoreKind.Time } least)
        {
            string name = problem.IsHelper(problem.Objective!.Value) ? "The objective" : $"{problem.Objective}";
            yield return Describe($"{name} = {least.Show(least.Value)}", name, answer);
        }

        if (answer.Schedule is not null && problem.System is DisjunctiveSystem)
        {
            yield return "Windows are those under the order found.";
        }

        foreach (string note in request.Notes)
        {
            yield return note;
        }

        if (answer.SolveTime is TimeSpan time)
        {
            string engine = answer is { Schedule: not null, Result: PlanResult result }
                ? Describe(answer.Engine, result)
                : "";
            yield return $"Solved in {(long)time.TotalMicroseconds} microseconds{engine}.";
        }
    }

    private static string Describe(string found, string name, Answer answer) =>
        answer.Objective switch
        {
            _ when answer.Change is not null => $"{name} is now {answer.Objective!.Show(answer.Objective.Value)}.",
            { } score when answer.WasStopped => $"{found} {BestFound}: {score.Gap}.",
            { Limit: Int128 limit } score =>
                $"{name} has no {(score.Problem.IsMaximized ? "greatest" : "least")} value: {score.Show(limit)} "
                    + "is approached, but not attained.",
            _ => $"{found} is optimal.",
        };

    private static string Describe(string engine, PlanResult result)
    {
        KernelInfo kernel = result.Kernel;
        string width = kernel.VectorBits == 0 ? "scalar code" : $"{kernel.VectorBits}-bit vectors";
        string methods = engine == Answer.Search ? $": {string.Join(", ", result.Methods.Select(Wording.NameOf))}" : "";
        return $" by {engine}, with {kernel.LaneBits}-bit lanes in {width}{methods}";
    }

    public static void WriteConflict(Request request, Conflict conflict) =>
        WriteList(
            request,
            $"{Wording.Summary(request.Problem, conflict)}:",
            Wording.Account(request.Problem, conflict, request.ShowsAll),
            "'dbm solve --all'"
        );

    /// <summary>Writes a heading, and under it as many lines as a table would show.</summary>
    public static void WriteList(Request request, string heading, List<string> lines, string all = "--all")
    {
        int shown = request.ShowsAll ? lines.Count : Math.Min(lines.Count, Table.ShortRows);
        Say(request, heading);
        SayAll(request, lines.Take(shown).Select(line => $"  {line}"));
        if (shown < lines.Count)
        {
            Say(request, $"... and {lines.Count - shown} more lines; {all} or --json gives everything.");
        }
    }

    private static void WriteShortfalls(Request request, string heading, Shortfall[] shortfalls) =>
        WriteList(
            request,
            heading,
            [
                .. shortfalls.Select(entry =>
                    $"line {entry.Line.Number}, by {request.Problem.Notation.Duration(entry.By)}: {entry.Line.Text}"
                ),
            ]
        );

    private static void SayAll(Request request, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Say(request, line);
        }
    }

    /// <summary>Words go beside a table, and out of the way of JSON and CSV.</summary>
    public static void Say(Request request, string line)
    {
        if (request.Style == OutputStyle.Table)
        {
            request.Terminal.WriteLine(line);
        }
        else
        {
            request.Terminal.WriteError(line);
        }
    }
}
