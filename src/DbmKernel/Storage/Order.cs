using DbmKernel.Model;

namespace DbmKernel.Storage;

/// <summary>Every choice that a system leaves open, made.</summary>
/// <param name="Alternatives">For each clause, the index of one alternative.</param>
/// <param name="Modes">By vertex: the mode of the activity that starts there. Empty if none has a choice.</param>
/// <param name="Handovers">The precedences that keep the resources within their capacities.</param>
internal sealed record Order(int[] Alternatives, int[] Modes, List<Handover> Handovers)
{
    /// <summary>
    /// The order that values, by variable, follow or come nearest to. Null if a resource cannot supply one of the
    /// modes.
    /// </summary>
    public static Order? Of(ConstraintTable table, ReadOnlySpan<long> values, int[] modes)
    {
        int[] alternatives = new int[table.Clauses.Count];
        for (int index = 0; index < alternatives.Length; index++)
        {
            alternatives[index] = table.Clauses[index].Nearest(values);
        }

        List<Handover> handovers = [];
        foreach (ResourceTable resource in table.Resources)
        {
            if (!Chaining.TryAdd(table, resource, values, modes, handovers))
            {
                return null;
            }
        }

        return new Order(alternatives, modes, handovers);
    }

    /// <summary>
    /// The plain table that the order leaves, under the same ids. A usage's first handover goes into its own row, and
    /// any further ones after all rows, with the stamp of that one.
    /// </summary>
    /// <param name="source">The table whose choices these are.</param>
    /// <param name="namesResources">Whether to say which resource each handover is for, at some cost.</param>
    public ConstraintTable Apply(ConstraintTable source, bool namesResources = false)
    {
        SystemView view = source.View;
        var table = new ConstraintTable(view);
        void Fill(int index, in Row row) => table.Set(index, row with { Stamp = view.Rows[index].Stamp });

        for (int index = 0; index < Alternatives.Length; index++)
        {
            ClauseRows clause = source.Clauses[index];
            Fill(
                clause.Row,
                source.NamesAbsent(clause.Alternatives, Modes) ? Row.Empty : clause.Alternatives[Alternatives[index]]
            );
        }

        bool leavesAnyOut = Modes.AsSpan().Contains(ActivityRows.Absent);
        for (int index = 0; leavesAnyOut && index < view.RowCount; index++)
        {
            if (source.NamesAbsent([view.Rows[index]], Modes))
            {
                Fill(index, Row.Empty);
            }
        }

        foreach (
            ActivityRows activity in Modes.Length == 0
                ? []
                : source.Activities.Values.Where(activity => activity.HasChoice)
        )
        {
            Fill(activity.Row, activity.DurationRow(Modes[activity.Start]));
            if (Modes[activity.Start] == ActivityRows.Absent)
            {
                Fill(view[activity.Start].BoundsRow, new Row(0, activity.Start, 0, 0));
            }
        }

        foreach ((Row arc, int row) in Handovers)
        {
            if (table.View.RowAt(row) is { HasMin: false, HasMax: false })
            {
                Fill(row, arc);
            }
            else
            {
                table.Set(table.RowCount, arc with { Stamp = view.RowAt(row).Stamp });
                table.SetNote(
                    table.RowCount - 1,
                    namesResources ? new Note(source.Tasks[row].Name, IsHard: true) : default
                );
            }
        }

        foreach ((int row, ResourceTable resource) in namesResources ? source.Tasks : [])
        {
            // The first task of a queue follows nothing, and has only this label to say what its row is.
            bool isFirst = table.View.RowAt(row) is { HasMin: false, HasMax: false };
            table.SetNote(
                row,
                isFirst || !resource.HoldsInstants
                    ? new Note(isFirst ? $"first on {resource.Name}" : resource.Name, IsHard: true)
                    : default
            );
        }

        return table;
    }
}
