using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>The two verdicts, with the fixed timetable or the conflict.</summary>
internal static class ControlReport
{
    public static ExitCode Write(Request request, bool isDynamic, Answer answer)
    {
        if (!isDynamic && answer.Conflict is null)
        {
            return Report.Write(request, answer);
        }

        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => WriteMembers(json, request.Problem, isDynamic, answer));
        }
        else
        {
            WriteWords(request, answer);
        }

        return Report.CodeOf(answer);
    }

    private static Variable[] ChosenOf(Problem problem) =>
        [.. problem.Variables.Where(variable => (problem.System as UncertainSystem)?.IsObserved(variable) != true)];

    private static void WriteMembers(JsonLine json, Problem problem, bool isDynamic, Answer answer)
    {
        json.Subject().Truth("strong", answer.Schedule is not null).Truth("dynamic", isDynamic);
        if (answer.Conflict is Conflict conflict)
        {
            json.Array("conflict", Wording.LinesOf(problem, conflict), line => AnswerJson.WriteLine(json, line));
        }

        if (answer.Schedule is not null)
        {
            json.Ticks("step", 1).Unit();
            json.Array("timetable", ChosenOf(problem), variable =>
                json.Object(null, () => AnswerJson.WriteVariable(json, variable, answer))
            );
        }

        json.SolveTime(answer.SolveTime).Remarks();
    }

    private static void WriteWords(Request request, Answer answer)
    {
        if (answer.Conflict is Conflict conflict)
        {
            Report.Headline(request, "not controllable");
            Report.WriteConflict(request, conflict);
        }
        else if (answer.Schedule is not null)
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
