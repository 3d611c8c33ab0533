using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>An answer, and what has moved since the plan before it.</summary>
internal static class ReplanReport
{
    public static ExitCode Write(Request request, Schedule before, Answer answer)
    {
        if (answer is not { Schedule: Schedule after, Result: PlanResult result })
        {
            return Report.Write(request, answer);
        }

        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json =>
            {
                AnswerJson.WriteMembers(json, request, answer);
                json.Array("moved", result.Moved, variable => json.Text(null, variable.Name))
                    .Ticks("change", result.Change);
            });
            return Report.CodeOf(answer);
        }

        Problem problem = request.Problem;
        ExitCode code = Report.Write(request, answer);
        string total = problem.Notation.Duration(result.Change!.Value);
        string verdict = answer switch
        {
            { Change: null } => "",
            { WasStopped: true } => $", which {Report.BestFound}: {answer.Change.Gap}",
            _ => ", which is the least",
        };
        Report.WriteList(
            request,
            result.Moved.Count == 0 ? "Nothing moves." : $"{result.Moved.Count} moved, by {total} in all{verdict}:",
            [
                .. result.Moved.Select(variable =>
                    $"{variable}: from {problem.Show(variable, before[variable])} to "
                    + $"{problem.Show(variable, after[variable])}"
                ),
            ]
        );
        return code;
    }
}
