using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// Lists of arcs that can change: each vertex's list is contiguous, and an arc comes or goes in amortised O(1). Arcs
/// that have been set aside stand at the end of their list.
/// </summary>
/// <remarks>
/// The memory comes in chunks that are small enough for the collector's youngest generation, which is reused. One large
/// array would be fresh from the system, and its page faults take longer than a whole solve.
/// </remarks>
internal sealed class Adjacency
{
    private const int ChunkBits = 12;
    private const int ChunkLength = 1 << ChunkBits;
    private const int TagBits = 14;
    private const int TagsPerChunk = 1 << TagBits;
    private const int SpareArcs = 16;

    private Arc[][] _chunks = [];
    private int[][] _offsetOfTag = [];
    private Segment[] _segments = [];
    private int _lastChunk = -1;
    private int _usedOfLast;

    public Adjacency() { }

    public Adjacency(Row[] rows, int vertexCount, bool reversed) =>
        List(new SystemView([], vertexCount, rows, rows.Length), reversed);

    /// <summary>Copies what is in use.</summary>
    [MethodImpl(Compile.Hot)]
    public Adjacency(Adjacency other, int vertexCount)
    {
        Count = other.Count;
        _segments = other._segments[..vertexCount];
        _offsetOfTag = Array.ConvertAll(other._offsetOfTag, offsets =>
            offsets is null ? null! : (int[])offsets.Clone()
        );
        int left = Count;
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            ref Segment segment = ref _segments[vertex];
            segment.Start = Allocate(segment.Count, left);
            segment.Capacity = segment.Count;
            other[vertex].CopyTo(Room(segment, segment.Count));
            left -= segment.Count;
        }
    }

    /// <summary>The number of arcs.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<Arc> this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Room(_segments[vertex], _segments[vertex].Count);
    }

    /// <summary>A vertex's arcs, but for those set aside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> Kept(int vertex) => Room(_segments[vertex], _segments[vertex].KeptCount);

    /// <summary>Lists each arc at its tail or, when reversed, at its head, in place of all that was listed.</summary>
    [MethodImpl(Compile.Hot)]
    public void List(in SystemView view, bool reversed)
    {
        _segments.AsSpan().Clear();
        EnsureVertices(view.VertexCount);
        int left = 0;
        for (int first = 0; first < view.RowCount; first += RowPages.Length)
        {
            left += CountArcs(view.PageAt(first), reversed);
        }

        (Count, _lastChunk) = (left, -1);
        foreach (ref Segment segment in _segments.AsSpan(0, view.VertexCount))
        {
            segment.Start = Allocate(segment.Capacity, left);
            segment.KeptCount = segment.Capacity;
            left -= segment.Capacity;
        }

        for (int first = 0; first < view.RowCount; first += RowPages.Length)
        {
            int lastTag = (2 * view.RowCount) + SpareArcs;
            EnsureTag(Math.Min(lastTag, (2 * first) | (TagsPerChunk - 1)));
            Fill(view.PageAt(first), 2 * first, reversed);
        }
    }

    public void EnsureVertices(int count) => Growth.Ensure(ref _segments, count);

    [MethodImpl(Compile.Hot)]
    public void Add(int vertex, Arc arc)
    {
        ref Segment segment = ref _segments[vertex];
        if (segment.Count == segment.Capacity)
        {
            Enlarge(ref segment);
        }

        EnsureTag(arc.Tag);
        Span<Arc> arcs = Room(segment, segment.Count + 1);
        if (segment.KeptCount < segment.Count)
        {
            Put(arcs, segment.Count, arcs[segment.KeptCount]);
        }

        Put(arcs, segment.KeptCount, arc);
        segment.KeptCount++;
        segment.Count++;
        Count++;
    }

    [MethodImpl(Compile.Hot)]
    public void Remove(int vertex, int tag)
    {
        ref Segment segment = ref _segments[vertex];
        Span<Arc> arcs = Room(segment, segment.Count);
        int hole = OffsetOf(tag);
        if (hole < segment.KeptCount)
        {
            segment.KeptCount--;
            Put(arcs, hole, arcs[segment.KeptCount]);
            hole = segment.KeptCount;
        }

        segment.Count--;
        Count--;
        if (hole < segment.Count)
        {
            Put(arcs, hole, arcs[segment.Count]);
        }
    }

    /// <summary>Moves an arc that is kept to among those set aside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetAside(int vertex, int tag)
    {
        ref Segment segment = ref _segments[vertex];
        Span<Arc> arcs = Room(segment, segment.KeptCount--);
        int offset = OffsetOf(tag);
        Arc arc = arcs[offset];
        Put(arcs, offset, arcs[^1]);
        Put(arcs, arcs.Length - 1, arc);
    }

    public void KeepAll(int vertexCount)
    {
        foreach (ref Segment segment in _segments.AsSpan(0, vertexCount))
        {
            segment.KeptCount = segment.Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Arc> Room(in Segment segment, int count) =>
        new(_chunks[segment.Start >> ChunkBits], segment.Start & (ChunkLength - 1), count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int OffsetOf(int tag) => ref _offsetOfTag[tag >> TagBits][tag & (TagsPerChunk - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(Span<Arc> arcs, int offset, Arc arc)
    {
        arcs[offset] = arc;
        OffsetOf(arc.Tag) = offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EnsureTag(int tag)
    {
        Growth.Ensure(ref _offsetOfTag, (tag >> TagBits) + 1);
        ref int[] offsets = ref _offsetOfTag[tag >> TagBits];
        offsets ??= [];
        Growth.Ensure(ref offsets, (tag & (TagsPerChunk - 1)) + 1);
    }

    /// <summary>
    /// The room left behind is less than the new room, so the waste stays within the largest degrees.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private void Enlarge(ref Segment segment)
    {
        ReadOnlySpan<Arc> arcs = Room(segment, segment.Count);
        segment.Capacity = (2 * segment.Capacity) + 2;
        segment.Start = Allocate(segment.Capacity, Count);
        arcs.CopyTo(Room(segment, segment.Count));
    }

    /// <summary>Finds room for a list, given how many arcs are likely to follow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Allocate(int length, int expected)
    {
        if (_lastChunk < 0 || _usedOfLast + length >= Math.Min(ChunkLength, _chunks[_lastChunk].Length))
        {
            AddChunk(Math.Max(length, Math.Min(ChunkLength, expected + (expected / 4) + SpareArcs)));
        }

        _usedOfLast += length;
        return (_lastChunk << ChunkBits) + _usedOfLast - length;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private void AddChunk(int length)
    {
        Growth.Ensure(ref _chunks, _lastChunk + 2);
        ref Arc[] chunk = ref _chunks[++_lastChunk];
        chunk ??= [];
        Growth.Renew(ref chunk, length);
        _usedOfLast = 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private int CountArcs(ReadOnlySpan<Row> rows, bool reversed)
    {
        Segment[] segments = _segments;
        int count = 0;
        foreach (ref readonly Row row in rows)
        {
            if (row.HasMax)
            {
                segments[reversed ? row.To : row.From].Capacity++;
                count++;
            }

            if (row.HasMin)
            {
                segments[reversed ? row.From : row.To].Capacity++;
                count++;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private void Fill(ReadOnlySpan<Row> rows, int tag, bool reversed)
    {
        int[] offsets = _offsetOfTag[tag >> TagBits];
        foreach (ref readonly Row row in rows)
        {
            int from = reversed ? row.To : row.From;
            int to = reversed ? row.From : row.To;
            if (row.HasMax)
            {
                offsets[tag & (TagsPerChunk - 1)] = Append(from, new Arc(row.Max, to, tag));
            }

            if (row.HasMin)
            {
                offsets[(tag + 1) & (TagsPerChunk - 1)] = Append(to, new Arc(-row.Min, from, tag + 1));
            }

            tag += 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(int vertex, Arc arc)
    {
        ref Segment segment = ref _segments[vertex];
        _chunks[segment.Start >> ChunkBits][(segment.Start & (ChunkLength - 1)) + segment.Count] = arc;
        return segment.Count++;
    }

    /// <summary>A list starts within a chunk's usual length. A longer one has a chunk to itself.</summary>
    private struct Segment
    {
        public int Start;
        public int KeptCount;
        public int Count;
        public int Capacity;
    }
}
