using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// Lists of arcs that can change: each vertex's list is contiguous, and an arc comes or goes in amortised O(1).
/// </summary>
internal sealed class Adjacency
{
    private Arc[] _arcs;
    private Segment[] _segments;
    private int[] _offsetOfTag;
    private int _used;

    public Adjacency(ReadOnlySpan<Row> rows, int vertexCount, bool reversed)
    {
        using PooledGraph graph = PooledGraph.FromRows(rows, vertexCount, reversed);
        _segments = new Segment[vertexCount];
        _offsetOfTag = new int[(2 * rows.Length) + (rows.Length / 4) + 16];
        _used = graph.Arcs.Length;

        // Spare room that is never written costs no physical memory, and spares the first edits a copy of the whole.
        _arcs = GC.AllocateUninitializedArray<Arc>(_used + (_used / 2) + 64);
        graph.Arcs.CopyTo(_arcs);
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            ReadOnlySpan<Arc> arcs = graph.ArcsOf(vertex);
            _segments[vertex] = new Segment
            {
                Start = graph.Starts[vertex],
                Count = arcs.Length,
                Capacity = arcs.Length,
            };
            for (int offset = 0; offset < arcs.Length; offset++)
            {
                _offsetOfTag[arcs[offset].Tag] = offset;
            }
        }
    }

    public Adjacency(Adjacency other)
    {
        _arcs = [.. other._arcs];
        _segments = [.. other._segments];
        _offsetOfTag = [.. other._offsetOfTag];
        _used = other._used;
    }

    public ReadOnlySpan<Arc> this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_arcs, _segments[vertex].Start, _segments[vertex].Count);
    }

    public void EnsureVertices(int count) => Growth.Ensure(ref _segments, count);

    public void Add(int vertex, Arc arc)
    {
        ref Segment segment = ref _segments[vertex];
        if (segment.Count == segment.Capacity)
        {
            // The room left behind is less than the new room, so the waste stays within the largest degrees.
            int capacity = (2 * segment.Capacity) + 2;
            Growth.Ensure(ref _arcs, _used + capacity);
            Array.Copy(_arcs, segment.Start, _arcs, _used, segment.Count);
            segment.Start = _used;
            segment.Capacity = capacity;
            _used += capacity;
        }

        Growth.Ensure(ref _offsetOfTag, arc.Tag + 1);
        _offsetOfTag[arc.Tag] = segment.Count;
        _arcs[segment.Start + segment.Count++] = arc;
    }

    public void Remove(int vertex, int tag)
    {
        ref Segment segment = ref _segments[vertex];
        Arc last = _arcs[segment.Start + --segment.Count];
        int offset = _offsetOfTag[tag];
        _arcs[segment.Start + offset] = last;
        _offsetOfTag[last.Tag] = offset;
    }

    private struct Segment
    {
        public int Start;
        public int Count;
        public int Capacity;
    }
}
