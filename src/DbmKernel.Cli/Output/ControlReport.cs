using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Output;

/// <summary>The two verdicts, with the fixed timetable or the conflict.</summary>
internal static class ControlReport
{
    public static ExitCode Write(Request request, Verdicts verdicts)
    {
        if (verdicts is { IsDynamic: false, Answer.Conflict: null })
        {
            return Report.Write(request, verdicts.Answer);
        }

        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => WriteMembers(json, request.Problem, verdicts));
        }
        else
        {
            WriteWords(request, verdicts);
        }

        return Report.CodeOf(verdicts.Answer);
    }

    private static Variable[] ChosenOf(Problem problem) =>
        [.. problem.Variables.Where(variable => !problem.Document.Table.Uncertain.EndsAt(variable.Vertex))];

    private static void WriteMembers(JsonLine json, Problem problem, Verdicts verdicts)
    {
        Answer answer = verdicts.Answer;
        json.Subject().Truth("strong", verdicts.IsStrong).Truth("dynamic", verdicts.IsDynamic);
        if (answer.Conflict is Conflict conflict)
        {
            json.Array("conflict", Wording.LinesOf(problem, conflict), line => AnswerJson.WriteLine(json, line));
        }

        if (verdicts.IsStrong)
        {
            json.Ticks("step", 1).Unit();
            json.Array("timetable", ChosenOf(problem), variable =>
                json.Object(null, () => AnswerJson.WriteVariable(json, variable, answer))
            );
        }

        json.SolveTime(answer.SolveTime).Remarks();
    }

    private static void WriteWords(Request request, Verdicts verdicts)
    {
        Answer answer = verdicts.Answer;
        if (answer.Conflict is Conflict conflict)
        {
            Report.Headline(request, "not controllable");
            Report.WriteConflict(request, conflict);
        }
        else if (verdicts.IsStrong)
        {
            Report.Headline(request, "strongly controllable");
            Report.Say(
                request,
                "This fixed timetable works for every outcome, so the plan is dynamically controllable too."
            );
            var rows = new AnswerRows(request.Problem, answer, "unbounded", ChosenOf(request.Problem));
            Table.Write(request, rows.Header("variable"), rows.Count, rows.CellsOf);
        }
        else
        {
            Report.Headline(request, "dynamically controllable");
            Report.Say(request, "It is not strongly controllable: no fixed timetable works for every outcome.");
            Report.Say(request, "Reacting to each duration as it ends always does, as 'dbm simulate' shows.");
        }

        Report.SayNotes(request);
        if (answer.SolveTime is TimeSpan time)
        {
            Report.Say(request, $"Decided in {(long)time.TotalMicroseconds} microseconds.");
        }
    }
}
