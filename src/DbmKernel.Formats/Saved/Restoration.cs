using DbmKernel.Formats.Documents;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Saved;

/// <summary>
/// Puts a saved solution back under its document: makes the widenings again, and finds the order that the values
/// follow.
/// </summary>
internal sealed class Restoration
{
    private readonly Document _document;
    private readonly Dictionary<int, Window> _widened;

    public Restoration(Document document, SavedSolution saved)
    {
        _document = document;
        _widened = saved.Widened.ToDictionary(entry => entry.Variable.Vertex, entry => entry.Bounds);
        Values = saved.Values.Contains(null)
            ? WithHelpers(saved.Values)
            : Array.ConvertAll(saved.Values, value => value!.Value);
    }

    /// <summary>
    /// A value for every variable, or null if no values of the helpers go with those that were saved.
    /// </summary>
    public long[]? Values { get; }

    /// <summary>
    /// The widened system, with each clause replaced by the first alternative that the values satisfy, and each machine
    /// by their queue.
    /// </summary>
    public ConstraintSystem ToSystem()
    {
        SystemView view = _document.View;
        ConstraintTable table = new Order([], Order.QueuesOf(_document.Table, Values)).Apply(_document.Table, view);
        foreach (int index in Enumerable.Range(0, table.RowCount).Except(_document.Table.Tasks.Keys))
        {
            Row chosen = Widen(Choose(_document.Table.AlternativesOf(index)));
            table.Set(index, chosen with { Stamp = view.Rows[index].Stamp });
        }

        return new ConstraintSystem(table);
    }

    /// <summary>An alternative that holds as written comes before one that holds only once widened.</summary>
    private Row Choose(Row[] alternatives)
    {
        int asWritten = Array.FindIndex(alternatives, alternative => alternative.HoldsAt(Values));
        int found =
            asWritten >= 0
                ? asWritten
                : Array.FindIndex(alternatives, alternative => Widen(alternative).HoldsAt(Values));
        return alternatives[Math.Max(found, 0)];
    }

    private Row Widen(Row row)
    {
        if (row.From != 0 || !_widened.TryGetValue(row.To, out Window bounds))
        {
            return row;
        }

        long min = Math.Min(row.Min, bounds.Min ?? Ticks.NoMin);
        long max = Math.Max(row.Max, bounds.Max ?? Ticks.NoMax);
        return row with { Min = min, Max = max };
    }

    private long[]? WithHelpers(long?[] saved)
    {
        var table = new ConstraintTable(_document.View.WithoutRows);
        foreach (Row[] written in _document.Table.AllAlternatives())
        {
            table.AddAlternatives(Array.ConvertAll(written, Widen));
        }

        foreach ((int index, long? value) in saved.Index())
        {
            if (value is long known)
            {
                table.Add(new Row(0, index + 1, Ticks.Within(known, Limits.MaxConstant), known));
            }
        }

        SequencerOutcome outcome = Sequencer.Solve(new DisjunctiveSystem(table));
        return outcome.IsFeasible ? [.. outcome.Value.Values] : null;
    }
}
