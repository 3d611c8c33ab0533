using DbmKernel.Cli.Requests;
using DbmKernel.Formats;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Output;

/// <summary>The object that <c>solve</c> writes, and that <c>move</c> adds to.</summary>
internal static class AnswerJson
{
    public static void WriteMembers(JsonLine json, Request request, Answer answer)
    {
        Problem problem = request.Problem;
        json.Head(answer.Status);
        if (answer.Conflict is { } conflict)
        {
            json.Ticks("shortfall", Wording.ShortfallOf(problem, conflict));
            json.Array("conflict", Wording.LinesOf(problem, conflict), line => WriteLine(json, line));
            if (conflict.Machines.Length > 0)
            {
                json.Array("machines", Wording.MachinesOf(problem, conflict), text => json.Text(null, text));
            }
        }

        if (Wording.Hint(problem, answer) is string hint)
        {
            json.Text("message", hint);
        }

        if (answer is { Engine: { } engine, Values: { } values })
        {
            json.Object("engine", () => WriteEngine(json, engine));
            json.Array("variables", problem.Variables, variable =>
                json.Object(null, () => WriteVariable(json, variable, answer))
            );
            json.Booleans(variable => values[variable.Index]);
            if (problem.Document.Tasks.Count > 0)
            {
                json.Array("tasks", problem.Document.Tasks.TimesIn(values), task =>
                    json.Object(null, () => WriteTask(json, problem, task))
                );
            }
        }

        if (answer.Objective is { } minimum)
        {
            WriteMinimum(json, minimum, answer.WasStopped);
        }

        if (answer.Bill is Bill bill)
        {
            WriteBill(json, bill, answer.WasStopped);
        }

        if (answer.Loosened is Slip[] loosened)
        {
            WriteSlips(json, "loosened", loosened);
            json.Ticks("total", Wording.SumOf(loosened));
        }

        json.SolveTime(answer.SolveTime).Remarks();
    }

    public static void WriteLine(JsonLine json, SourceLine line) =>
        json.Object(null, () => json.Number("line", line.Number).Text("text", line.Text));

    private static void WriteSlips(JsonLine json, string name, Slip[] slips) =>
        json.Array(name, slips, slip =>
            json.Object(null, () =>
                json.Number("line", slip.Line.Number).Text("text", slip.Line.Text).Ticks("by", slip.By)
            )
        );

    private static void WriteEngine(JsonLine json, Engine engine)
    {
        json.Text("method", Wording.NameOf(engine.Method));
        json.Number("vectorBits", engine.Kernel.VectorBits);
        json.Number("laneBits", engine.Kernel.LaneBits);
    }

    public static void WriteVariable(JsonLine json, Variable variable, Answer answer)
    {
        Window window = answer.Windows[variable.Index];
        json.Text("name", variable.Name);
        json.Ticks("earliest", window.Min);
        json.Ticks("latest", window.Max);
        json.Ticks("value", answer.Values![variable.Index]);
        if (answer.IsHeld)
        {
            json.Ticks("float", window.Max - window.Min).Truth("critical", Wording.IsCritical(window));
        }
    }

    private static void WriteTask(JsonLine json, Problem problem, TaskTimes times)
    {
        json.Text("name", times.Task.Name)
            .Ticks("start", times.Start)
            .Ticks("end", times.End)
            .Object("uses", () => { });
        if (problem.Notation.WorkingTime is not null)
        {
            json.Date("startsAt", times.Start, isEnd: times.Start == times.End).Date("endsAt", times.End, isEnd: true);
        }

        if (times.Task.Duration is null)
        {
            json.Truth("summary", isTrue: true);
        }
    }

    private static void WriteBill(JsonLine json, Bill bill, bool wasStopped)
    {
        json.Exact("objective", $"{bill.Total}").Truth("optimal", !wasStopped);
        if (bill.Bound is Int128 bound)
        {
            json.Exact("bound", $"{bill.Tariff.InUnits(bound)}");
            json.Exact("gap", $"{bill.Tariff.GapOf(bill.Coins, bound)}");
        }
        else
        {
            json.Ticks("bound", null).Ticks("gap", null);
        }

        WriteSlips(json, "missed", bill.Missed);
    }

    private static void WriteMinimum(JsonLine json, Minimum minimum, bool wasStopped)
    {
        json.Ticks("objective", minimum.Value);
        json.Truth("optimal", !wasStopped && minimum.Infimum is null);
        json.Ticks("bound", minimum.Bound);
        json.Ticks("gap", (Int128)minimum.Value - minimum.Bound);
        if (!wasStopped && minimum.Infimum is long infimum)
        {
            json.Truth("attained", isTrue: false);
            json.Ticks("infimum", infimum);
        }
    }
}
