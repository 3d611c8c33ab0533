using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Ordering;

/// <summary>Restates a table with optional activities and modes, under the same ids.</summary>
internal static class ModeChoices
{
    /// <summary>
    /// A table whose plain rows hold whoever is left out: each row that depends on that becomes a clause of one
    /// alternative. A preference on an optional activity moves to a proxy variable, which is free in its absence.
    /// </summary>
    public static (ConstraintTable Table, Goal Goal) Guard(ConstraintTable source, Goal goal)
    {
        if (source.Optional.Count == 0)
        {
            return (source, goal);
        }

        ConstraintTable table = source.Copy();
        Variable ProxyOf(Variable variable)
        {
            if (!source.Optional.ContainsKey(variable.Vertex))
            {
                return variable;
            }

            Variable proxy = table.AddVariable(variable.Name, null, null);
            table.Add(new Row(variable.Vertex, proxy.Vertex, 0, 0));
            return proxy;
        }

        CostModel? costs = goal.Costs is null ? null : new CostModel();
        foreach ((Variable variable, long weight) in goal.Costs is null ? [] : goal.Costs.Weights)
        {
            costs!.Minimize(variable, weight);
        }

        foreach ((Constraint wish, long below, long above) in goal.Costs is null ? [] : goal.Costs.Preferences.Span)
        {
            bool isHarmless = HoldsInAbsence(source, source.View.ToRow(wish));
            costs!.Add(
                isHarmless ? wish : new Constraint(ProxyOf(wish.From), ProxyOf(wish.To), wish.Low, wish.High),
                below,
                above
            );
        }

        foreach (
            int index in Enumerable
                .Range(0, table.RowCount)
                .Where(index => !HoldsInAbsence(table, table.View.RowAt(index)))
        )
        {
            table.Clauses.Add(new ClauseRows(index, [table.View.RowAt(index)]));
            table.Rewrite(index, Row.Empty);
        }

        table.Clauses.Sort((one, other) => one.Row - other.Row);
        return (table, goal with { Costs = costs });
    }

    /// <summary>
    /// A table in which some activities have less choice. One that is left a single mode has that as its mode 0.
    /// </summary>
    /// <param name="source">The table.</param>
    /// <param name="modes">By vertex: a mode, or one of the marks of <see cref="ActivityRows"/>.</param>
    public static ConstraintTable Fix(ConstraintTable source, int[] modes)
    {
        bool HasChoice(int vertex) => source.Activities.GetValueOrDefault(vertex)?.HasChoice == true;
        ConstraintTable table = source.Copy(task =>
            !HasChoice(task.Vertex) || modes[task.Vertex] < ActivityRows.Absent || modes[task.Vertex] == task.Mode
        );
        foreach (ResourceTable resource in table.Resources)
        {
            foreach (ref Usage task in resource.Tasks)
            {
                task = modes[task.Vertex] >= 0 ? task with { Mode = 0 } : task;
            }
        }

        table.Clauses.RemoveAll(clause => source.NamesAbsent(clause.Alternatives, modes));
        foreach (
            int index in Enumerable
                .Range(0, table.RowCount)
                .Where(index => source.NamesAbsent([source.View.RowAt(index)], modes))
        )
        {
            table.Rewrite(index, Row.Empty);
        }

        foreach (
            ActivityRows activity in table.Activities.Values.Where(activity =>
                activity.HasChoice && modes[activity.Start] != ActivityRows.Open
            )
        )
        {
            int mode = modes[activity.Start];
            activity.Durations = mode == ActivityRows.Present ? activity.Durations : [activity.DurationIn(mode)];
            table.Restate(activity, skipPrice: null);
            if (mode == ActivityRows.Absent)
            {
                table.Rewrite(table.View[activity.Start].BoundsRow, new Row(0, activity.Start, 0, 0));
            }
        }

        foreach (
            ClauseRows guarded in table.Clauses.Where(clause =>
                clause.Alternatives.Length == 1 && table.Optional.Count == 0
            )
        )
        {
            table.Rewrite(guarded.Row, guarded.Alternatives[0]);
        }

        table.Clauses.RemoveAll(clause => clause.Alternatives.Length == 1 && table.Optional.Count == 0);
        return table;
    }

    /// <summary>
    /// Whether a row, if it names an optional activity, holds all the same when that is absent and so at 0.
    /// </summary>
    private static bool HoldsInAbsence(ConstraintTable table, in Row row)
    {
        (int from, int to) = (table.Optional.GetValueOrDefault(row.From), table.Optional.GetValueOrDefault(row.To));
        if (from + to == 0 || row is { HasMin: false, HasMax: false })
        {
            return true;
        }

        if (row.From == 0 || from == to)
        {
            return row is { Min: <= 0, Max: >= 0 };
        }

        return to == 0 && !row.HasMax && table.View.RowAt(table.View[row.To].BoundsRow).Min >= row.Min;
    }
}
