using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Execution;

/// <summary>
/// Makes a dynamically controllable network dispatchable (Morris 2014). From each vertex that a negative arc enters, a
/// search goes back over the arcs that are not negative, until the distance no longer is. What it passes becomes a
/// negative arc or, from an opening, a wait; where it stops, an arc that later searches use. A search that meets the
/// source of another starts again after that one, so nothing nests.
/// </summary>
internal sealed class Morris
{
    private const int NoTag = -1;

    private readonly LinkGraph _graph;
    private readonly BackwardSearch _search;
    private readonly bool[] _isDone;
    private readonly List<Row> _arcs = [];
    private readonly List<Wait> _waits = [];

    private Morris(LinkGraph graph)
    {
        _graph = graph;
        _search = new BackwardSearch(new long[graph.VertexCount]);
        _isDone = new bool[graph.VertexCount];
        for (int vertex = 0; vertex < _isDone.Length; vertex++)
        {
            Seed(vertex);
            _isDone[vertex] = _search.Reached.Count == 0;
        }
    }

    /// <summary>
    /// Compiles a network that is dynamically controllable, and in which nothing comes before the start.
    /// </summary>
    public static DispatchForm FormOf(Stnu network, long start, SolveOptions options)
    {
        Row[] rows = network.RowsFrom(start);
        int[] nodeOf = MergeInstants(network, rows);
        int[] lasting = Array.FindAll(network.Links, link => rows[link].Max > 0);
        Row[] onNodes = Array.ConvertAll(rows, row => row with { From = nodeOf[row.From], To = nodeOf[row.To] });
        using var graph = new LinkGraph(new Stnu(network.VertexCount, onNodes, lasting), start: 0);
        var morris = new Morris(graph);
        morris.SearchAll(options);
        Duration DurationOf(int link)
        {
            int place = Array.BinarySearch(lasting, link);
            Row row = rows[link];
            return new Duration(row.From, row.To, row.Min, row.Max, place >= 0 ? graph.OpeningOf(place) : null);
        }

        return new DispatchForm(
            start,
            nodeOf,
            morris._arcs,
            Array.ConvertAll(network.Links, DurationOf),
            morris._waits
        );
    }

    /// <summary>The end of a link that takes no time is the same node as its start.</summary>
    private static int[] MergeInstants(Stnu network, Row[] rows)
    {
        int[] nodeOf = [.. Enumerable.Range(0, network.VertexCount)];
        Row[] instants = [.. network.Links.Select(link => rows[link]).Where(row => row.Max == 0)];
        Array.ForEach(instants, row => nodeOf[row.To] = row.From);
        foreach (int[] alone in Components.Of([.. instants.Select(row => Row.Arc(row.From, row.To, 0))], nodeOf.Length))
        {
            nodeOf[alone[0]] = nodeOf[nodeOf[alone[0]]];
        }

        return nodeOf;
    }

    /// <summary>A search meets only what comes after its source, so with the latest first, few start again.</summary>
    private void SearchAll(SolveOptions options)
    {
        long[] values = new long[_graph.VertexCount];
        ExtremeSolution.Find(_graph.Rows, values, latest: false, options.CancellationToken);
        Stack<int> sources = new(Enumerable.Range(0, values.Length).OrderBy(vertex => values[vertex]));
        bool[] isWaiting = new bool[values.Length];
        while (sources.TryPeek(out int source))
        {
            options.Report(Math.Max(0, 1 - ((double)sources.Count / values.Length)));
            isWaiting[source] = true;
            if (_isDone[source] || Search(source) is not int met)
            {
                sources.Pop();
            }
            else
            {
                sources.Push(
                    isWaiting[met] ? throw new InvalidOperationException("The network is not controllable.") : met
                );
            }
        }

        for (int head = 0; head < values.Length; head++)
        {
            foreach (Arc arc in _graph.GivenInto(head))
            {
                bool isBestCase = _graph.LinkAt(arc.Other) >= 0;
                if (arc.Length >= 0 && arc.Other != head && !isBestCase)
                {
                    _arcs.Add(Row.Arc(arc.Other, head, arc.Length));
                }
            }
        }
    }

    private void Seed(int source)
    {
        _search.Clear();
        int link = _graph.LinkAt(source);
        if (link >= 0 && _graph.SpreadOf(link) > 0)
        {
            _search.Offer(_graph.EndOf(link), -_graph.SpreadOf(link), 0, 0);
        }

        foreach (Arc arc in _graph.GivenInto(source))
        {
            if (arc.Length < 0)
            {
                _search.Offer(arc.Other, arc.Length, 0, 0);
            }
        }
    }

    /// <summary>Searches to the end, or gives a source that must be searched first.</summary>
    [MethodImpl(Compile.Hot)]
    private int? Search(int source)
    {
        int link = _graph.LinkAt(source);
        int ownBestCase = link >= 0 ? _graph.BestCaseOf(link) : NoTag;
        Seed(source);
        while (_search.TryNext(out int vertex))
        {
            if (!_isDone[vertex])
            {
                return vertex;
            }

            long distance = _search[vertex].Distance;
            foreach (ref readonly Arc arc in _graph.GivenInto(vertex))
            {
                if (arc.Length >= 0 && arc.Tag != ownBestCase)
                {
                    _search.Offer(arc.Other, distance + arc.Length, 0, 0);
                }
            }

            _search.Relax(_graph.DerivedInto(vertex), distance, 0, NoTag);
        }

        Record(source, link);
        return null;
    }

    private void Record(int source, int link)
    {
        _isDone[source] = true;
        foreach (int vertex in _search.Reached.Where(vertex => vertex != source))
        {
            long distance = _search[vertex].Distance;
            if (distance >= 0)
            {
                _graph.Derive(source, new Arc(distance, vertex, 0));
            }

            // An opening follows from its start, which must bear its deadlines. With a lead above 0, its own search
            // tells it.
            if (distance >= 0 && link >= 0 && _graph.LeadOf(link) is { Min: 0, From: int start } && start != vertex)
            {
                _arcs.Add(Row.Arc(vertex, start, distance));
            }

            if (distance < 0 && link >= 0)
            {
                _waits.Add(new Wait(vertex, source, _graph.EndOf(link), -distance));
            }
            else
            {
                _arcs.Add(Row.Arc(vertex, source, distance));
            }
        }
    }
}
