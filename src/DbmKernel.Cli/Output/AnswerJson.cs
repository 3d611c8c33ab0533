using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>The object that <c>solve</c> writes, and that <c>move</c> and <c>replan</c> add to.</summary>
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
            json.TextsIfAny("machines", [.. Wording.OverloadsOf(problem, conflict)])
                .TextsIfAny("facts", [.. Wording.FactsOf(problem, conflict)]);
        }

        if (Wording.Hint(problem, answer) is string hint)
        {
            json.Text("message", hint);
        }

        if (answer.Schedule is Schedule schedule)
        {
            WritePlan(json, problem, answer, schedule);
        }

        WriteObjective(json, problem, answer);
        if (answer.Loosened is Shortfall[] loosened)
        {
            WriteShortfalls(json, "loosened", loosened);
            json.Ticks("total", Shortfall.Sum(loosened));
        }

        json.SolveTime(answer.SolveTime).Remarks();
    }

    public static void WriteLine(JsonLine json, SourceLine line) =>
        json.Object(null, () => json.Number("line", line.Number).Text("text", line.Text));

    public static void WriteVariable(JsonLine json, Variable variable, Answer answer)
    {
        Window window = answer.WindowOf(variable);
        json.Text("name", variable.Name);
        json.Ticks("earliest", window.Min);
        json.Ticks("latest", window.Max);
        json.Ticks("value", answer.Schedule![variable]);
        if (answer.IsHeld)
        {
            json.Ticks("float", window.Max - window.Min).Truth("critical", Wording.IsCritical(window));
        }
    }

    private static void WritePlan(JsonLine json, Problem problem, Answer answer, Schedule schedule)
    {
        Variable[] skipped = Wording.Skipped(problem, schedule);
        json.Object("engine", () => WriteEngine(json, answer));
        json.TextsIfAny(
            "methods",
            answer.Engine == Answer.Search ? [.. answer.Result!.Methods.Select(Wording.NameOf)] : []
        );
        json.Array("variables", problem.Variables.Except(skipped), variable =>
            json.Object(null, () => WriteVariable(json, variable, answer))
        );
        json.Booleans(variable => schedule[variable]);
        if (problem.Model.Activities.Count > 0)
        {
            json.Array("tasks", problem.TasksIn(schedule), task =>
                json.Object(null, () => WriteTask(json, problem, task))
            );
            json.TextsIfAny("skipped", Array.ConvertAll(skipped, start => start.Name));
        }
    }

    private static void WriteShortfalls(JsonLine json, string name, Shortfall[] shortfalls) =>
        json.Array(name, shortfalls, entry =>
            json.Object(null, () =>
                json.Number("line", entry.Line.Number).Text("text", entry.Line.Text).Ticks("by", entry.By)
            )
        );

    private static void WriteEngine(JsonLine json, Answer answer)
    {
        KernelInfo? kernel = answer.Result?.Kernel;
        json.Text("method", answer.Engine)
            .Number("vectorBits", kernel?.VectorBits ?? 0)
            .Number("laneBits", kernel?.LaneBits ?? 64);
    }

    private static void WriteTask(JsonLine json, Problem problem, TaskTimes task)
    {
        json.Text("name", task.Variable.Name).Ticks("start", task.Start).Ticks("end", task.End);
        json.Object("uses", () =>
            json.Each(task.Mode?.Resources ?? [], use => json.Number(use.Resource.Name, use.Amount))
        );
        if (problem.Notation.Calendar is not null)
        {
            json.Date("startsAt", task.Start, isEnd: task.Start == task.End).Date("endsAt", task.End, isEnd: true);
        }

        if (task.Mode is null)
        {
            json.Truth("summary", isTrue: true);
        }
    }

    private static void WriteObjective(JsonLine json, Problem problem, Answer answer)
    {
        string[] objective = answer.Objective is Score own ? [own.Exact(own.Value)] : [];
        json.Each(objective, value => json.Exact("objective", value));
        if (answer is { Result: not null, Schedule: Schedule schedule } && problem.Priorities.Count > 0)
        {
            IEnumerable<string> earlier = problem.Priorities.Select(ends =>
                problem.Notation.Exact((Int128)schedule[ends.To] - schedule[ends.From])
            );
            json.Array("objectives", earlier.Concat(objective), value => json.Exact(null, value));
        }

        if ((answer.Change ?? answer.Objective) is Score proved)
        {
            json.Truth("optimal", !answer.WasStopped && proved.Limit is null);
            json.Exact("bound", proved.Bound is Int128 bound ? proved.Exact(bound) : "null");
            json.Exact("gap", proved.Bound is Int128 least ? proved.ExactGap(least) : "null");
            if (proved.Limit is Int128 limit)
            {
                json.Truth("attained", isTrue: false)
                    .Exact(problem.IsMaximized ? "supremum" : "infimum", proved.Exact(limit));
            }
        }

        if (answer.Objective?.Kind == ScoreKind.Cost)
        {
            WriteShortfalls(json, "missed", Wording.Missed(problem, answer));
        }
    }
}
