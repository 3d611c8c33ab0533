using System.Runtime.CompilerServices;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>A network's store, with every write on the undo trail.</summary>
internal sealed class NetworkState(NetworkStore store)
{
    private readonly Trails _trails = new();
    private Level[] _levels = [];
    private int _depth;

    public NetworkStore Store => store;

    public ConstraintTable Table { get; } = store.Table;

    public LiveGraph Graph { get; } = store.Graph;

    public LastChange LastChange { get; } = store.LastChange;

    public Dijkstra Search => field ??= new Dijkstra(this);

    public Retirement Retirement => field ??= new Retirement(this);

    public SnapshotTree? Snapshots { get; set; }

    /// <summary>For one call's own use.</summary>
    public List<int> Scratch => field ??= [];

    /// <summary>By vertex.</summary>
    public ReadOnlySpan<long> Values => store.Values;

    public int TrailLength => _trails.Length;

    /// <summary>Starts again on another system, with no checkpoint or snapshot.</summary>
    public void Reset(in SystemView view, long[] values)
    {
        _trails.MergeDown(default, depth: 0);
        _depth = 0;
        Snapshots = null;
        store.Reset(view, values);
    }

    /// <summary>Makes room at once for many values to move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ExpectMoves(int count)
    {
        _trails.Values.Reserve(_depth > 0 ? count : 0, Table.VertexCount);
        LastChange.MovedVertices.EnsureCapacity(LastChange.MovedVertices.Count + count);
    }

    /// <summary>Writes a value, and lists its vertex as moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int vertex, long value)
    {
        SetValue(vertex, value);
        LastChange.MovedVertices.Add(vertex);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetValue(int vertex, long value)
    {
        _trails.Values.Save(vertex, Values[vertex], _depth);
        store.WriteValue(vertex, value);
    }

    /// <summary>Writes a row, which keeps its note.</summary>
    [MethodImpl(Compile.Hot)]
    public void SetRow(int index, in Row row)
    {
        _trails.Rows.Save(index, store.RowAt(index), _depth);
        store.WriteRow(index, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetNote(int index, in Note note)
    {
        Note old = Table.View.NoteOf(index);
        if (!(old.IsEmpty && note.IsEmpty))
        {
            _trails.Notes.Save(index, old, _depth);
            store.WriteNote(index, note);
        }
    }

    public void SetVariable(int vertex, in Variable variable)
    {
        _trails.Variables.Save(vertex, Table.View[vertex], _depth);
        store.WriteVariable(vertex, variable);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ConstraintId AddRow(in Row row, in Note note) => AddRow(row, note, Table.NextStamp());

    public void RemoveRow(int index)
    {
        SetRow(index, Row.Empty);
        SetNote(index, default);
    }

    /// <summary>
    /// The bounds' own ends are ignored. The variable for the present time is marked by a negative stamp.
    /// </summary>
    public Variable AddVariable(string name, in Row bounds, long value, bool isNow = false)
    {
        int vertex = store.UnusedVertex();
        store.Resize(Math.Max(Table.VertexCount, vertex + 1));
        SetValue(vertex, value);
        long stamp = isNow ? -Table.NextStamp() : Table.NextStamp();
        ConstraintId id = AddRow(bounds with { From = 0, To = vertex }, new Note(null, IsHard: isNow), stamp);
        var variable = new Variable(name, vertex, id.Row, stamp);
        SetVariable(vertex, variable);
        return variable;
    }

    [MethodImpl(Compile.Hot)]
    public Checkpoint Open()
    {
        Growth.Ensure(ref _levels, _depth + 1);
        _levels[_depth] = new Level(Table.NextStamp(), _trails.Here, Table.VertexCount);
        return new Checkpoint(_depth, _levels[_depth++].Stamp);
    }

    public bool IsOpen(Checkpoint checkpoint) =>
        checkpoint.Depth < _depth && _levels[checkpoint.Depth].Stamp == checkpoint.Stamp;

    [MethodImpl(Compile.Hot)]
    public void Rollback(Checkpoint checkpoint)
    {
        Level level = End(checkpoint);
        LastChange.BeginUndo();

        // Restoring a snapshot may have taken away vertices that the trail still names.
        store.Resize(Math.Max(Table.VertexCount, level.MostVertices));
        while (_trails.Rows.Length > level.Start.Rows)
        {
            Row old = _trails.Rows.Pop(out int index);
            store.WriteRow(index, old);
        }

        while (_trails.Values.Length > level.Start.Values)
        {
            long old = _trails.Values.Pop(out int vertex);
            store.WriteValue(vertex, old);
        }

        if (_trails.Notes.Length > level.Start.Notes || _trails.Variables.Length > level.Start.Variables)
        {
            RollBackNames(level.Start);
        }

        store.Resize(level.VertexCount);
    }

    [MethodImpl(Compile.Hot)]
    public void Commit(Checkpoint checkpoint)
    {
        Level level = End(checkpoint);
        _trails.MergeDown(level.Start, _depth);
        if (_depth > 0)
        {
            NoteVertices(level.MostVertices);
        }
    }

    /// <summary>Takes away the vertices from a count on, which must be gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shrink(int vertexCount)
    {
        if (_depth > 0)
        {
            NoteVertices(Table.VertexCount);
        }

        store.Resize(vertexCount);
    }

    private void RollBackNames(in Trails.Mark start)
    {
        while (_trails.Notes.Length > start.Notes)
        {
            Note old = _trails.Notes.Pop(out int index);
            store.WriteNote(index, old);
        }

        while (_trails.Variables.Length > start.Variables)
        {
            Variable old = _trails.Variables.Pop(out int vertex);
            store.WriteVariable(vertex, old);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ConstraintId AddRow(in Row row, in Note note, long stamp)
    {
        var id = new ConstraintId(store.UnusedRow(), stamp);
        SetRow(id.Row, row with { Stamp = stamp });
        SetNote(id.Row, note);
        return id;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Level End(Checkpoint checkpoint)
    {
        if (!IsOpen(checkpoint))
        {
            throw new ArgumentException("The checkpoint has ended, or belongs to another network.", nameof(checkpoint));
        }

        int mostVertices = 0;
        while (_depth > checkpoint.Depth)
        {
            mostVertices = Math.Max(mostVertices, _levels[--_depth].MostVertices);
        }

        return _levels[_depth] with
        {
            MostVertices = mostVertices,
        };
    }

    private void NoteVertices(int count)
    {
        ref Level top = ref _levels[_depth - 1];
        top = top with { MostVertices = Math.Max(top.MostVertices, count) };
    }

    /// <summary>
    /// An open checkpoint. The last member is the most vertices that there were before any were taken away.
    /// </summary>
    private readonly record struct Level(long Stamp, Trails.Mark Start, int VertexCount, int MostVertices = 0);
}
