using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

/// <summary>
/// The network under a live plan. It has a proxy for each of the model's variables, a row for each constraint in force,
/// the handovers of each resource, and for each event its fact or the present as a floor.
/// </summary>
/// <remarks>
/// A change is made in place. If a row then fails, all is built again, from the rows that push forwards to those that
/// hold back, and any that fails is left out. So the times show the delays even where a deadline cannot be met.
/// </remarks>
internal sealed partial class PlanNetwork(PlanModel model, History history)
{
    private readonly HashSet<int> _staleVertices = [];
    private readonly HashSet<int> _staleRows = [];
    private readonly HashSet<ResourceTable> _staleResources = [];

    // By the model's vertex.
    private Variable[] _originals = [];
    private Variable[] _proxies = [];
    private ConstraintId[] _pins = [];
    private long[] _values = [];
    private int[] _modes = [];

    /// <summary>By the model's row.</summary>
    private ConstraintId[] _rows = [];

    // By the network's vertex, and by its row.
    private Variable[] _originalOfProxy = [];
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

    public Variable ProxyOf(Variable variable) => _proxies[Table.View.VertexOf(variable)];

    public Variable OriginalOf(Variable proxy) => proxy == _now ? proxy : _originalOfProxy[proxy.Vertex];

    public long ValueAt(int vertex) => vertex == 0 ? 0 : Network.Values[_proxies[vertex].Index];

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
        changes?.ForEach(MarkStale);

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

    private void MarkStale(ModelChange change)
    {
        if (change.Resource is not null)
        {
            _staleResources.Add(change.Resource);
        }
        else if (change.Row >= 0)
        {
            _staleRows.Add(change.Row);
        }
        else
        {
            _staleVertices.Add(change.Vertex);
        }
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
        Growth.Ensure(ref _proxies, _originals.Length);
        Growth.Ensure(ref _pins, _originals.Length);
        Growth.Ensure(ref _values, _originals.Length);
        Growth.Ensure(ref _modes, _originals.Length);
        Growth.Ensure(ref _rows, Table.RowCount);
        Pair(0, Variable.Origin);
    }

    private void Pair(int vertex, Variable proxy)
    {
        Growth.Ensure(ref _originalOfProxy, proxy.Vertex + 1);
        (_proxies[vertex], _originals[vertex], _originalOfProxy[proxy.Vertex]) = (
            proxy,
            Table.View[vertex],
            Table.View[vertex]
        );
    }

    /// <summary>
    /// Drops the proxy of a variable that has gone, and makes one for a new variable. True if there is a new one.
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
            Network.Drop(_proxies[vertex]);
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
            _pins[vertex] = Add((_proxies[vertex] == time) with { Note = History.Happened }, default);
        }
        else if (history.Now is not null && model.IsEvent(vertex) && _modes[vertex] != ActivityRows.Absent)
        {
            _pins[vertex] = Add((_proxies[vertex] >= _now) with { Note = History.NotInThePast }, default);
        }
    }
}
