using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

// The order on each resource, as handovers from one holder to the next.
internal sealed partial class PlanNetwork
{
    private readonly Dictionary<ResourceTable, Dictionary<Row, ConstraintId>> _handovers = [];

    /// <summary>The resources that facts overload. What is left of them changes with those facts' durations.</summary>
    private readonly HashSet<ResourceTable> _overloaded = [];

    private void Insert(Activity activity)
    {
        int start = activity.Start.Vertex;
        (Mode mode, long time) = Insertion.Earliest(
            activity,
            ValueAt(start),
            vertex => ValueAt(vertex),
            vertex => _modes[vertex]
        );
        _modes[start] = mode.Index;
        AddRows([activity.Rows.Row]);
        Network.Move(_proxies[start], time);
    }

    /// <summary>
    /// Chains a resource's usages in the order of their present times, and changes only the handovers that differ.
    /// </summary>
    private void Relink(ResourceTable resource)
    {
        long lastStarted = Ticks.NoMin;
        foreach (Usage usage in resource.Tasks)
        {
            _values[usage.Vertex] = ValueAt(usage.Vertex);
            bool hasStarted = history.FactAt(usage.Vertex) is not null && _modes[usage.Vertex] == usage.Mode;
            lastStarted =
                hasStarted && !resource.IsCumulative
                    ? Math.Max(lastStarted, _values[usage.Vertex] + usage.Offset)
                    : lastStarted;
        }

        // On a machine, what would still be running when another did start has not started before it.
        foreach (Usage usage in resource.Tasks)
        {
            long start = _values[usage.Vertex] + usage.Offset;
            if (start <= lastStarted && lastStarted < start + usage.Duration && history.FactAt(usage.Vertex) is null)
            {
                _values[usage.Vertex] = lastStarted + 1 - usage.Offset;
            }
        }

        ResourceTable remainder = history.Remainder(resource, _values, _modes);
        _overloaded.Remove(resource);
        if (remainder != resource)
        {
            _overloaded.Add(resource);
        }

        List<Handover> handovers = [];
        if (!Chaining.TryAdd(Table, remainder, _values.AsSpan(1), _modes, handovers))
        {
            Fail([
                .. remainder
                    .Tasks.ToArray()
                    .Where(usage => _modes[usage.Vertex] == usage.Mode)
                    .OrderByDescending(usage => usage.Amount)
                    .Take(1)
                    .Select(usage => usage.Row),
            ]);
        }

        Dictionary<Row, int> wanted = [];
        handovers.ForEach(handover => wanted.TryAdd(FromEnd(handover.Arc, resource), handover.Row));
        Dictionary<Row, ConstraintId> present = Unlink(resource, wanted.ContainsKey);
        foreach ((Row arc, int row) in wanted.Where(entry => !present.ContainsKey(entry.Key)))
        {
            present.Add(arc, Add(Proxy(arc, new Note(resource.Name, IsHard: true)), Table.View.IdOf(row)));
        }
    }

    private Dictionary<Row, ConstraintId> Unlink(ResourceTable resource, Func<Row, bool> keeps)
    {
        _handovers.TryAdd(resource, []);
        Dictionary<Row, ConstraintId> present = _handovers[resource];
        foreach (
            (Row arc, ConstraintId id) in present.Where(entry => !keeps(entry.Key) || !Network.View.Has(entry.Value))
        )
        {
            Remove(id);
            present.Remove(arc);
        }

        return present;
    }

    /// <summary>A handover counted from its holder's end, so that a new duration does not change it.</summary>
    private Row FromEnd(in Row arc, ResourceTable resource) =>
        resource.Separation is null
        && Table.Activities.TryGetValue(arc.HasMin ? arc.From : arc.To, out ActivityRows? holder)
            ? arc.Replacing(isFrom: arc.HasMin, holder.End, holder.Durations[_modes[holder.Start]])
            : arc;
}
