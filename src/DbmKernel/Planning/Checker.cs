using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

/// <summary>
/// Tests a plan against a model by the definitions alone. It reads the stored constraints and calls no solver, so that
/// a fault in one cannot hide here.
/// </summary>
/// <param name="table">The model's constraints.</param>
/// <param name="values">By vertex. What names one that is <see cref="Ticks.NoMin"/> is passed over.</param>
/// <param name="modes">By vertex. The usages of an activity whose mode is unknown are passed over.</param>
internal sealed class Checker(ConstraintTable table, long[] values, int[] modes)
{
    private readonly SortedSet<int> _violated = [];

    /// <summary>The rows that the plan violates, in rising order.</summary>
    public SortedSet<int> Violations()
    {
        for (int row = 0; row < table.RowCount; row++)
        {
            Require(Holds([table.View.RowAt(row)]), row);
        }

        table.Clauses.ForEach(clause => Require(Holds(clause.Alternatives), clause.Row));
        foreach (ActivityRows activity in table.Activities.Values)
        {
            CheckDuration(activity);
        }

        foreach (ResourceTable resource in table.Resources)
        {
            Stay[] stays = StaysOn(resource);
            CheckLoad(resource, stays);
            if (resource.Capacity.Greatest == 1)
            {
                CheckQueue(resource, stays);
            }
        }

        return _violated;
    }

    /// <summary>The objective, and the preferences that are missed. Every value must be known.</summary>
    public (Int128 Total, List<Miss> Missed) Evaluate(CostModel costs)
    {
        Int128 total = 0;
        foreach ((Variable variable, long weight) in costs.Weights)
        {
            total = checked(total + ((Int128)weight * values[variable.Vertex]));
        }

        List<Miss> missed = [];
        for (int place = 0; place < costs.Preferences.Length; place++)
        {
            (Constraint wish, long belowPrice, long abovePrice) = costs.Preferences.Span[place];
            Int128 difference = ValueOf(wish.To.Vertex) - ValueOf(wish.From.Vertex);
            Int128 below = wish.Min is long min && difference < min ? min - difference : 0;
            Int128 above = wish.Max is long max && difference > max ? difference - max : 0;
            if (below + above > 0 && !IsLeftOut(wish.From.Vertex) && !IsLeftOut(wish.To.Vertex))
            {
                missed.Add(
                    new Miss(place, wish, checked((long)(below + above)), (below * belowPrice) + (above * abovePrice))
                );
                total = checked(total + missed[^1].Cost);
            }
        }

        foreach (ActivityRows activity in table.Activities.Values.Where(activity => IsLeftOut(activity.Start)))
        {
            total += activity.SkipPrice!.Value;
        }

        return (total, missed);
    }

    private void Require(bool holds, params ReadOnlySpan<int> rows)
    {
        foreach (int row in holds ? [] : rows)
        {
            _violated.Add(row);
        }
    }

    /// <summary>In a sum, a negative vertex stands for minus its value.</summary>
    private Int128 ValueOf(int vertex) => vertex < 0 ? -(Int128)values[-vertex] : values[vertex];

    private bool IsLeftOut(int vertex) =>
        table.Optional.TryGetValue(vertex, out int start) && modes[start] == ActivityRows.Absent;

    private bool Holds(ReadOnlySpan<Row> alternatives)
    {
        foreach (Row row in alternatives)
        {
            bool isUnknown = values[Math.Abs(row.From)] == Ticks.NoMin || values[Math.Abs(row.To)] == Ticks.NoMin;
            Int128 difference = ValueOf(row.To) - ValueOf(row.From);
            if (
                isUnknown
                || IsLeftOut(row.From)
                || IsLeftOut(row.To)
                || ((!row.HasMin || difference >= row.Min) && (!row.HasMax || difference <= row.Max))
            )
            {
                return true;
            }
        }

        return false;
    }

    private void CheckDuration(ActivityRows activity)
    {
        int mode = modes[activity.Start];
        Require(mode != ActivityRows.Absent || activity.SkipPrice is not null, activity.Row);
        if (mode >= 0 && activity.End != 0)
        {
            Require(ValueOf(activity.End) - ValueOf(activity.Start) == activity.Durations[mode], activity.Row);
        }
    }

    /// <summary>
    /// In order of start and then of end. A task that takes no time holds only a machine line or a runway.
    /// </summary>
    private Stay[] StaysOn(ResourceTable resource)
    {
        bool countsInstants = resource.HoldsInstants || resource.Setups is { HoldsForAllPairs: true };
        return
        [
            .. resource
                .Tasks.ToArray()
                .Where(usage =>
                    modes[usage.Vertex] == usage.Mode
                    && values[usage.Vertex] != Ticks.NoMin
                    && (usage.Duration > 0 || countsInstants)
                )
                .Select(usage => new Stay(
                    usage,
                    values[usage.Vertex] + usage.Offset,
                    values[usage.Vertex] + usage.Offset + usage.Duration
                ))
                .OrderBy(stay => (stay.Start, stay.End)),
        ];
    }

    /// <summary>
    /// At each time at which the load or the capacity changes, all that are running are to blame for an excess.
    /// </summary>
    private void CheckLoad(ResourceTable resource, Stay[] stays)
    {
        ILookup<long, Stay> starting = stays.Where(stay => stay.End > stay.Start).ToLookup(stay => stay.Start);
        ILookup<long, Stay> ending = stays.Where(stay => stay.End > stay.Start).ToLookup(stay => stay.End);
        Dictionary<long, long> steps = resource
            .Capacity.Steps.ToArray()
            .ToDictionary(step => step.From, step => step.Amount);
        HashSet<int> unblamed = [];
        long load = 0;
        long capacity = 0;
        foreach (long time in steps.Keys.Union(stays.SelectMany(stay => (long[])[stay.Start, stay.End])).Order())
        {
            capacity = steps.GetValueOrDefault(time, capacity);
            load += starting[time].Sum(stay => stay.Usage.Amount) - ending[time].Sum(stay => stay.Usage.Amount);
            unblamed.ExceptWith(ending[time].Select(stay => stay.Usage.Row));
            unblamed.UnionWith(starting[time].Select(stay => stay.Usage.Row));
            if (load > capacity)
            {
                _violated.UnionWith(unblamed);
                unblamed = [];
            }
        }

        Array.ForEach(stays, stay => Require(stay.Usage.Amount <= resource.Capacity.Greatest, stay.Usage.Row));
    }

    private void CheckQueue(ResourceTable resource, Stay[] stays)
    {
        bool Precedes(Stay first, Stay second) =>
            first.End
                + (
                    resource.Setups?.Between(
                        table.Activities[first.Usage.Vertex],
                        table.Activities[second.Usage.Vertex]
                    ) ?? 0
                )
            <= second.Start;

        for (int place = 0; place < stays.Length; place++)
        {
            Stay first = stays[place];
            int last = resource.Setups is { HoldsForAllPairs: true }
                ? stays.Length - 1
                : Math.Min(place + 1, stays.Length - 1);
            for (
                int later = place + 1;
                later <= last && stays[later].Start < first.End + (resource.Setups?.Longest ?? 0);
                later++
            )
            {
                Require(
                    Precedes(first, stays[later]) || Precedes(stays[later], first),
                    first.Usage.Row,
                    stays[later].Usage.Row
                );
            }
        }
    }

    private readonly record struct Stay(Usage Usage, long Start, long End);
}
