using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Execution;

/// <summary>
/// The dispatchable form with the fewest arcs, without a matrix (Tsamardinos, Muscettola and Morris 1998). Events that
/// lie a fixed time apart hang from the earliest of them, their leader. Between leaders, the distance from a to c is
/// kept unless a shortest path passes a leader b that covers it: a negative one if b must precede a, and any other if b
/// is no farther.
/// </summary>
internal sealed class MinimalForm
{
    private readonly Adjacency _graph;
    private readonly long[] _potential;
    private readonly int[] _ranks;
    private readonly long[] _distances;

    /// <summary>By vertex: the least distance of a leader on the way, over all shortest paths.</summary>
    private readonly long[] _nearestPassed;
    private readonly List<int> _reached = [];
    private readonly PriorityQueue<int, Key> _queue = new();

    /// <summary>How many waiting vertices have passed nothing negative. Beyond the others, all is covered.</summary>
    private int _uncovered;

    private MinimalForm(Row[] rows, long[] potential)
    {
        _graph = new Adjacency(rows, potential.Length, reversed: false);
        _potential = potential;
        _ranks = new int[potential.Length];
        _distances = [.. Enumerable.Repeat(Ticks.NoMax, potential.Length)];
        _nearestPassed = new long[potential.Length];
        foreach ((int rank, int[] alone) in RigidParts(rows, potential).Index())
        {
            _ranks[alone[0]] = rank;
        }
    }

    /// <summary>Compiles a feasible network without links, in which nothing comes before the start.</summary>
    public static DispatchForm Of(Stnu network, long start, SolveOptions options)
    {
        Row[] rows = network.RowsFrom(start);
        long[] values = new long[network.VertexCount];
        ExtremeSolution.Find(rows, values, latest: false, options.CancellationToken);
        int[] leaders = new int[values.Length];
        foreach (int[] part in RigidParts(rows, values))
        {
            int leader = part.MinBy(vertex => (values[vertex], vertex));
            Array.ForEach(part, vertex => leaders[vertex] = leader);
        }

        long OffsetOf(int vertex) => values[vertex] - values[leaders[vertex]];

        Row[] between =
        [
            .. ArcsOf(rows)
                .Where(arc => leaders[arc.From] != leaders[arc.To])
                .Select(arc =>
                    Row.Arc(leaders[arc.From], leaders[arc.To], arc.Max + OffsetOf(arc.From) - OffsetOf(arc.To))
                ),
        ];
        var form = new MinimalForm(between, values);
        List<Row> kept = [];
        int[] nodeOf = new int[values.Length];
        for (int vertex = 0; vertex < values.Length; vertex++)
        {
            options.Report((double)vertex / values.Length);
            long offset = OffsetOf(vertex);
            nodeOf[vertex] = offset == 0 ? leaders[vertex] : vertex;
            if (leaders[vertex] == vertex)
            {
                form.KeepArcsFrom(vertex, kept);
            }
            else if (offset > 0)
            {
                kept.AddRange(Row.Arc(leaders[vertex], vertex, offset), Row.Arc(vertex, leaders[vertex], -offset));
            }
        }

        return new DispatchForm(start, nodeOf, kept, [], []);
    }

    private static IEnumerable<Row> ArcsOf(Row[] rows) =>
        Enumerable
            .Range(0, 2 * rows.Length)
            .Select(tag => rows[tag >> 1].ArcOf(tag))
            .Where(arc => arc.Length != Ticks.NoMax)
            .Select(arc => Row.Arc(arc.Tail, arc.Head, arc.Length));

    /// <summary>
    /// The components of the arcs with no slack, in their order. The origin is a vertex like any other here.
    /// </summary>
    private static IEnumerable<int[]> RigidParts(Row[] rows, long[] values)
    {
        Row[] tight =
        [
            .. ArcsOf(rows)
                .Where(arc => values[arc.To] - values[arc.From] == arc.Max)
                .Select(arc => Row.Arc(arc.From + 1, arc.To + 1, 0)),
        ];
        return Components
            .Of(tight, values.Length + 1)
            .Skip(1)
            .Select(part => Array.ConvertAll(part, vertex => vertex - 1));
    }

    /// <summary>
    /// Dijkstra's method. With ties broken by rank, a vertex comes after all that pass it a shortest path.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void KeepArcsFrom(int source, List<Row> kept)
    {
        _distances[source] = 0;
        _reached.Add(source);
        _uncovered = 0;
        PassOn(source, Ticks.NoMax);
        while (_uncovered > 0 && _queue.TryDequeue(out int vertex, out Key key))
        {
            long distance = _distances[vertex];
            long nearest = _nearestPassed[vertex];
            if (key.Slack != distance - _potential[vertex])
            {
                continue;
            }

            _uncovered -= nearest >= 0 ? 1 : 0;
            if (nearest >= 0 && nearest > distance)
            {
                kept.Add(Row.Arc(source, vertex, distance));
            }

            PassOn(vertex, Math.Min(nearest, distance));
        }

        _queue.Clear();
        _reached.ForEach(vertex => _distances[vertex] = Ticks.NoMax);
        _reached.Clear();
    }

    [MethodImpl(Compile.Hot)]
    private void PassOn(int vertex, long nearest)
    {
        foreach (ref readonly Arc arc in _graph[vertex])
        {
            long distance = _distances[vertex] + arc.Length;
            long before = _distances[arc.Other];
            if (distance > before)
            {
                continue;
            }

            _uncovered -= before != Ticks.NoMax && _nearestPassed[arc.Other] >= 0 ? 1 : 0;
            _nearestPassed[arc.Other] = distance < before ? nearest : Math.Min(nearest, _nearestPassed[arc.Other]);
            _uncovered += _nearestPassed[arc.Other] >= 0 ? 1 : 0;
            if (before == Ticks.NoMax)
            {
                _reached.Add(arc.Other);
            }

            if (distance < before)
            {
                _distances[arc.Other] = distance;
                _queue.Enqueue(arc.Other, new Key(distance - _potential[arc.Other], _ranks[arc.Other]));
            }
        }
    }

    private readonly record struct Key(long Slack, int Rank) : IComparable<Key>
    {
        public int CompareTo(Key other) => Slack != other.Slack ? Slack.CompareTo(other.Slack) : Rank - other.Rank;
    }
}
