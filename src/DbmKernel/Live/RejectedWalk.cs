using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// The negative closed walk behind a rejected edit, in reused lists. Its arcs are kept as tags until the rows that they
/// name are about to change, and it becomes a <see cref="Conflict"/> only if someone asks.
/// </summary>
internal sealed class RejectedWalk
{
    private List<Link>? _links;
    private int[] _tags = [];
    private int _wayUpLength;
    private int _tagCount;
    private Link _rejected;
    private Conflict? _conflict;
    private bool _isOfAMove;

    /// <summary>Whether <see cref="Resolve"/> must come before a row, a note or a variable is written.</summary>
    public bool NamesRows { get; private set; }

    public Conflict? ConflictIn(in SystemView view)
    {
        if (NamesRows)
        {
            Resolve(view);
        }

        return _conflict ??= _links is [_, ..] ? Conflict.FromCycle(WithoutLoops(_links)) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        _conflict = null;
        _isOfAMove = false;
        NamesRows = false;
        _links?.Clear();
    }

    public void ClearRefusal()
    {
        if (_isOfAMove)
        {
            Clear();
        }
    }

    public void StartRefusal()
    {
        Clear();
        _isOfAMove = true;
    }

    public void Add(in Link link) => (_links ??= []).Add(link);

    /// <summary>The links of a move down were added from the cycle's end to its start.</summary>
    public void EndRefusal(bool isReversed)
    {
        if (isReversed)
        {
            _links!.Reverse();
        }
    }

    /// <summary>Keeps the arcs from a vertex to the start of an upward search.</summary>
    public void KeepWayUp(Dijkstra search, int from, int start)
    {
        _tagCount = 0;
        KeepWay(search, from, start);
        _wayUpLength = _tagCount;
    }

    /// <summary>
    /// Records the new arc, the downward search's way from its head to a vertex, and the kept way from there to its
    /// tail.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Record(in Link rejected, Dijkstra search, int downTo)
    {
        _rejected = rejected;
        if (downTo == rejected.From.Vertex)
        {
            (_tagCount, _wayUpLength) = (0, 0);
        }

        KeepWay(search, downTo, rejected.To.Vertex);
        NamesRows = true;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    public void Resolve(in SystemView view)
    {
        NamesRows = false;
        _links ??= [];
        _links.EnsureCapacity(_tagCount + 1);
        _links.Add(_rejected);
        for (int index = _tagCount - 1; index >= _wayUpLength; index--)
        {
            _links.Add(view.LinkOf(_tags[index]));
        }

        foreach (int tag in _tags.AsSpan(0, _wayUpLength))
        {
            _links.Add(view.LinkOf(tag));
        }
    }

    /// <summary>
    /// The ways down and up may cross. A loop of old arcs is never negative, so the walk stays negative without it.
    /// </summary>
    private static List<Link> WithoutLoops(List<Link> links)
    {
        Dictionary<Variable, int> lastLeaving = [];
        for (int index = 1; index < links.Count; index++)
        {
            lastLeaving[links[index].From] = index;
        }

        List<Link> cycle = [links[0]];
        while (cycle[^1].To != cycle[0].From)
        {
            cycle.Add(links[lastLeaving[cycle[^1].To]]);
        }

        return cycle;
    }

    /// <summary>A way passes through settled vertices only, which bounds its length.</summary>
    [MethodImpl(Compile.Hot)]
    private void KeepWay(Dijkstra search, int from, int start)
    {
        Growth.Ensure(ref _tags, _tagCount + search.Settled.Length);
        while (from != start)
        {
            (from, _tags[_tagCount++]) = search.ParentOf(from);
        }
    }
}
