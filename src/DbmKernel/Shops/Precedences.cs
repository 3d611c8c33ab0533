using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Shops;

/// <summary>The least time from one node to another, as seen from either.</summary>
internal readonly record struct Lag(int Node, long Length);

/// <summary>A shop's plain constraints as a scheduler sees them: lags between nodes, and each node's window.</summary>
internal sealed class Precedences
{
    private readonly long[] _starts;

    public Precedences(Shop shop, int? objective, Budget budget)
    {
        int count = shop.VertexCount;
        _starts = shop.PlainSolution;
        HasRelease = new bool[count];
        long[] deadlines = NoLimits(count);
        List<Row> arcs = [];
        ReadOnlySpan<Row> rows = shop.Table.View.Rows;
        for (int tag = 0; tag < 2 * rows.Length; tag++)
        {
            (int later, int earlier, long length) = shop.Groups.OnNodes(rows[tag >> 1]).ArcOf(tag);
            budget.Spend(4);
            if (length == Ticks.NoMax || later == earlier)
            {
                continue;
            }

            if (later == 0)
            {
                deadlines[earlier] = Math.Min(deadlines[earlier], length);
            }
            else if (earlier == 0)
            {
                HasRelease[later] = true;
            }
            else
            {
                arcs.Add(Row.Arc(earlier, later, -length));
            }
        }

        After = ByNode(arcs, arc => (arc.From, arc.To));
        budget.Check();
        Before = ByNode(arcs, arc => (arc.To, arc.From));
        budget.Check();
        Cycles = Components
            .Of([.. arcs], count)
            .FindAll(nodes => nodes[0] != 0 && shop.Groups.NodeOf(nodes[0]) == nodes[0]);
        budget.Check();
        SpreadReleases();
        Deadlines = Latest(deadlines, budget);
        BeforeObjective = NoLimits(count);
        if (objective is int vertex)
        {
            BeforeObjective[shop.Groups.NodeOf(vertex)] = -shop.Groups.OffsetOf(vertex);
            Latest(BeforeObjective, budget);
        }
    }

    public Lag[][] After { get; }

    public Lag[][] Before { get; }

    /// <summary>
    /// Every node, grouped with those that maximum lags tie it to. Lags between the groups run forwards.
    /// </summary>
    public List<int[]> Cycles { get; }

    /// <summary>By node: whether its value in <see cref="Shop.PlainSolution"/> is the least that it can have.</summary>
    public bool[] HasRelease { get; }

    /// <summary>By node: its greatest value, or <see cref="Ticks.NoMax"/>.</summary>
    public long[] Deadlines { get; }

    /// <summary>By node: the most that it can exceed the objective by, or <see cref="Ticks.NoMax"/>.</summary>
    public long[] BeforeObjective { get; }

    /// <summary>A node's greatest value if the objective may not pass a cap.</summary>
    public long DeadlineOf(int node, long? cap)
    {
        bool isCapped = cap is not null && BeforeObjective[node] != Ticks.NoMax;
        return isCapped ? Math.Min(Deadlines[node], cap!.Value + BeforeObjective[node]) : Deadlines[node];
    }

    private static long[] NoLimits(int count) => [.. Enumerable.Repeat(Ticks.NoMax, count)];

    private Lag[][] ByNode(List<Row> arcs, Func<Row, (int Near, int Far)> endsOf)
    {
        int[] counts = new int[_starts.Length];
        arcs.ForEach(arc => counts[endsOf(arc).Near]++);
        Lag[][] lags = Array.ConvertAll(counts, count => count == 0 ? [] : new Lag[count]);
        foreach (Row arc in arcs)
        {
            (int near, int far) = endsOf(arc);
            lags[near][--counts[near]] = new Lag(far, arc.Max);
        }

        return lags;
    }

    private void SpreadReleases()
    {
        foreach (int[] nodes in Cycles)
        {
            bool isHeld = nodes.Any(node => HasRelease[node] || Before[node].Any(lag => HasRelease[lag.Node]));
            Array.ForEach(nodes, node => HasRelease[node] = isHeld);
        }
    }

    /// <summary>Passes limits back along the lags: Dijkstra's method, on the slack above the plain solution.</summary>
    private long[] Latest(long[] limits, Budget budget)
    {
        PriorityQueue<int, long> queue = new();
        for (int node = 1; node < limits.Length; node++)
        {
            if (limits[node] != Ticks.NoMax)
            {
                queue.Enqueue(node, limits[node] - _starts[node]);
            }
        }

        while (queue.TryDequeue(out int node, out long slack))
        {
            foreach (Lag lag in slack == limits[node] - _starts[node] ? Before[node] : [])
            {
                budget.Spend(10);
                if (limits[node] - lag.Length < limits[lag.Node])
                {
                    limits[lag.Node] = limits[node] - lag.Length;
                    queue.Enqueue(lag.Node, limits[lag.Node] - _starts[lag.Node]);
                }
            }
        }

        return limits;
    }
}
