using DbmKernel.Ordering;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

/// <summary>
/// Puts a schedule to the <see cref="Checker"/>, once the search has filled in its helpers and its open modes.
/// </summary>
internal sealed class ScheduleCheck(PlanModel model, Schedule schedule)
{
    private readonly ConstraintTable _table = model.Snapshot();

    public PlanResult Run()
    {
        (long[] values, int[] modes) = schedule.For(model);
        RequireTimes(values);
        SortedSet<int> violated = new Checker(_table, values, modes).Violations();
        violated.UnionWith(schedule.Misfits.Select(start => _table.Activities[start.Vertex]).Select(RowToBlame));
        PlanMethod[] methods = [];
        if (violated.Count == 0 && (values.Contains(Ticks.NoMin) || modes.Contains(ActivityRows.Present)))
        {
            Run completed = Complete(values, modes);
            methods = completed.Methods;
            values = completed.Values ?? values;
            modes = Replanning.Merge(modes, completed.Order);
            violated = completed.Conflict is null
                ? new Checker(_table, values, modes).Violations()
                : [.. completed.Conflict.Constraints.Where(_table.View.Has).Select(id => id.Row)];
        }

        if (violated.Count > 0)
        {
            return new PlanResult(model, new Run(_table, PlanStatus.Infeasible, methods))
            {
                Violated = [.. violated.Select(_table.View.IdOf)],
            };
        }

        Order? order = _table.HasChoices ? Order.Of(_table, values.AsSpan(1), _table.HasModes ? modes : []) : null;
        return new PlanResult(model, new Run(_table, PlanStatus.Feasible, methods) { Values = values, Order = order });
    }

    private int RowToBlame(ActivityRows activity) =>
        model.ActivityOfVertex[activity.Start].Demands is [Demand first, ..] ? first.Row : activity.Row;

    private void RequireTimes(long[] values)
    {
        foreach (Variable variable in _table.View.Variables.Where(variable => values[variable.Vertex] == Ticks.NoMin))
        {
            bool follows =
                variable.Vertex == _table.Makespan
                || model.ActivityOfVertex.GetValueOrDefault(variable.Vertex)?.Rows.End == variable.Vertex;
            if (!follows && !model.Helpers.Contains(variable.Vertex))
            {
                throw new ArgumentException($"The schedule has no time for '{variable}'.", nameof(values));
            }
        }
    }

    private Run Complete(long[] values, int[] modes)
    {
        ConstraintTable pinned = ModeChoices.Fix(_table, modes);
        foreach ((int vertex, long value) in values.Index().Skip(1).Where(entry => entry.Item != Ticks.NoMin))
        {
            pinned.Add(new Row(0, vertex, Ticks.Within(value, Limits.MaxConstant), value));
        }

        return MethodChoice.Solve(pinned, new Goal(null, null), default, model.HasSums);
    }
}
