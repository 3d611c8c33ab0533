using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Output;

/// <summary>An answer in words and tables.</summary>
internal static class Report
{
    private const string BestFound = "is the best found before the search was stopped, and may not be optimal";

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
        else if (answer.Values is not null)
        {
            var rows = new AnswerRows(request.Problem, answer, "unbounded");
            Table.Write(request, rows.Header("variable"), rows.Count, rows.CellsOf);
            WriteSummaries(request, answer.Values);
        }

        WriteCosts(request, answer);
        SayAll(request, Remarks(request, answer));
        return CodeOf(answer);
    }

    public static void WriteCosts(Request request, Answer answer)
    {
        if (answer.Loosened is Slip[] loosened)
        {
            string total = request.Problem.Notation.Duration(Wording.SumOf(loosened));
            WriteSlips(
                request,
                loosened.Length == 0
                    ? "Nothing needs loosening."
                    : $"This holds once these lines are loosened, by {total} in all:",
                loosened
            );
        }

        if (answer.Bill is Bill bill)
        {
            string optimal = answer.WasStopped
                ? $"The objective, {bill.Total}, {BestFound}: {Gap.OfCost(bill.Tariff, bill.Coins, bill.Bound)}."
                : $"The objective, {bill.Total}, is optimal.";
            WriteSlips(request, bill.Missed.Length == 0 ? optimal : $"{optimal} It misses:", bill.Missed);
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

        if (request.Problem.Document.Pricing is not null)
        {
            Say(request, "Only the lines that must hold are used here: preferences and weights are left to 'solve'.");
        }

        SayNotes(request);
        return CodeOf(verdict);
    }

    /// <summary>JSON has the notes as a member.</summary>
    public static void SayNotes(Request request) =>
        SayAll(request, request.Style == OutputStyle.Json ? [] : request.Notes);

    private static void WriteSummaries(Request request, long[] values)
    {
        Notation notation = request.Problem.Notation;
        TaskTimes[] spans = Array.FindAll(request.Problem.Document.Tasks.TimesIn(values), times =>
            times.Task.Duration is null
        );
        if (spans.Length > 0)
        {
            request.Terminal.WriteLine("");
            Table.Write(request, ["summary", "starts", "ends"], spans.Length, row =>
                [
                    spans[row].Task.Name,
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

        if (answer.Conflict is not null && problem.Chosen is ConstraintSystem)
        {
            yield return "'dbm repair' shows the least loosening that would do.";
        }

        if (answer.Status == "unknown")
        {
            yield return "The search was stopped before it found an order or proved that there is none.";
        }

        if (answer.Objective is { } minimum)
        {
            yield return Describe(problem, minimum, answer.WasStopped);
        }

        if (answer.Values is not null && problem.System is DisjunctiveSystem)
        {
            yield return "Windows are those under the order found.";
        }

        foreach (string note in request.Notes)
        {
            yield return note;
        }

        if (answer.SolveTime is TimeSpan time)
        {
            string engine = answer.Engine is null ? "" : Describe(answer.Engine);
            yield return $"Solved in {(long)time.TotalMicroseconds} microseconds{engine}.";
        }
    }

    private static string Describe(Problem problem, Minimum minimum, bool wasStopped)
    {
        bool isHelper = problem.Document.RoleOf(minimum.Variable.Vertex) == VariableRole.Helper;
        string name = isHelper ? "The objective" : minimum.Variable.Name;
        string found = $"{name} = {problem.Document.Show(minimum.Variable, minimum.Value)}";
        if (wasStopped)
        {
            return $"{found} {BestFound}: {Gap.OfObjective(problem.Notation, minimum.Value, minimum.Bound)}.";
        }

        return minimum.Infimum is long infimum
            ? $"{name} has no least value: {problem.Notation.Instant(infimum)} is approached, but not attained."
            : $"{found} is optimal.";
    }

    private static string Describe(Engine engine)
    {
        KernelInfo kernel = engine.Kernel;
        string width = kernel.VectorBits == 0 ? "scalar code" : $"{kernel.VectorBits}-bit vectors";
        return $" by {Wording.NameOf(engine.Method)}, with {kernel.LaneBits}-bit lanes in {width}";
    }

    public static void WriteConflict(Request request, Conflict conflict)
    {
        List<string> lines = Wording.Account(request.Problem, conflict, request.ShowsAll);
        List<string> shown = [.. request.ShowsAll ? lines : lines.Take(Table.ShortRows)];
        Say(request, $"{Wording.Summary(request.Problem, conflict)}:");
        SayAll(request, shown.Select(line => $"  {line}"));
        if (shown.Count < lines.Count)
        {
            Say(
                request,
                $"... and {lines.Count - shown.Count} more lines; 'dbm solve --all' or --json gives everything."
            );
        }
    }

    private static void WriteSlips(Request request, string heading, Slip[] slips)
    {
        Slip[] shown = request.ShowsAll ? slips : [.. slips.Take(Table.ShortRows)];
        Say(request, heading);
        SayAll(
            request,
            shown.Select(slip =>
                $"  line {slip.Line.Number}, by {request.Problem.Notation.Duration(slip.By)}: {slip.Line.Text}"
            )
        );
        if (shown.Length < slips.Length)
        {
            Say(request, $"... and {slips.Length - shown.Length} more lines; --all or --json gives everything.");
        }
    }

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
