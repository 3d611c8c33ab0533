using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Shortest distances over the edges in force, from the anchor or to it, with the history of every change. The history
/// undoes a step in O(1), and says which edges gave a bound at any earlier moment.
/// </summary>
internal sealed class BoundTrail
{
    public const int NoChange = -1;

    private readonly Edge[] _edges;
    private readonly bool _reversed;
    private readonly int[] _starts;
    private readonly int[] _ends;
    private readonly Arc[] _inForce;
    private readonly int[] _lastChange;
    private Change[] _changes = [];

    /// <summary>Starts with no edge in force, and takes over the array of distances.</summary>
    public BoundTrail(Edge[] edges, long[] distances, bool reversed)
    {
        _edges = edges;
        Distances = distances;
        _reversed = reversed;
        _starts = new int[distances.Length + 1];
        _inForce = new Arc[edges.Length];
        _lastChange = new int[distances.Length];
        Array.Fill(_lastChange, NoChange);
        foreach (Edge edge in edges)
        {
            _starts[SourceOf(edge) + 1]++;
        }

        for (int vertex = 0; vertex < distances.Length; vertex++)
        {
            _starts[vertex + 1] += _starts[vertex];
        }

        _ends = [.. _starts];
    }

    public long[] Distances { get; }

    public int Count { get; private set; }

    public ref readonly Change this[int change] => ref _changes[change];

    public int LastChangeOf(int vertex) => _lastChange[vertex];

    public int SourceOf(in Edge edge) => _reversed ? edge.Head : edge.Tail;

    public int TargetOf(in Edge edge) => _reversed ? edge.Tail : edge.Head;

    public void Enforce(int edge) =>
        _inForce[_ends[SourceOf(_edges[edge])]++] = new Arc(_edges[edge].Length, TargetOf(_edges[edge]), edge);

    /// <summary>Edges leave in the reverse of the order in which they came.</summary>
    public void Release(int edge) => _ends[SourceOf(_edges[edge])]--;

    /// <summary>
    /// Lowers the distances that a new edge shortens. If that comes round to its source, gives the change there, which
    /// ends a negative cycle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Follow(int edge)
    {
        int source = SourceOf(_edges[edge]);
        int target = TargetOf(_edges[edge]);
        long length = _edges[edge].Length;
        return Distances[source] == Ticks.NoMax || Distances[source] + length >= Distances[target]
            ? NoChange
            : Spread(target, Distances[source] + length, edge, source);
    }

    /// <summary>Sets a distance and passes it on, first in first out. The changes themselves are the queue.</summary>
    public int Spread(int start, long distance, int edge = Reason.NoEdge, int source = -1)
    {
        long[] distances = Distances;
        int next = Count;
        Record(start, distance, edge, source < 0 ? NoChange : _lastChange[source]);
        if (start == source)
        {
            return next;
        }

        for (; next < Count; next++)
        {
            int vertex = _changes[next].Vertex;
            if (_lastChange[vertex] != next)
            {
                continue;
            }

            long reached = _changes[next].Distance;
            foreach (ref readonly Arc arc in _inForce.AsSpan(_starts[vertex].._ends[vertex]))
            {
                if (reached + arc.Length < distances[arc.Other])
                {
                    Record(arc.Other, reached + arc.Length, arc.Tag, next);
                    if (arc.Other == source)
                    {
                        return Count - 1;
                    }
                }
            }
        }

        return NoChange;
    }

    public void BackTo(int count)
    {
        while (Count > count)
        {
            ref readonly Change change = ref _changes[--Count];
            Distances[change.Vertex] = change.OldDistance;
            _lastChange[change.Vertex] = change.Earlier;
        }
    }

    /// <summary>Notes that a proof rests on a change, and tells whether that is news.</summary>
    public bool MarkUsed(int change)
    {
        bool isNews = !_changes[change].IsUsed;
        _changes[change].IsUsed = true;
        return isNews;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(int vertex, long distance, int edge, int cause)
    {
        if (Math.Abs(distance) > Limits.MaxValue)
        {
            Ticks.ThrowOverflow();
        }

        Growth.Ensure(ref _changes, Count + 1);
        _changes[Count] = new Change(distance, Distances[vertex], vertex, edge, cause, _lastChange[vertex]);
        Distances[vertex] = distance;
        _lastChange[vertex] = Count++;
    }

    /// <summary>
    /// A drop of one distance, along an edge from an earlier change, its cause. Earlier is the vertex's own change
    /// before.
    /// </summary>
    internal record struct Change(
        long Distance,
        long OldDistance,
        int Vertex,
        int Edge,
        int Cause,
        int Earlier,
        bool IsUsed = false
    );
}
