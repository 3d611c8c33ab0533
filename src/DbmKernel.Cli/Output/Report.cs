using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>An answer in words and tables.</summary>
internal static class Report
{
    /// <summary>Writes an answer in the style asked for. CSV has no place for an answer without values, so that goes to standard error.</summary>
    public static ExitCode Write(Request request, Answer answer)
    {
        Problem problem = request.Problem;
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => AnswerJson.WriteMembers(json, request, answer));
            return answer.Code;
        }

        Headline(request, answer.Status);
        if (answer.Conflict is not null)
        {
            WriteConflict(request, answer.Conflict);
        }
        else if (answer.Values is { } values)
        {
            Table.Write(request, ["variable", "earliest", "latest", "value"], values.Length, row =>
                [problem.View[row + 1].Name, End(problem, answer.Windows[row].Min), End(problem, answer.Windows[row].Max), End(problem, values[row])]);
        }

        string?[] notes =
        [
            answer.NeedsFinerStep ? FinerStepHint(problem) : null,
            answer.Status == "unknown" ? "The search was stopped before it found an order or proved that there is none." : null,
            answer.Objective is (Variable variable, long best)
                ? $"{variable} = {End(problem, best)} is {(answer.WasStopped ? "the best found before the search was stopped, and may not be optimal" : "optimal")}."
                : null,
            answer.Values is not null && problem.FirstClause is not null ? "Windows are those under the order found." : null,
            Caveat(problem),
            answer.SolveTime is TimeSpan time ? $"Solved in {(long)time.TotalMicroseconds} microseconds{Describe(answer.Engine)}." : null,
        ];
        foreach (string note in notes.OfType<string>())
        {
            Say(request, note);
        }

        return answer.Code;
    }

    public static void Headline(Request request, string status)
    {
        string colour = status switch { "feasible" => "32", "unknown" => "33", _ => "31" };
        string step = request.Problem.Notation.Step;
        if (request.Terminal.UsesColour && request.Style == OutputStyle.Table)
        {
            request.Terminal.Output.WriteLine($"{Terminal.Printable(request.File)}: \e[{colour}m{status}\e[0m, step {step}");
        }
        else
        {
            Say(request, $"{request.File}: {status}, step {step}");
        }
    }

    /// <summary>Ends a command other than <c>solve</c> with what limits its result.</summary>
    public static ExitCode Finish(Request request, Answer verdict)
    {
        if (request.Problem.FirstClause is not null)
        {
            Say(request, verdict.WasStopped
                ? "This holds under the order found before the search was stopped; other orders may allow more."
                : "This holds under the order found; other orders may allow more.");
        }

        if (request.Style == OutputStyle.Table && Caveat(request.Problem) is string caveat)
        {
            Say(request, caveat);
        }

        return verdict.Code;
    }

    public static string? Caveat(Problem problem) => problem.Format switch
    {
        ProblemFormat.Sch => "Only the time lags are used: resources are not considered.",
        ProblemFormat.Airland => "Only the windows and separations are used: costs are not optimised.",
        _ => null,
    };

    public static string FinerStepHint(Problem problem) => $"It fails only because of its step, {problem.Notation.Step}: a finer step would do.";

    /// <summary>A conflict's lines, going round its cycle in the direction that follows the file.</summary>
    public static List<SourceLine> LinesOf(Problem problem, Conflict conflict)
    {
        List<SourceLine> lines = [.. conflict.Constraints.Select(problem.SourceOf).Distinct()];
        if (conflict.Cycle.Count > 0 && lines is [_, var second, .., var last] && second.Number > last.Number)
        {
            lines.Reverse(1, lines.Count - 1);
        }

        return lines;
    }

    public static string Summary(Problem problem, Conflict conflict, int lines) =>
        (lines == 1 ? "This line cannot hold" : $"These {lines} lines cannot hold together")
        + (conflict.ExactShortfall is Int128 shortfall ? $", and {(lines == 1 ? "misses" : "miss")} by {problem.Notation.Duration(shortfall)}" : ", whichever alternatives are chosen");

    public static string End(Problem problem, long? ticks) => ticks is long value ? problem.Notation.Instant(value) : "unbounded";

    public static string InWords(Window range, Func<long, string> write) => range switch
    {
        { Min: long min, Max: long max } => min == max ? $"exactly {write(min)}" : $"from {write(min)} to {write(max)}",
        { Min: long min } => $"at least {write(min)}",
        { Max: long max } => $"at most {write(max)}",
        _ => "unbounded both ways",
    };

    private static string Describe(Engine? engine) => engine is null ? ""
        : $" by {engine.Method}, with {engine.Kernel.LaneBits}-bit lanes in {(engine.Kernel.VectorBits == 0 ? "scalar code" : $"{engine.Kernel.VectorBits}-bit vectors")}";

    private static void WriteConflict(Request request, Conflict conflict)
    {
        List<SourceLine> lines = LinesOf(request.Problem, conflict);
        List<SourceLine> shown = [.. request.ShowsAll ? lines : lines.Take(Table.ShortRows)];
        int width = $"{shown.Max(line => line.Number)}".Length;
        Say(request, $"{Summary(request.Problem, conflict, lines.Count)}:");
        foreach (SourceLine line in shown)
        {
            Say(request, $"  line {$"{line.Number}".PadLeft(width)}: {line.Text}");
        }

        if (shown.Count < lines.Count)
        {
            Say(request, $"... and {lines.Count - shown.Count} more lines; 'dbm solve --all' or --json gives everything.");
        }
    }

    /// <summary>Words go beside a table, and out of the way of JSON and CSV.</summary>
    private static void Say(Request request, string line) => (request.Style == OutputStyle.Table ? (Action<string>)request.Terminal.WriteLine : request.Terminal.WriteError)(line);
}
