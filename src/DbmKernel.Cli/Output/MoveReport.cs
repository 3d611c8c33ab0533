using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

internal sealed class MoveReport(Request request, Solution before, bool wasAskedToWiden)
{
    private readonly Notation _notation = request.Problem.Notation;

    public void Write(Answer after, WidenedBounds[] widened)
    {
        Schedule values = after.Schedule!;
        ILookup<bool, Variable> byMoved = request.Problem.Variables.ToLookup(variable =>
            values[variable] != before[variable]
        );
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => WriteMembers(json, after, byMoved[true], widened));
            return;
        }

        // In a table that will be cut short, those that moved come first.
        IReadOnlyList<Variable> all = request.Problem.Variables;
        bool isCutShort = all.Count > Table.ShortRows && !request.ShowsAll;
        Variable[] rows = [.. isCutShort ? byMoved[true].Concat(byMoved[false]) : all];
        Report.Headline(request, after.Status);
        Table.Write(request, ["variable", "before", "after", "change"], rows.Length, row => CellsOf(rows[row], values));
        request.Terminal.WriteLine($"{byMoved[true].Count()} of {all.Count} moved.");
        WriteWidened(widened);
    }

    public void WriteRefusal(Variable variable, long target, MoveStrategy strategy, Window allowed)
    {
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => json.Head("refused").Object("range", () => json.Bounds(allowed)).Remarks());
            return;
        }

        string range = Wording.InWords(allowed, _notation.Instant);
        Report.Headline(request, "refused");
        request.Terminal.WriteLine(
            $"{variable} cannot move to {_notation.Instant(target)}: the strategy "
                + $"'{Wording.NameOf(strategy)}' allows {range}."
        );
        if (!wasAskedToWiden && strategy != MoveStrategy.Alone)
        {
            request.Terminal.WriteLine("Add --widen to widen the bounds that are in the way.");
        }
    }

    private void WriteMembers(JsonLine json, Answer after, IEnumerable<Variable> changed, WidenedBounds[] widened)
    {
        AnswerJson.WriteMembers(json, request, after);
        json.Array("moved", changed, variable => json.Text(null, variable.Name));
        if (wasAskedToWiden || widened.Length > 0)
        {
            json.Array("widened", widened, entry =>
                json.Object(null, () => json.Text("name", entry.Variable.Name).Bounds(entry.Bounds))
            );
        }
    }

    private string[] CellsOf(Variable variable, Schedule values)
    {
        long from = before[variable];
        long to = values[variable];
        string sign = to > from ? "+" : "";
        string change = from == to ? "" : sign + _notation.Duration(to - from);
        return [variable.Name, request.Problem.Show(variable, from), request.Problem.Show(variable, to), change];
    }

    private void WriteWidened(WidenedBounds[] widened)
    {
        WidenedBounds[] shown = request.ShowsAll ? widened : [.. widened.Take(Table.ShortRows)];
        foreach (WidenedBounds entry in shown)
        {
            request.Terminal.WriteLine(
                $"Widened: {entry.Variable} may now be {Wording.InWords(entry.Bounds, _notation.Instant)}."
            );
        }

        Table.NoteLeftOut(request, widened.Length - shown.Length, "widened bounds");
    }
}
