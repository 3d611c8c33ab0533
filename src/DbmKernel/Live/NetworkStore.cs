using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// A network's variables, rows, notes and values, with all that is worked out from them kept in step. It does not check
/// that the values are a solution. Every vertex from the count on is a gap, and a gap's value is 0.
/// </summary>
internal sealed class NetworkStore
{
    private long[] _values;
    private FreeSlots _freeRows = new();
    private FreeSlots _freeVertices = new();
    private Agenda? _agenda;
    private Adjacency? _idleRows;
    private IReadOnlyList<Variable>? _listed;
    private int _gapCount;

    public NetworkStore(SystemView view, long[] values)
    {
        Table = new ConstraintTable(view);
        Graph = new LiveGraph(Table);
        _values = values;
    }

    public ConstraintTable Table { get; }

    public LiveGraph Graph { get; }

    public LastChange LastChange { get; } = new();

    /// <summary>By vertex.</summary>
    public ReadOnlySpan<long> Values => _values.AsSpan(0, Table.VertexCount);

    public long[] ValueArray => _values;

    /// <summary>The vertex that holds the present time, or 0.</summary>
    public int Now { get; private set; }

    /// <summary>False as long as every vertex is one of the caller's variables.</summary>
    public bool HasGaps => Now != 0 || _gapCount > 0;

    /// <summary>The caller's variables.</summary>
    public IReadOnlyList<Variable> Variables => HasGaps ? Listed : Table.View.Variables;

    /// <summary>Once there is one, it hears the old contents of every slot that is written.</summary>
    public Trails? Journal { get; set; }

    /// <summary>The variables that must not lie before <see cref="Now"/>.</summary>
    public Agenda Agenda => _agenda ??= new Agenda(Graph[Direction.Up].Pushed[Now], Values);

    /// <summary>
    /// The rows that bound nothing, at their ends. They have no arcs by which the graph could find them.
    /// </summary>
    public Adjacency IdleRows => _idleRows ??= ListIdleRows();

    private IReadOnlyList<Variable> Listed =>
        _listed ??= [.. Table.View.Variables.Where(variable => !variable.IsGap && !variable.IsNow)];

    public NetworkStore Copy()
    {
        var copy = new NetworkStore(Table.CopyOfView(), [.. Values])
        {
            _freeRows = _freeRows.Copy(),
            _freeVertices = _freeVertices.Copy(),
            Now = Now,
            _gapCount = _gapCount,
        };
        copy.Graph.CopyFrom(Graph, Values);
        return copy;
    }

    /// <summary>Starts again on another system, in the same memory.</summary>
    public void Reset(in SystemView view, long[] values)
    {
        Table.Reset(view);
        Graph.Clear();
        LastChange.BeginEdit();
        _values = values;
        _freeRows.Clear();
        _freeVertices.Clear();
        (_agenda, _idleRows, _listed, Journal) = (null, null, null, null);
        (Now, _gapCount) = (0, 0);
    }

    /// <summary>Finds the gaps and the present time among variables that did not come through this store.</summary>
    public void Survey()
    {
        for (int vertex = 1; vertex < Table.VertexCount; vertex++)
        {
            NoteVariable(vertex, Table.View[vertex]);
        }
    }

    /// <summary>The index of a row that is not in use. It stays free until it is written.</summary>
    [MethodImpl(Compile.Hot)]
    public int UnusedRow()
    {
        while (!_freeRows.IsEmpty && Table.View.RowAt(_freeRows.Top).Stamp != 0)
        {
            _freeRows.DropTop();
        }

        return _freeRows.IsEmpty ? Table.RowCount : _freeRows.Top;
    }

    /// <summary>A gap, or the vertex after the last.</summary>
    public int UnusedVertex()
    {
        while (
            !_freeVertices.IsEmpty && (_freeVertices.Top >= Table.VertexCount || !Table.View[_freeVertices.Top].IsGap)
        )
        {
            _freeVertices.DropTop();
        }

        return _freeVertices.IsEmpty ? Table.VertexCount : _freeVertices.Top;
    }

    public Row RowAt(int index) => index < Table.RowCount ? Table.View.RowAt(index) : Row.Empty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Resize(int vertexCount)
    {
        _gapCount += vertexCount - Table.VertexCount;
        for (int vertex = Table.VertexCount; vertex < vertexCount; vertex++)
        {
            AddGap(vertex);
        }

        Table.Resize(vertexCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteValue(int vertex, long value)
    {
        Journal?.Values.Save(vertex, _values[vertex], depth: 1);
        _agenda?.Include(vertex, value);
        _values[vertex] = value;
    }

    [MethodImpl(Compile.Hot)]
    public void WriteRow(int index, in Row row)
    {
        LiveGraph graph = Graph;
        ResolveRejection();
        Row old = RowAt(index);
        Journal?.Rows.Save(index, old, depth: 1);
        graph.Detach(index, old);
        Table.SetPaged(index, row);
        graph.Attach(index, row);
        if (row.Stamp == 0)
        {
            _freeRows.Add(index);
        }

        if (_agenda is not null && row.From == Now)
        {
            _agenda.Include(row.To, _values[row.To]);
        }

        if (_idleRows is not null)
        {
            UnlistIdle(_idleRows, index, old);
            ListIdle(_idleRows, index, row);
        }
    }

    public void WriteNote(int index, in Note note)
    {
        ResolveRejection();
        Journal?.Notes.Save(index, Table.View.NoteOf(index), depth: 1);
        Table.SetNote(index, note);
    }

    public void WriteVariable(int vertex, in Variable variable)
    {
        ResolveRejection();
        Journal?.Variables.Save(vertex, Table.View[vertex], depth: 1);
        _gapCount -= Table.View[vertex].IsGap ? 1 : 0;
        Table.SetVariable(vertex, variable);
        NoteVariable(vertex, variable);
    }

    private static bool IsIdle(in Row row) => row is { Stamp: not 0, HasMin: false, HasMax: false };

    private static void ListIdle(Adjacency idle, int index, in Row row)
    {
        if (IsIdle(row))
        {
            idle.Add(row.From, new Arc(0, row.To, 2 * index));
            idle.Add(row.To, new Arc(0, row.From, (2 * index) + 1));
        }
    }

    private static void UnlistIdle(Adjacency idle, int index, in Row row)
    {
        if (IsIdle(row))
        {
            idle.Remove(row.From, 2 * index);
            idle.Remove(row.To, (2 * index) + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ResolveRejection()
    {
        if (LastChange.Rejection.NamesRows)
        {
            LastChange.Rejection.Resolve(Table.View);
        }
    }

    private Adjacency ListIdleRows()
    {
        var idle = new Adjacency([], Table.VertexCount, reversed: false);
        for (int index = 0; index < Table.RowCount; index++)
        {
            ListIdle(idle, index, Table.View.RowAt(index));
        }

        return idle;
    }

    private void AddGap(int vertex)
    {
        Graph.AddVertex(vertex);
        Growth.Ensure(ref _values, vertex + 1);
        _values[vertex] = 0;
        _idleRows?.EnsureVertices(vertex + 1);
        _freeVertices.Add(vertex);
    }

    private void NoteVariable(int vertex, in Variable variable)
    {
        _listed = null;
        if (variable.IsGap)
        {
            _gapCount++;
            _freeVertices.Add(vertex);
        }

        if (variable.IsNow || vertex == Now)
        {
            Now = variable.IsNow ? vertex : 0;
            _agenda = null;
        }
    }
}
