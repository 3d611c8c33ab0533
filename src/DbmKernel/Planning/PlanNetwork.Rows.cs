using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

// The model's constraints, as the rows that are in force under the present modes and facts.
internal sealed partial class PlanNetwork
{
    /// <summary>Whether a row is a deadline, a maximum lag or a clause, and so is added last.</summary>
    private bool HoldsBack(int index) =>
        Table.View.RowAt(index) is var row
        && (row.To == 0 || (row.HasMax && (row.From == 0 || row.Max >= 0) && ActivityOf(index) is null));

    /// <summary>The activity whose duration a row states, or null.</summary>
    private ActivityRows? ActivityOf(int row) =>
        Table.Activities.GetValueOrDefault(Table.View.RowAt(row).From) is ActivityRows activity && activity.Row == row
            ? activity
            : null;

    private void AddRows(IEnumerable<int> indexes)
    {
        foreach (int index in indexes)
        {
            Remove(_rows[index]);
            Row row = InForce(index);
            _rows[index] =
                row.HasMin || row.HasMax ? Add(Proxy(row, Table.View.NoteOf(index)), Table.View.IdOf(index)) : default;
        }
    }

    private Row InForce(int index)
    {
        if (ActivityOf(index) is ActivityRows activity)
        {
            int mode = _modes[activity.Start];
            if (mode == ActivityRows.Absent && activity.SkipPrice is null)
            {
                // It is no longer optional, and only a replan can bring it in.
                Fail(index);
            }

            return mode < ActivityRows.Absent ? activity.DurationRow(0) : activity.DurationRow(mode);
        }

        Row[] alternatives = Table.AlternativesOf(index);
        if (Table.NamesAbsent(alternatives, _modes) || history.Waives(index, _modes))
        {
            return Row.Empty;
        }

        foreach (Row row in alternatives.Length == 1 ? [] : alternatives)
        {
            (_values[row.From], _values[row.To]) = (ValueAt(row.From), ValueAt(row.To));
        }

        return alternatives[
            alternatives.Length == 1 ? 0 : new ClauseRows(index, alternatives).Nearest(_values.AsSpan(1))
        ];
    }

    private Constraint Proxy(in Row row, in Note note) =>
        new(_proxies[row.From], _proxies[row.To], row.Min, row.Max) { Note = note };

    private ConstraintId Add(in Constraint constraint, ConstraintId source)
    {
        if (Network.TryAdd(constraint, out ConstraintId id))
        {
            Growth.Ensure(ref _sourceOfRow, id.Row + 1);
            _sourceOfRow[id.Row] = source;
            return id;
        }

        Conflict ??= Conflict.FromCycle([
            .. Network.LastConflict!.Cycle.Select(link => new Link(
                link.Id.IsNone ? source : _sourceOfRow[link.Id.Row],
                OriginalOf(link.From),
                OriginalOf(link.To),
                link.Length,
                link.Constraint.Note
            )),
        ]);
        return default;
    }

    private void Fail(params int[] rows) =>
        Conflict ??= new Conflict(rows.Select(Table.View.IdOf), shortfall: null, model.Snapshot().Describe);

    private void Remove(ConstraintId id)
    {
        if (Network.View.Has(id))
        {
            Network.Remove(id);
        }
    }
}
