using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>A plan's objective, or the lines that it violates.</summary>
internal static class CheckReport
{
    public static ExitCode Write(Request request, PlanResult result)
    {
        Problem problem = request.Problem;
        string status = result.HasPlan ? "feasible" : "infeasible";
        List<SourceLine> violated = [.. problem.SourcesOf(result.Violated).OrderBy(line => line.Number)];
        Score? objective = result.Objective is Int128 value
            ? new Score(problem, Score.KindOf(problem), value, null)
            : null;
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json =>
            {
                json.Head(status).Exact("objective", objective?.Exact(objective.Value) ?? "null");
                json.Array("violated", violated, line => AnswerJson.WriteLine(json, line)).Remarks();
            });
        }
        else
        {
            Report.Headline(request, status);
            string verdict = objective is null
                ? "The plan keeps to every line."
                : $"The plan keeps to every line. Its objective is {objective.Show(objective.Value)}.";
            Report.WriteList(
                request,
                result.HasPlan ? verdict : $"The plan violates {(violated.Count == 1 ? "this line" : "these lines")}:",
                Wording.Numbered(violated)
            );
            Report.SayNotes(request);
        }

        return result.HasPlan ? ExitCode.Solved : ExitCode.InfeasibleOrRefused;
    }
}
