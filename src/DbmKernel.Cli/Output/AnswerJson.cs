using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;

namespace DbmKernel.Cli.Output;

/// <summary>The object that <c>solve</c> writes, and that <c>move</c> adds to.</summary>
internal static class AnswerJson
{
    public static void WriteMembers(JsonLine json, Request request, Answer answer)
    {
        json.Head(answer.Status);
        if (answer.Conflict is { } conflict)
        {
            json.Ticks("shortfall", conflict.ExactShortfall)
                .Array("conflict", Report.LinesOf(request.Problem, conflict), line => json.Object(null, () => json.Number("line", line.Number).Text("text", line.Text)));
        }

        if (answer.NeedsFinerStep)
        {
            json.Text("message", Report.FinerStepHint(request.Problem));
        }

        if (answer is { Engine: { } engine, Values: { } values })
        {
            json.Object("engine", () => json.Text("method", engine.Method).Number("vectorBits", engine.Kernel.VectorBits).Number("laneBits", engine.Kernel.LaneBits))
                .Array("variables", request.Problem.System.Variables, variable => json.Object(null, () => json
                    .Text("name", variable.Name)
                    .Ticks("earliest", answer.Windows[variable.Index].Min)
                    .Ticks("latest", answer.Windows[variable.Index].Max)
                    .Ticks("value", values[variable.Index])));
        }

        if (answer.Objective is (_, long objective))
        {
            json.Ticks("objective", objective).Raw("optimal", answer.WasStopped ? "false" : "true");
        }

        if (answer.SolveTime is TimeSpan time)
        {
            json.Number("solveMicroseconds", (long)Math.Ceiling(time.TotalMicroseconds));
        }
    }
}
