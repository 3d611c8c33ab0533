using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// One end of every window, as a tree of shortest paths from the origin. Edits only mark vertices; the next query
/// repairs the marked subtrees with Dijkstra over slacks, after Ramalingam and Reps (1996).
/// </summary>
internal sealed class Ceilings(int direction, Adjacency limiting, Adjacency limited)
{
    public const int NoTag = -1;

    private readonly IndexedHeap _heap = new();
    private long[] _heights = [];
    private int[] _bindingTags = [];
    private Mark[] _marks = [];
    private int[] _marked = [];
    private int _markedCount;

    private enum Mark : byte
    {
        None,
        MayDrop,
        Orphaned,
    }

    public bool IsStale { get; private set; }

    public ReadOnlySpan<long> Heights => _heights;

    /// <summary>The arc that holds a vertex down, or <see cref="NoTag"/>.</summary>
    public int BindingTag(int vertex) => _bindingTags[vertex];

    /// <summary>Forgets all heights, so that the next update searches from the origin.</summary>
    public void Reset(int vertexCount)
    {
        AddVertex(vertexCount - 1);
        Array.Fill(_heights, Ticks.NoMax);
        Array.Fill(_bindingTags, NoTag);
        Array.Clear(_marks);
        _heights[0] = 0;
        _markedCount = 0;
        _heap.Clear();
        _heap.Offer(0, 0);
    }

    public void AddVertex(int vertex)
    {
        Growth.Ensure(ref _heights, vertex + 1);
        Growth.Ensure(ref _bindingTags, vertex + 1);
        Growth.Ensure(ref _marks, vertex + 1);
        _heap.EnsureVertices(vertex + 1);
        _heights[vertex] = Ticks.NoMax;
        _bindingTags[vertex] = NoTag;
    }

    public void NoteAdded(int vertex, in Arc arc)
    {
        if (vertex != 0 && _heights[arc.Other] != Ticks.NoMax && _heights[arc.Other] + arc.Length < _heights[vertex])
        {
            SetMark(vertex, Mark.MayDrop);
        }
    }

    public void NoteRemoved(int vertex, int tag)
    {
        if (_bindingTags[vertex] == tag)
        {
            _bindingTags[vertex] = NoTag;
            SetMark(vertex, Mark.Orphaned);
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Update(ReadOnlySpan<long> values)
    {
        ClearOrphanedSubtrees();
        foreach (int vertex in _marked.AsSpan(0, _markedCount))
        {
            // A vertex that was rolled back has no arcs. A height beyond the limit is not final: it drops or is
            // refused.
            _marks[vertex] = Mark.None;
            foreach (ref readonly Arc arc in limiting[vertex])
            {
                if (_heights[arc.Other] <= Limits.MaxValue)
                {
                    Lower(vertex, _heights[arc.Other] + arc.Length, arc.Tag, values);
                }
            }
        }

        while (_heap.TryPop(out int vertex, out _))
        {
            long height = Ticks.Result(_heights[vertex]);
            foreach (ref readonly Arc arc in limited[vertex])
            {
                Lower(arc.Other, height + arc.Length, arc.Tag, values);
            }
        }

        _markedCount = 0;
        IsStale = false;
    }

    [MethodImpl(Compile.Hot)]
    private void ClearOrphanedSubtrees()
    {
        // The heap is empty here if anything is marked, and serves as the work list.
        foreach (int vertex in _marked.AsSpan(0, _markedCount))
        {
            if (_marks[vertex] == Mark.Orphaned)
            {
                _heap.Offer(vertex, 0);
            }
        }

        while (_markedCount > 0 && _heap.TryPop(out int vertex, out _))
        {
            _heights[vertex] = Ticks.NoMax;
            foreach (ref readonly Arc arc in limited[vertex])
            {
                if (_bindingTags[arc.Other] == arc.Tag)
                {
                    NoteRemoved(arc.Other, arc.Tag);
                    _heap.Offer(arc.Other, 0);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Lower(int vertex, long height, int tag, ReadOnlySpan<long> values)
    {
        if (height < _heights[vertex])
        {
            _heights[vertex] = height;
            _bindingTags[vertex] = tag;
            _heap.Offer(vertex, (ulong)(height - (direction * values[vertex])));
        }
    }

    private void SetMark(int vertex, Mark mark)
    {
        if (_marks[vertex] == Mark.None)
        {
            Growth.Ensure(ref _marked, _markedCount + 1);
            _marked[_markedCount++] = vertex;
        }

        _marks[vertex] = mark > _marks[vertex] ? mark : _marks[vertex];
        IsStale = true;
    }
}
