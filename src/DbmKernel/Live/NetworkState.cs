using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// A network's rows, values and graph, kept in step, with every write on the undo trail. It does not check that the
/// values are a solution.
/// </summary>
internal sealed class NetworkState(SystemView view, long[] values)
{
    private readonly Trail<long> _valueTrail = new();
    private readonly Trail<Row> _rowTrail = new();
    private long[] _values = values;
    private Level[] _levels = [];
    private int _depth;
    private FreeRows _freeRows = new();
    private LiveGraph? _graph;

    public ConstraintTable Table { get; } = new(view);

    public LiveGraph Graph => _graph ??= new LiveGraph(Table.View);

    /// <summary>By vertex.</summary>
    public ReadOnlySpan<long> Values => _values.AsSpan(0, Table.VertexCount);

    public int TrailLength => _valueTrail.Length + _rowTrail.Length;

    public NetworkState Copy()
    {
        // Otherwise each of many copies would find them for itself.
        if (_graph is { Shortcuts.AreAwaited: true })
        {
            _graph.FindShortcuts(Table.View, Values);
        }

        LiveGraph? graph = _graph is null ? null : new LiveGraph(_graph, Table.View);
        return new(Table.CopyOfView(), [.. Values]) { _graph = graph, _freeRows = _freeRows.Copy() };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetValue(int vertex, long value)
    {
        _valueTrail.Save(vertex, _values[vertex], _depth);
        _values[vertex] = value;
    }

    /// <summary>The index of a row that is not in use. It stays free until it is set.</summary>
    [MethodImpl(Compile.Hot)]
    public int UnusedRow() => _freeRows.Peek(Table.View.Rows);

    [MethodImpl(Compile.Hot)]
    public void SetRow(int index, in Row row)
    {
        _rowTrail.Save(index, index < Table.RowCount ? Table.View.Rows[index] : Row.Empty, _depth);
        Replace(index, row);
    }

    public Variable AddVariable(string name, Row bounds, long value)
    {
        Graph.AddVertex(Table.VertexCount);
        Growth.Ensure(ref _values, Table.VertexCount + 1);
        _values[Table.VertexCount] = value;
        var id = new ConstraintId(UnusedRow(), Table.NextStamp());
        SetRow(id.Row, bounds with { Stamp = id.Stamp });
        return Table.AddVariable(name, id);
    }

    [MethodImpl(Compile.Hot)]
    public Checkpoint Open()
    {
        Growth.Ensure(ref _levels, _depth + 1);
        _levels[_depth] = new Level(Table.NextStamp(), _valueTrail.Length, _rowTrail.Length, Table.VertexCount);
        return new Checkpoint(_depth, _levels[_depth++].Stamp);
    }

    [MethodImpl(Compile.Hot)]
    public void Rollback(Checkpoint checkpoint)
    {
        Level level = End(checkpoint);
        while (_rowTrail.Length > level.Rows)
        {
            Row old = _rowTrail.Pop(out int index);
            Replace(index, old);
        }

        while (_valueTrail.Length > level.Values)
        {
            long old = _valueTrail.Pop(out int vertex);
            _values[vertex] = old;
        }

        Table.TruncateVariables(level.VertexCount);
    }

    [MethodImpl(Compile.Hot)]
    public void Commit(Checkpoint checkpoint)
    {
        Level level = End(checkpoint);
        _rowTrail.MergeDown(level.Rows, _depth);
        _valueTrail.MergeDown(level.Values, _depth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Level End(Checkpoint checkpoint)
    {
        if (checkpoint.Depth >= _depth || _levels[checkpoint.Depth].Stamp != checkpoint.Stamp)
        {
            throw new ArgumentException("The checkpoint has ended, or belongs to another network.", nameof(checkpoint));
        }

        _depth = checkpoint.Depth;
        return _levels[_depth];
    }

    [MethodImpl(Compile.Hot)]
    private void Replace(int index, in Row row)
    {
        LiveGraph graph = Graph;
        if (index < Table.RowCount)
        {
            graph.Detach(index, Table.View.Rows[index]);
        }

        Table.Set(index, row);
        graph.Attach(index, row);
        if (row.Stamp == 0)
        {
            _freeRows.Add(index);
        }
    }

    private readonly record struct Level(long Stamp, int Values, int Rows, int VertexCount);
}
