using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Shops;

/// <summary>
/// The variables that lie a fixed time apart, such as a task's start and end. They are those that a cycle of arcs with
/// no slack joins, in any one solution. The earliest of a group is its node, and stands for the others.
/// </summary>
internal sealed class RigidGroups
{
    private readonly long[] _solution;
    private readonly int[] _nodes;
    private readonly ILookup<int, int> _ties;

    public RigidGroups(ReadOnlySpan<Row> rows, long[] solution, Budget budget)
    {
        _solution = solution;
        _nodes = new int[solution.Length];
        List<Row> tight = [];
        List<int> sources = [];
        for (int tag = 0; tag < 2 * rows.Length; tag++)
        {
            budget.Spend(2);
            (int tail, int head, long length) = rows[tag >> 1].ArcOf(tag);
            if (length != Ticks.NoMax && tail != 0 && head != 0 && solution[head] - solution[tail] == length)
            {
                tight.Add(Row.Arc(tail, head, length));
                sources.Add(tag >> 1);
            }
        }

        foreach (int[] component in Components.Of([.. tight], solution.Length))
        {
            budget.Spend(10);
            int node = component.MinBy(vertex => solution[vertex]);
            Array.ForEach(component, vertex => _nodes[vertex] = node);
            AreAllSingle &= component.Length == 1;
        }

        _ties = Enumerable
            .Range(0, tight.Count)
            .Where(arc => _nodes[tight[arc].From] == _nodes[tight[arc].To])
            .ToLookup(arc => _nodes[tight[arc].From], arc => sources[arc]);
    }

    public bool AreAllSingle { get; } = true;

    public int NodeOf(int vertex) => _nodes[vertex];

    public long OffsetOf(int vertex) => _solution[vertex] - _solution[_nodes[vertex]];

    /// <summary>The rows that hold a node's group together.</summary>
    public IEnumerable<int> TiesOf(int node) => _ties[node];

    public Row OnNodes(in Row row)
    {
        long shift = OffsetOf(row.From) - OffsetOf(row.To);
        long min = row.HasMin ? row.Min + shift : row.Min;
        long max = row.HasMax ? row.Max + shift : row.Max;
        return new Row(_nodes[row.From], _nodes[row.To], min, max);
    }

    public Usage OnNode(Usage task) =>
        task with
        {
            Vertex = _nodes[task.Vertex],
            Offset = task.Offset + OffsetOf(task.Vertex),
        };

    /// <summary>Gives each variable its value, from that of its node.</summary>
    public long[] Spread(long[] valueOfNode)
    {
        long[] values = new long[_nodes.Length];
        for (int vertex = 1; vertex < values.Length; vertex++)
        {
            values[vertex] = valueOfNode[_nodes[vertex]] + OffsetOf(vertex);
        }

        return values;
    }
}
