using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// Lists of arcs that can change: each vertex's list is contiguous, and an arc comes or goes in amortised O(1). Arcs
/// that have been set aside stand at the end of their list.
/// </summary>
internal sealed class Adjacency
{
    private const int SpareArcs = 64;

    private Arc[] _arcs;
    private Segment[] _segments;
    private int[] _offsetOfTag;
    private int _used;

    [MethodImpl(Compile.Hot)]
    public Adjacency(ReadOnlySpan<Row> rows, int vertexCount, bool reversed)
    {
        using PooledGraph graph = PooledGraph.FromRows(rows, vertexCount, reversed);
        _segments = new Segment[vertexCount];
        _offsetOfTag = new int[(2 * rows.Length) + (rows.Length / 4) + 16];
        _used = graph.Arcs.Length;
        Count = _used;

        // Spare room that is never written costs no physical memory, and spares the first edits a copy of the whole.
        _arcs = GC.AllocateUninitializedArray<Arc>(_used + (_used / 2) + SpareArcs);
        graph.Arcs.CopyTo(_arcs);
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            ReadOnlySpan<Arc> arcs = graph.ArcsOf(vertex);
            _segments[vertex] = new Segment(graph.Starts[vertex], arcs.Length, arcs.Length);
            for (int offset = 0; offset < arcs.Length; offset++)
            {
                _offsetOfTag[arcs[offset].Tag] = offset;
            }
        }
    }

    /// <summary>Copies what is in use, and leaves room for a few edits.</summary>
    [MethodImpl(Compile.Hot)]
    public Adjacency(Adjacency other, int vertexCount, int rowCount)
    {
        Count = other.Count;
        _arcs = GC.AllocateUninitializedArray<Arc>(Count + (Count / 64) + (4 * SpareArcs));
        _segments = other._segments[..vertexCount];
        _offsetOfTag = other._offsetOfTag[..Math.Min(other._offsetOfTag.Length, (2 * rowCount) + SpareArcs)];
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            ref Segment segment = ref _segments[vertex];
            other[vertex].CopyTo(_arcs.AsSpan(_used));
            segment.Start = _used;
            segment.Capacity = segment.Count;
            _used += segment.Count;
        }
    }

    /// <summary>The number of arcs.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<Arc> this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_arcs, _segments[vertex].Start, _segments[vertex].Count);
    }

    /// <summary>A vertex's arcs, but for those set aside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> Kept(int vertex) => new(_arcs, _segments[vertex].Start, _segments[vertex].KeptCount);

    public void EnsureVertices(int count) => Growth.Ensure(ref _segments, count);

    [MethodImpl(Compile.Hot)]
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
        if (segment.KeptCount < segment.Count)
        {
            Put(segment, segment.Count, _arcs[segment.Start + segment.KeptCount]);
        }

        Put(segment, segment.KeptCount, arc);
        segment.KeptCount++;
        segment.Count++;
        Count++;
    }

    [MethodImpl(Compile.Hot)]
    public void Remove(int vertex, int tag)
    {
        ref Segment segment = ref _segments[vertex];
        int gap = _offsetOfTag[tag];
        if (gap < segment.KeptCount)
        {
            segment.KeptCount--;
            Put(segment, gap, _arcs[segment.Start + segment.KeptCount]);
            gap = segment.KeptCount;
        }

        segment.Count--;
        Count--;
        if (gap < segment.Count)
        {
            Put(segment, gap, _arcs[segment.Start + segment.Count]);
        }
    }

    /// <summary>Sets aside exactly the implied arcs.</summary>
    [MethodImpl(Compile.Hot)]
    public void SetAside(ReadOnlySpan<ArcRole> roleOfTag, int vertexCount)
    {
        foreach (ref Segment segment in _segments.AsSpan(0, vertexCount))
        {
            segment.KeptCount = 0;
            for (int offset = 0; offset < segment.Count; offset++)
            {
                Arc arc = _arcs[segment.Start + offset];
                if (roleOfTag[arc.Tag] != ArcRole.Implied)
                {
                    Put(segment, offset, _arcs[segment.Start + segment.KeptCount]);
                    Put(segment, segment.KeptCount, arc);
                    segment.KeptCount++;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(in Segment segment, int offset, Arc arc)
    {
        _arcs[segment.Start + offset] = arc;
        _offsetOfTag[arc.Tag] = offset;
    }

    private struct Segment(int start, int count, int capacity)
    {
        public int Start = start;
        public int KeptCount = count;
        public int Count = count;
        public int Capacity = capacity;
    }
}
