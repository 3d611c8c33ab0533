using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Formats;
using DbmKernel.Formats.Numbers;

namespace DbmKernel.Cli.Output;

internal static class MoveReport
{
    public static void Write(Request request, Answer answer, long[] before, WidenedBounds[]? widened)
    {
        Problem problem = request.Problem;
        long[] after = answer.Values!;
        ILookup<bool, Variable> byMoved = problem.System.Variables.ToLookup(variable => after[variable.Index] != before[variable.Index]);
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json =>
            {
                AnswerJson.WriteMembers(json, request, answer);
                json.Array("moved", byMoved[true], variable => json.Text(null, variable.Name));
                if (widened is not null)
                {
                    json.Array("widened", widened, entry => json.Object(null, () => json.Text("name", entry.Variable.Name).Ticks("min", entry.Bounds.Min).Ticks("max", entry.Bounds.Max)));
                }
            });
            return;
        }

        // In a table that will be cut short, those that moved come first.
        Variable[] rows = [.. after.Length > Table.ShortRows && !request.ShowsAll ? byMoved[true].Concat(byMoved[false]) : problem.System.Variables];
        Report.Headline(request, answer.Status);
        Table.Write(request, ["variable", "before", "after", "change"], rows.Length, row =>
        {
            long from = before[rows[row].Index];
            long to = after[rows[row].Index];
            return [rows[row].Name, Report.End(problem, from), Report.End(problem, to), from == to ? "" : (to > from ? "+" : "") + problem.Notation.Duration(to - from)];
        });
        request.Terminal.WriteLine($"{byMoved[true].Count()} of {after.Length} moved.");
        WidenedBounds[] shown = [.. (widened ?? []).Take(request.ShowsAll ? int.MaxValue : Table.ShortRows)];
        foreach (WidenedBounds entry in shown)
        {
            request.Terminal.WriteLine($"Widened: {entry.Variable} may now be {Report.InWords(entry.Bounds, problem.Notation.Instant)}.");
        }

        Table.NoteLeftOut(request, (widened?.Length ?? 0) - shown.Length, "widened bounds");
    }

    public static void WriteRefusal(Request request, Variable variable, long value, MoveStrategy strategy, Window allowed, bool couldWiden)
    {
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => json.Head("refused").Object("range", () => json.Ticks("min", allowed.Min).Ticks("max", allowed.Max)));
        }
        else
        {
            Notation notation = request.Problem.Notation;
            string name = string.Concat(strategy.ToString().Select(char.ToLowerInvariant));
            Report.Headline(request, "refused");
            request.Terminal.WriteLine($"{variable} cannot move to {notation.Instant(value)}: the strategy '{name}' allows {Report.InWords(allowed, notation.Instant)}.");
            request.Terminal.Output.Write(couldWiden && strategy != MoveStrategy.Alone ? "Add --widen to widen the bounds that are in the way.\n" : "");
        }

        Report.Finish(request, new Answer());
    }
}
