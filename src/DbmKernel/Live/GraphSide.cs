using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// The graph for one direction of movement. An arc listed at v says: v may stand at most its length higher than the
/// other end. Its lists, bounds and ceilings are each made on first use, into memory that outlasts a new system.
/// </summary>
internal sealed class GraphSide(int direction, LiveGraph graph)
{
    private Adjacency? _pushed;
    private Ceilings? _ceilings;
    private long[] _bounds = [];
    private bool _isListed;
    private bool _hasBounds;
    private bool _hasCeilings;

    /// <summary>For each vertex, the arcs to the vertices that it pushes along when it rises.</summary>
    public Adjacency Pushed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _isListed ? _pushed! : List();
    }

    /// <summary>For each vertex but the origin, the greatest height that its own bounds allow.</summary>
    public ReadOnlySpan<long> Bounds => _hasBounds ? _bounds : FindBounds();

    public void Clear() => (_isListed, _hasBounds, _hasCeilings) = (false, false, false);

    /// <summary>False if the arcs are listed already.</summary>
    public bool TryList() => !_isListed && List() is not null;

    public void CopyFrom(GraphSide other)
    {
        _isListed = other._isListed;
        _pushed = _isListed ? new Adjacency(other.Pushed, graph.View.VertexCount) : null;
    }

    /// <summary>The greatest height of every vertex in any solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ceilings CeilingsAt(ReadOnlySpan<long> values) =>
        _hasCeilings && !_ceilings!.IsStale ? _ceilings : UpdateCeilings(values);

    public void AddVertex(int vertex)
    {
        if (_isListed)
        {
            _pushed!.EnsureVertices(vertex + 1);
        }

        if (_hasBounds)
        {
            Growth.Ensure(ref _bounds, vertex + 1);
            _bounds[vertex] = Ticks.NoMax;
        }

        if (_hasCeilings)
        {
            _ceilings!.AddVertex(vertex);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int vertex, Arc arc)
    {
        if (_isListed)
        {
            _pushed!.Add(vertex, arc);
        }

        if (_hasCeilings)
        {
            _ceilings!.NoteAdded(vertex, arc);
        }

        if (_hasBounds && arc.Other == 0)
        {
            _bounds[vertex] = Math.Min(_bounds[vertex], arc.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int vertex, int other, int tag)
    {
        if (_isListed)
        {
            _pushed!.Remove(vertex, tag);
        }

        if (_hasCeilings)
        {
            _ceilings!.NoteRemoved(vertex, tag);
        }

        if (_hasBounds && other == 0 && vertex != 0)
        {
            FindBound(_pushed!, vertex);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Adjacency List()
    {
        _pushed ??= new Adjacency();
        _pushed.List(graph.View, reversed: direction == Direction.Up);
        _isListed = true;
        return _pushed;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private Ceilings UpdateCeilings(ReadOnlySpan<long> values)
    {
        Adjacency limiting = Pushed;
        Adjacency limited = graph[-direction].Pushed;
        _ceilings ??= new Ceilings(direction, limiting, limited);
        if (!_hasCeilings)
        {
            _ceilings.Reset(values.Length);
        }

        // An overflow would leave them half done.
        _hasCeilings = false;
        _ceilings.Update(values);
        _hasCeilings = true;
        return _ceilings;
    }

    private long[] FindBounds()
    {
        Adjacency pushed = Pushed;
        int vertexCount = graph.View.VertexCount;
        Growth.Ensure(ref _bounds, vertexCount);
        for (int vertex = 1; vertex < vertexCount; vertex++)
        {
            FindBound(pushed, vertex);
        }

        _hasBounds = true;
        return _bounds;
    }

    [MethodImpl(Compile.Hot)]
    private void FindBound(Adjacency pushed, int vertex)
    {
        long bound = Ticks.NoMax;
        foreach (ref readonly Arc arc in pushed[vertex])
        {
            bound = Math.Min(bound, arc.Other == 0 ? arc.Length : bound);
        }

        _bounds[vertex] = bound;
    }
}
