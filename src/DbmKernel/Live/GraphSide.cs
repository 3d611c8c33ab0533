using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// The graph for one direction of movement. An arc listed at v says: v may stand at most its length higher than the
/// other end.
/// </summary>
internal sealed class GraphSide
{
    private readonly int _direction;
    private readonly Adjacency _limited;
    private long[] _bounds;
    private Ceilings? _ceilings;

    public GraphSide(int direction, Adjacency pushed, Adjacency limited, int vertexCount)
        : this(direction, pushed, limited, new long[vertexCount])
    {
        Array.Fill(_bounds, Ticks.NoMax);
        foreach (Arc arc in limited[0])
        {
            _bounds[arc.Other] = Math.Min(_bounds[arc.Other], arc.Length);
        }
    }

    private GraphSide(int direction, Adjacency pushed, Adjacency limited, long[] bounds)
    {
        _direction = direction;
        Pushed = pushed;
        _limited = limited;
        _bounds = bounds;
    }

    /// <summary>For each vertex, the arcs to the vertices that it pushes along when it rises.</summary>
    public Adjacency Pushed { get; }

    /// <summary>For each vertex but the origin, the greatest height that its own bounds allow.</summary>
    public ReadOnlySpan<long> Bounds => _bounds;

    public GraphSide CopyOnto(Adjacency pushed, Adjacency limited, int vertexCount) =>
        new(_direction, pushed, limited, _bounds[..vertexCount]);

    /// <summary>
    /// The greatest height of every vertex in any solution. They are kept only from the first time that someone asks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ceilings CeilingsAt(ReadOnlySpan<long> values)
    {
        // Set aside while it is updated: an overflow would leave it half done.
        Ceilings ceilings = _ceilings ?? new Ceilings(_direction, Pushed, _limited, values.Length);
        if (ceilings.IsStale)
        {
            _ceilings = null;
            ceilings.Update(values);
            _ceilings = ceilings;
        }

        return ceilings;
    }

    public void AddVertex(int vertex)
    {
        Pushed.EnsureVertices(vertex + 1);
        Growth.Ensure(ref _bounds, vertex + 1);
        _bounds[vertex] = Ticks.NoMax;
        _ceilings?.AddVertex(vertex);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int vertex, Arc arc)
    {
        Pushed.Add(vertex, arc);
        _ceilings?.NoteAdded(vertex, arc);
        if (arc.Other == 0)
        {
            _bounds[vertex] = Math.Min(_bounds[vertex], arc.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int vertex, int other, int tag)
    {
        Pushed.Remove(vertex, tag);
        _ceilings?.NoteRemoved(vertex, tag);
        if (other == 0 && vertex != 0)
        {
            FindBound(vertex);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void FindBound(int vertex)
    {
        long bound = Ticks.NoMax;
        foreach (ref readonly Arc arc in Pushed[vertex])
        {
            bound = Math.Min(bound, arc.Other == 0 ? arc.Length : bound);
        }

        _bounds[vertex] = bound;
    }
}
