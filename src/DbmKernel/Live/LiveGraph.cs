using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>The arcs of a changing network, seen from both directions of movement.</summary>
internal sealed class LiveGraph
{
    private readonly GraphSide _up;
    private readonly GraphSide _down;

    public LiveGraph(SystemView view)
    {
        var incoming = new Adjacency(view.Rows, view.VertexCount, reversed: true);
        var outgoing = new Adjacency(view.Rows, view.VertexCount, reversed: false);
        _up = new GraphSide(Direction.Up, incoming, outgoing, view.VertexCount);
        _down = new GraphSide(Direction.Down, outgoing, incoming, view.VertexCount);
        Shortcuts = new Shortcuts();
    }

    /// <summary>Copies a graph, whose system is the given one.</summary>
    public LiveGraph(LiveGraph other, SystemView view)
    {
        var incoming = new Adjacency(other._up.Pushed, view.VertexCount, view.Rows.Length);
        var outgoing = new Adjacency(other._down.Pushed, view.VertexCount, view.Rows.Length);
        _up = other._up.CopyOnto(incoming, outgoing, view.VertexCount);
        _down = other._down.CopyOnto(outgoing, incoming, view.VertexCount);
        Shortcuts = other.Shortcuts.Copy();
    }

    public Shortcuts Shortcuts { get; }

    public GraphSide this[int direction] => direction == Direction.Up ? _up : _down;

    public void FindShortcuts(SystemView view, ReadOnlySpan<long> values) =>
        Shortcuts.Judge(_up.Pushed, _down.Pushed, view.Rows, values);

    public void AddVertex(int vertex)
    {
        _up.AddVertex(vertex);
        _down.AddVertex(vertex);
    }

    [MethodImpl(Compile.Hot)]
    public void Attach(int index, in Row row)
    {
        for (int tag = 2 * index; tag < 2 * (index + 1); tag++)
        {
            if (row.ArcOf(tag) is (int tail, int head, long length and not Ticks.NoMax))
            {
                _up.Add(head, new Arc(length, tail, tag));
                _down.Add(tail, new Arc(length, head, tag));
                Shortcuts.NoteAdded(tag, tail, head, length);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Detach(int index, in Row row)
    {
        for (int tag = 2 * index; tag < 2 * (index + 1); tag++)
        {
            if (row.ArcOf(tag) is (int tail, int head, long length and not Ticks.NoMax))
            {
                _up.Remove(head, tail, tag);
                _down.Remove(tail, head, tag);
                Shortcuts.NoteRemoved(tag, tail, head, length);
            }
        }
    }
}
