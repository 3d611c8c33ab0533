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
        : this(
            new Adjacency(view.Rows, view.VertexCount, reversed: true),
            new Adjacency(view.Rows, view.VertexCount, reversed: false),
            view.VertexCount
        )
    {
        // The other constructor does it all.
    }

    private LiveGraph(Adjacency incoming, Adjacency outgoing, int vertexCount)
    {
        _up = new GraphSide(Direction.Up, incoming, outgoing, vertexCount);
        _down = new GraphSide(Direction.Down, outgoing, incoming, vertexCount);
    }

    private LiveGraph(GraphSide up, GraphSide down)
    {
        _up = up;
        _down = down;
    }

    public GraphSide this[int direction] => direction == Direction.Up ? _up : _down;

    public LiveGraph Copy()
    {
        Adjacency incoming = new(_up.Pushed);
        Adjacency outgoing = new(_down.Pushed);
        return new LiveGraph(_up.CopyOnto(incoming, outgoing), _down.CopyOnto(outgoing, incoming));
    }

    public void AddVertex(int vertex)
    {
        _up.AddVertex(vertex);
        _down.AddVertex(vertex);
    }

    public void Attach(int index, in Row row)
    {
        for (int tag = 2 * index; tag < 2 * (index + 1); tag++)
        {
            if (row.ArcOf(tag) is (int tail, int head, long length and not Ticks.NoMax))
            {
                _up.Add(head, new Arc(length, tail, tag));
                _down.Add(tail, new Arc(length, head, tag));
            }
        }
    }

    public void Detach(int index, in Row row)
    {
        for (int tag = 2 * index; tag < 2 * (index + 1); tag++)
        {
            if (row.ArcOf(tag) is (int tail, int head, not Ticks.NoMax))
            {
                _up.Remove(head, tail, tag);
                _down.Remove(tail, head, tag);
            }
        }
    }
}
