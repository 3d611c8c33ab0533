using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// The negative closed walk behind a rejected edit, in reused lists. It becomes a <see cref="DbmKernel.Conflict"/> only
/// if someone asks.
/// </summary>
internal sealed class RejectedWalk
{
    private readonly List<Link> _links = [];
    private readonly List<int> _wayUp = [];
    private Conflict? _conflict;
    private bool _isOfAMove;

    public Conflict? Conflict => _conflict ??= _links.Count == 0 ? null : Conflict.FromCycle(WithoutLoops());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        _conflict = null;
        _isOfAMove = false;
        _links.Clear();
    }

    /// <summary>A move that is made ends the refusal of another, but says nothing about an edit.</summary>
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

    public void Add(in Link link) => _links.Add(link);

    /// <summary>The links of a move down were added from the cycle's end to its start.</summary>
    public void EndRefusal(bool isReversed)
    {
        if (isReversed)
        {
            _links.Reverse();
        }
    }

    /// <summary>Keeps the arcs from a vertex to the start of an upward search.</summary>
    [MethodImpl(Compile.Hot)]
    public void KeepWayUp(Dijkstra search, int from, int start)
    {
        _wayUp.Clear();
        for (int vertex = from; vertex != start; vertex = search.ParentOf(vertex).Vertex)
        {
            _wayUp.Add(search.ParentOf(vertex).Tag);
        }
    }

    /// <summary>Records a constraint whose two sides contradict each other.</summary>
    [MethodImpl(Compile.Hot)]
    public void Record(in Link side, in Link otherSide)
    {
        _links.Add(side);
        _links.Add(otherSide);
    }

    /// <summary>
    /// Records the new arc, the downward search's way from its head to a vertex, and the kept way from there to its
    /// tail.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Record(SystemView view, in Link rejected, Dijkstra search, int downTo)
    {
        _links.Add(rejected);
        for (int vertex = downTo; vertex != rejected.To.Vertex; vertex = search.ParentOf(vertex).Vertex)
        {
            _links.Add(view.LinkOf(search.ParentOf(vertex).Tag));
        }

        _links.Reverse(1, _links.Count - 1);
        if (downTo == rejected.From.Vertex)
        {
            return;
        }

        foreach (int tag in _wayUp)
        {
            _links.Add(view.LinkOf(tag));
        }
    }

    /// <summary>
    /// The ways down and up may cross. A loop of old arcs is never negative, so the walk stays negative without it.
    /// </summary>
    private List<Link> WithoutLoops()
    {
        Dictionary<Variable, int> lastLeaving = [];
        for (int index = 1; index < _links.Count; index++)
        {
            lastLeaving[_links[index].From] = index;
        }

        List<Link> cycle = [_links[0]];
        while (cycle[^1].To != cycle[0].From)
        {
            cycle.Add(_links[lastLeaving[cycle[^1].To]]);
        }

        return cycle;
    }
}
