using DbmKernel.Model;
using DbmKernel.Ordering;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

/// <summary>What has happened, and the present time, before which nothing else can.</summary>
internal sealed class History(PlanModel model)
{
    public static readonly Note Happened = new("happened", IsHard: true);

    public static readonly Note NotInThePast = new("not before now", IsHard: true);

    public long? Now { get; set; }

    public Dictionary<Variable, long> Facts { get; } = [];

    /// <summary>
    /// Whether a constraint among facts alone is set aside, since no plan can change whether it holds.
    /// </summary>
    public bool WaivesThePast { get; init; }

    public long? FactAt(int vertex) =>
        Facts.Count > 0 && Facts.TryGetValue(model.Table.View[vertex], out long time) ? time : null;

    /// <summary>
    /// Moves the present on, and takes each event that was planned before it to have happened. Gives those.
    /// </summary>
    public List<int> Advance(long now, Func<int, long> plannedAt, int[] modes)
    {
        List<int> passed =
        [
            .. model.Events.Where(vertex =>
                plannedAt(vertex) is not Ticks.NoMin and long time
                && time < now
                && modes[vertex] != ActivityRows.Absent
                && FactAt(vertex) is null
            ),
        ];
        passed.ForEach(vertex => Facts.Add(model.Table.View[vertex], plannedAt(vertex)));
        Now = now;
        return passed;
    }

    /// <summary>A fact, or the end of an activity that has started.</summary>
    public long? SettledAt(int vertex, int[] modes)
    {
        if (vertex == 0 || FactAt(vertex) is not null)
        {
            return FactAt(vertex) ?? 0;
        }

        ActivityRows? activity = model.ActivityOfVertex.GetValueOrDefault(vertex)?.Rows;
        return activity?.End == vertex && modes[activity.Start] >= 0
            ? FactAt(activity.Start) + activity.Durations[modes[activity.Start]]
            : null;
    }

    public bool Waives(int row, int[] modes)
    {
        bool IsSettled(Row alternative) =>
            SettledAt(alternative.From, modes) is not null
            && SettledAt(alternative.To, modes) is not null
            && alternative.To != 0;
        return WaivesThePast
            && Facts.Count > 0
            && model.ActivityOfVertex.GetValueOrDefault(model.Table.View.RowAt(row).From)?.Rows.Row != row
            && Array.TrueForAll(model.Table.AlternativesOf(row), IsSettled);
    }

    /// <summary>
    /// The resource itself or, if what has started overloads it, one that has only what is left for the rest.
    /// </summary>
    /// <param name="resource">The resource.</param>
    /// <param name="values">By vertex, with the facts.</param>
    /// <param name="modes">By vertex.</param>
    public ResourceTable Remainder(ResourceTable resource, long[] values, int[] modes)
    {
        bool HasStarted(Usage usage) => FactAt(usage.Vertex) is not null;
        List<Handover> handovers = [];
        if (
            !WaivesThePast
            || Facts.Count == 0
            || (
                Chaining.TryAdd(model.Table, resource, values.AsSpan(1), modes, handovers, HasStarted)
                && handovers.TrueForAll(handover => handover.Arc.HoldsAt(values.AsSpan(1)))
            )
        )
        {
            return resource;
        }

        ResourceTable rest = resource.Emptied();
        ILookup<bool, Usage> usages = resource.Tasks.ToArray().ToLookup(HasStarted);
        IEnumerable<Usage> running = usages[true].Where(usage => usage.Mode == modes[usage.Vertex]);
        long EndOf(Usage usage) => values[usage.Vertex] + usage.Offset + usage.Duration;
        if (resource is { IsCumulative: false })
        {
            // Of a queue, the last to end is all that the rest must wait for.
            running.OrderByDescending(EndOf).Take(1).ToList().ForEach(usage => rest.Add(usage with { Amount = 1 }));
        }
        else
        {
            rest.Capacity = running.Aggregate(rest.Capacity, (left, usage) =>
                left.Less(EndOf(usage) - usage.Duration, EndOf(usage), usage.Amount)
            );
        }

        usages[false].ToList().ForEach(usage => rest.Add(usage));
        return rest;
    }

    /// <summary>
    /// The model's table with the facts and the present as further rows, and what they settle taken out.
    /// </summary>
    /// <param name="values">By vertex, with the facts.</param>
    /// <param name="modes">
    /// By vertex: the modes that are settled, and the marks of <see cref="ActivityRows"/> for the others.
    /// </param>
    public ConstraintTable Constrain(long[] values, int[] modes)
    {
        ConstraintTable table = model.Snapshot();
        HashSet<int> waived =
        [
            .. Enumerable.Range(0, WaivesThePast ? table.RowCount : 0).Where(row => Waives(row, modes)),
        ];
        table.Clauses.RemoveAll(clause => waived.Contains(clause.Row));
        foreach (int row in waived)
        {
            table.Rewrite(row, Row.Empty);
        }

        for (int index = 0; index < table.Resources.Count; index++)
        {
            table.Replace(index, Remainder(table.Resources[index], values, modes));
        }

        table = table.HasModes ? ModeChoices.Fix(table, modes) : table;
        foreach ((Variable variable, long time) in Facts)
        {
            table.Add(new Row(0, variable.Vertex, Ticks.Within(time, Limits.MaxConstant), time), Happened);
        }

        foreach (
            int vertex in model.Events.Where(vertex => FactAt(vertex) is null && modes[vertex] != ActivityRows.Absent)
        )
        {
            table.Add(new Row(0, vertex, Now!.Value, Ticks.NoMax), NotInThePast);
        }

        return table;
    }
}
