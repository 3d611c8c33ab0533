using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Execution;

/// <summary>
/// Decides dynamic controllability with one search for each link, after RUL2021 (Hunsberger and Posenato 2022). A
/// search goes back from a link's worst case until the distance is no longer negative, and derives an arc into its
/// opening from each vertex where that happens. The answer is no if the best cases and derived arcs have a negative
/// cycle, if searches need each other, or if a link's best case rules out its own worst case.
/// </summary>
internal sealed class DynamicCheck
{
    private readonly LinkGraph _graph;
    private readonly Derivations _paths = new();

    /// <summary>A solution of the best cases and all derived arcs.</summary>
    private readonly long[] _potential;
    private readonly BackwardSearch _search;
    private readonly BackwardSearch _moats;

    /// <summary>Its distances are slacks, which are relative to the potential already.</summary>
    private readonly BackwardSearch _rises;
    private readonly bool[] _isDone;

    /// <summary>The links that wait for the next one's search, each with the path by which it met that.</summary>
    private readonly List<(int Link, int Path)> _waiting = [];
    private readonly bool[] _isWaiting;

    /// <summary>The vertices that the last search went through, with their paths.</summary>
    private readonly List<(int Vertex, int Path)> _inside = [];

    private DynamicCheck(LinkGraph graph, long[] potential)
    {
        _graph = graph;
        _potential = potential;
        _search = new BackwardSearch(potential);
        _moats = new BackwardSearch(potential);
        _rises = new BackwardSearch(new long[potential.Length]);
        _isDone = new bool[graph.LinkCount];
        _isWaiting = new bool[graph.LinkCount];
    }

    /// <summary>
    /// Rows, in rising order, that are not dynamically controllable by themselves. Null if the network is.
    /// </summary>
    /// <param name="network">The network.</param>
    /// <param name="start">The time to move the origin to: see <see cref="Stnu.EarliestStart"/>.</param>
    /// <param name="cancellation">Stops the check.</param>
    public static List<int>? Refute(Stnu network, long start, CancellationToken cancellation)
    {
        using var graph = new LinkGraph(network, start);
        long[] potential = new long[graph.VertexCount];
        List<int>? tags = ExtremeSolution.Find(graph.Rows, potential, latest: false, cancellation)
            ?? new DynamicCheck(graph, potential).SearchAll(cancellation);
        return tags is null ? null : [.. tags.Select(graph.SourceOf).Distinct().Order()];
    }

    /// <summary>
    /// A search meets only links that open after its own, so with the latest first, few have to wait.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private List<int>? SearchAll(CancellationToken cancellation)
    {
        int[] links = new int[_graph.LinkCount];
        long[] keys = new long[links.Length];
        for (int link = 0; link < links.Length; link++)
        {
            links[link] = link;
            keys[link] = -_potential[_graph.OpeningOf(link)];
            _isDone[link] = _graph.SpreadOf(link) == 0;
        }

        Array.Sort(keys, links);
        foreach (int link in links)
        {
            if (!_isDone[link] && Settle(link, cancellation) is int[] paths)
            {
                return _paths.TagsOf(paths);
            }
        }

        return null;
    }

    /// <summary>
    /// Completes a link's search and all that it needs, or gives the paths of a conflict. One that had to wait starts
    /// again.
    /// </summary>
    private int[]? Settle(int link, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Search(link) is (int met, int path))
            {
                _waiting.Add((link, path));
                _isWaiting[link] = true;
                if (_isWaiting[met])
                {
                    return [.. _waiting.SkipWhile(entry => entry.Link != met).Select(entry => entry.Path)];
                }

                link = met;
                continue;
            }

            int[]? conflict = FindOwnMoat(link) ?? Derive(link);
            _isDone[link] = true;
            if (conflict is not null || _waiting.Count == 0)
            {
                return conflict;
            }

            link = _waiting[^1].Link;
            _waiting.RemoveAt(_waiting.Count - 1);
            _isWaiting[link] = false;
        }
    }

    /// <summary>Searches to the end, or to the opening of a link that is not done.</summary>
    [MethodImpl(Compile.Hot)]
    private (int Link, int Path)? Search(int link)
    {
        int bestCase = _graph.BestCaseOf(link);
        _search.Clear();
        _inside.Clear();
        _search.Offer(_graph.EndOf(link), -_graph.SpreadOf(link), bestCase, Derivations.Nothing);
        while (_search.TryNext(out int vertex))
        {
            (long distance, int tag, int rest) = _search[vertex];
            int path = _paths.Extend(tag, rest);
            int met = _graph.LinkAt(vertex);
            if (met >= 0 && !_isDone[met])
            {
                return (met, path);
            }

            _inside.Add((vertex, path));

            // Behind the end of a link that was searched lies nothing that its derived arcs do not sum up.
            bool isSummedUp = met >= 0 && _graph.SpreadOf(met) > 0;
            _search.Relax(_graph.GivenInto(vertex), distance, path, isSummedUp ? _graph.BestCaseOf(met) ^ 1 : bestCase);
            _search.Relax(_graph.DerivedInto(vertex), distance, path, bestCase);
        }

        return null;
    }

    /// <summary>
    /// Looks for a vertex that must come before the link's end, and yet waits for its worst case: a negative path from
    /// the end to one inside the search. All of such a path lies inside.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int[]? FindOwnMoat(int link)
    {
        int end = _graph.EndOf(link);
        _moats.Clear();
        foreach ((int vertex, int path) in _inside)
        {
            RelaxInside(vertex, 0, path);
        }

        while (_moats[end].Distance >= 0 && _moats.TryNext(out int vertex))
        {
            RelaxInside(vertex, _moats[vertex].Distance, _paths.Extend(_moats[vertex].Tag, _moats[vertex].Rest));
        }

        return _moats[end].Distance < 0 ? [_paths.Extend(_moats[end].Tag, _moats[end].Rest)] : null;
    }

    [MethodImpl(Compile.Hot)]
    private void RelaxInside(int vertex, long distance, int path)
    {
        RelaxInside(_graph.GivenInto(vertex), distance, path);
        RelaxInside(distance < 0 ? _graph.DerivedInto(vertex) : [], distance, path);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RelaxInside(ReadOnlySpan<Arc> arcs, long distance, int path)
    {
        foreach (ref readonly Arc arc in arcs)
        {
            if (distance + arc.Length < 0 && _search[arc.Other].Distance < 0)
            {
                _moats.Offer(arc.Other, distance + arc.Length, arc.Tag, path);
            }
        }
    }

    /// <summary>
    /// Adds the link's arcs, and raises the potential to fit them, or gives the negative cycle that they close.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int[]? Derive(int link)
    {
        int opening = _graph.OpeningOf(link);
        foreach (int vertex in _search.Reached)
        {
            (long distance, int tag, int rest) = _search[vertex];
            if (distance >= 0 && vertex != opening)
            {
                _graph.Derive(opening, new Arc(distance, vertex, ~_paths.Extend(tag, rest)));
            }
        }

        // Here a distance is minus the amount by which a vertex must rise.
        _rises.Clear();
        PushBack(_graph.DerivedInto(opening), _potential[opening], Derivations.Nothing);
        while (_rises.TryNext(out int vertex))
        {
            int path = _paths.Extend(_rises[vertex].Tag, _rises[vertex].Rest);
            if (vertex == opening)
            {
                return [path];
            }

            long raised = _potential[vertex] - _rises[vertex].Distance;
            PushBack(_graph.GivenInto(vertex), raised, path);
            PushBack(_graph.DerivedInto(vertex), raised, path);
        }

        _rises.Reached.ForEach(vertex => _potential[vertex] -= _rises[vertex].Distance);
        return null;
    }

    [MethodImpl(Compile.Hot)]
    private void PushBack(ReadOnlySpan<Arc> arcs, long value, int path)
    {
        foreach (ref readonly Arc arc in arcs)
        {
            long slack = _potential[arc.Other] + arc.Length - value;
            if (slack < 0)
            {
                _rises.Offer(arc.Other, slack, arc.Tag, path);
            }
        }
    }
}
