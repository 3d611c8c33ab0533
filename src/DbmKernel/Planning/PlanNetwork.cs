using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

/// <summary>
/// The network under a live plan. It has a twin for each of the model's variables, a row for each constraint in force,
/// the handovers of each resource, and for each event its fact or the present as a floor.
/// </summary>
/// <remarks>
/// A change is made in place. If a row then fails, all is built again, from the rows that push forwards to those that
/// hold back, and any that fails is left out. So the times show the delays even where a deadline cannot be met.
/// </remarks>
internal sealed class PlanNetwork(PlanModel model, History history)
{
    private readonly HashSet<int> _staleVertices = [];
    private readonly HashSet<int> _staleRows = [];
    private readonly HashSet<ResourceTable> _staleResources = [];
    private readonly Dictionary<ResourceTable, Dictionary<Row, ConstraintId>> _handovers = [];

    /// <summary>The resources that facts overload. What is left of them changes with those facts' durations.</summary>
    private readonly HashSet<ResourceTable> _overloaded = [];

    // By the model's vertex.
    private Variable[] _originals = [];
    private Variable[] _twins = [];
    private ConstraintId[] _pins = [];
    private long[] _values = [];
    private int[] _modes = [];

    /// <summary>By the model's row.</summary>
    private ConstraintId[] _rows = [];

    // By the network's vertex, and by its row.
    private Variable[] _originalOfTwin = [];
    private ConstraintId[] _sourceOfRow = [];

    private Variable _now;
    private long _changesSeen;
    private bool _mustRebuild;

    public Network Network { get; private set; } = null!;

    /// <summary>That of the first row that was left out.</summary>
    public Conflict? Conflict { get; private set; }

    /// <summary>By vertex.</summary>
    public int[] Modes => _modes;

    private ConstraintTable Table => model.Table;

    public Variable TwinOf(Variable variable) => _twins[Table.View.VertexOf(variable)];

    public Variable OriginalOf(Variable twin) => twin == _now ? twin : _originalOfTwin[twin.Vertex];

    public long ValueAt(int vertex) => vertex == 0 ? 0 : Network.Values[_twins[vertex].Index];

    /// <summary>The present values, by vertex.</summary>
    public long[] Pull()
    {
        for (int vertex = 1; vertex < _originals.Length; vertex++)
        {
            _values[vertex] = _originals[vertex].IsGap ? 0 : ValueAt(vertex);
        }

        return _values;
    }

    /// <summary>Starts from values and modes, by vertex, of which some may be unknown.</summary>
    public void Restart(long[] values, int[] modes)
    {
        Combinations.Require(Combinations.OfModel(model) ?? Combinations.OfNetwork(model.HasSums));
        (_values, _modes, _originals) = (values, modes, [.. Table.View.Vertices]);
        Rebuild();
    }

    public void Pin(int vertex, long time)
    {
        history.Facts[Table.View[vertex]] = time;
        _staleVertices.Add(vertex);
    }

    public void Start(Mode mode, long time)
    {
        int vertex = mode.Activity.Start.Vertex;
        _mustRebuild |= _modes[vertex] != mode.Index;
        _modes[vertex] = mode.Index;

        // One that starts early may have passed others in its queues.
        foreach (Demand demand in time < ValueAt(vertex) ? mode.Demands : [])
        {
            Unlink(demand.Resource.Table, keeps: _ => false);
            _staleResources.Add(demand.Resource.Table);
        }

        Pin(vertex, time);
    }

    public void Advance(long now)
    {
        _staleVertices.UnionWith(history.Now is null ? model.Events : []);
        _staleVertices.UnionWith(history.Advance(now, ValueAt, _modes));
        _staleVertices.Add(0);
    }

    /// <summary>Takes in all that has changed since the last call.</summary>
    public PlanNetwork CaughtUp()
    {
        if (_changesSeen == model.Changes.Count && _staleVertices.Count == 0)
        {
            return this;
        }

        List<ModelChange>? changes = model.Changes.Since(_changesSeen);
        RequireSupported(changes);
        _changesSeen = model.Changes.Count;
        foreach ((int vertex, int row, ResourceTable? resource) in changes ?? [])
        {
            _ =
                resource is not null ? _staleResources.Add(resource)
                : row >= 0 ? _staleRows.Add(row)
                : _staleVertices.Add(vertex);
        }

        bool isInPlace = changes is not null && Conflict is null && !_mustRebuild;
        if (isInPlace)
        {
            Update();
        }

        if (!isInPlace || Conflict is not null)
        {
            Pull();
            Rebuild();
        }

        return this;
    }

    /// <summary>Looks only at what has changed, so that an edit costs no pass over the model.</summary>
    private void RequireSupported(List<ModelChange>? changes)
    {
        bool mayBeNew =
            changes?.Exists(change =>
                change.Resource is not null && Combinations.OfResource(change.Resource, Table) is not null
                || Table.Activities.GetValueOrDefault(change.Vertex) is { Durations: [] }
            ) != false;
        Combinations.Require(Combinations.OfNetwork(model.HasSums) ?? (mayBeNew ? Combinations.OfModel(model) : null));
    }

    private void Rebuild()
    {
        Grow();
        var system = new ConstraintSystem();
        _now = system.AddVariable("now");
        List<long> values = [history.Now ?? 0];
        for (int vertex = 1; vertex < Table.VertexCount; vertex++)
        {
            bool isKnown =
                _originals[vertex] == Table.View[vertex] && _values[vertex] != Ticks.NoMin && !_originals[vertex].IsGap;
            if (isKnown)
            {
                Pair(vertex, system.AddVariable(_originals[vertex].Name));
                values.Add(history.FactAt(vertex) ?? _values[vertex]);
            }
            else
            {
                history.Facts.Remove(_originals[vertex] == Table.View[vertex] ? default : _originals[vertex]);
                _originals[vertex] = default;
            }
        }

        Network = Network.FromSolution(system, [.. values]);
        (Conflict, _mustRebuild, _changesSeen) = (null, false, model.Changes.Count);
        _handovers.Clear();
        _staleVertices.UnionWith(Enumerable.Range(0, Table.VertexCount));
        _staleRows.UnionWith(Enumerable.Range(0, Table.RowCount));
        _staleResources.UnionWith(Table.Resources);
        Update();
    }

    private void Update()
    {
        Grow();
        foreach (int row in _staleRows)
        {
            Remove(_rows[row]);
        }

        List<int> newcomers = [.. _staleVertices.Where(Mirror)];
        foreach (int vertex in _staleVertices.Order().Reverse())
        {
            Repin(vertex);
        }

        ILookup<bool, int> rows = _staleRows.Order().ToLookup(HoldsBack);
        AddRows(rows[false]);
        foreach (int start in newcomers.Where(Table.Activities.ContainsKey).OrderBy(ValueAt))
        {
            Insert(model.ActivityOfVertex[start]);
        }

        _staleResources.UnionWith(_overloaded);
        foreach (ResourceTable resource in _staleResources)
        {
            Relink(resource);
        }

        AddRows(rows[true]);
        _staleVertices.Clear();
        _staleRows.Clear();
        _staleResources.Clear();
    }

    private void Grow()
    {
        Growth.Ensure(ref _originals, Table.VertexCount);
        Growth.Ensure(ref _twins, _originals.Length);
        Growth.Ensure(ref _pins, _originals.Length);
        Growth.Ensure(ref _values, _originals.Length);
        Growth.Ensure(ref _modes, _originals.Length);
        Growth.Ensure(ref _rows, Table.RowCount);
        Pair(0, Variable.Origin);
    }

    private void Pair(int vertex, Variable twin)
    {
        Growth.Ensure(ref _originalOfTwin, twin.Vertex + 1);
        (_twins[vertex], _originals[vertex], _originalOfTwin[twin.Vertex]) = (
            twin,
            Table.View[vertex],
            Table.View[vertex]
        );
    }

    /// <summary>
    /// Drops the twin of a variable that has gone, and makes one for a new variable. True if there is a new one.
    /// </summary>
    private bool Mirror(int vertex)
    {
        Variable variable = Table.View[vertex];
        if (_originals[vertex] == variable)
        {
            return false;
        }

        if (!_originals[vertex].IsGap)
        {
            Network.Drop(_twins[vertex]);
            history.Facts.Remove(_originals[vertex]);
        }

        (_originals[vertex], _modes[vertex]) = (default, Table.Activities.ContainsKey(vertex) ? ActivityRows.Open : 0);
        if (!variable.IsGap)
        {
            Pair(vertex, Network.AddVariable(variable.Name));
        }

        return !variable.IsGap;
    }

    /// <summary>The origin stands for the present, which moves once the events before it are facts.</summary>
    private void Repin(int vertex)
    {
        Remove(_pins[vertex]);
        if (vertex == 0)
        {
            _pins[0] = Add((_now == (history.Now ?? 0)) with { Note = new Note("now", IsHard: true) }, default);
        }
        else if (history.FactAt(vertex) is long time)
        {
            _pins[vertex] = Add((_twins[vertex] == time) with { Note = History.Happened }, default);
        }
        else if (history.Now is not null && model.IsEvent(vertex) && _modes[vertex] != ActivityRows.Absent)
        {
            _pins[vertex] = Add((_twins[vertex] >= _now) with { Note = History.NotInThePast }, default);
        }
    }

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
                row.HasMin || row.HasMax ? Add(Twin(row, Table.View.NoteOf(index)), Table.View.IdOf(index)) : default;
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
        Network.Move(_twins[start], time);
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
        _ = remainder == resource ? _overloaded.Remove(resource) : _overloaded.Add(resource);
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
            present.Add(arc, Add(Twin(arc, new Note(resource.Name, IsHard: true)), Table.View.IdOf(row)));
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

    private Constraint Twin(in Row row, in Note note) =>
        new(_twins[row.From], _twins[row.To], row.Min, row.Max) { Note = note };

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
