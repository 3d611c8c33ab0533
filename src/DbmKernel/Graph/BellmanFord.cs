using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// Bellman-Ford with subtree disassembly (Tarjan 1981), a component at a time, so that an acyclic graph takes one pass.
/// When a label drops, the vertices below it in the tree are out of date and are not scanned. A negative cycle shows
/// the moment it forms, and every label is the length of a simple path.
/// </summary>
internal static class BellmanFord
{
    private const int Batch = 128;

    /// <summary>Lowers the labels until no arc can. The type's maximum marks a vertex not yet reached.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="order">Its components.</param>
    /// <param name="labels">The start labels, and then the result.</param>
    /// <param name="cycle">The tags round a negative cycle, in the graph's direction, or null.</param>
    /// <param name="cancellation">Checked once per sweep.</param>
    /// <returns>False if a label left half the type's range, which leaves the search unfinished.</returns>
    [MethodImpl(Compile.Hot)]
    public static bool TryRelax<T>(
        in PooledGraph graph,
        in ComponentOrder order,
        Span<T> labels,
        out List<int>? cycle,
        CancellationToken cancellation
    )
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        using var nodes = new Pooled<PathTree.Node>(labels.Length + 1);
        using var selected = new Pooled<int>(Batch);
        using var words = new Pooled<ulong>((labels.Length / 64) + 1);
        var tree = new PathTree(nodes.Span, order.Positions, words.Span);
        ReadOnlySpan<int> starts = graph.Starts;
        ReadOnlySpan<int> vertices = order.Vertices;
        ReadOnlySpan<int> ends = order.ComponentEnds;
        ReadOnlySpan<Arc> arcs = graph.Arcs;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            if (labels[vertex] != T.MaxValue)
            {
                tree.Pending.Add(order.Positions[vertex]);
            }
        }

        // Each sweep runs from the first pending vertex to the end of its component.
        cycle = null;
        for (
            int first = tree.Pending.First(labels.Length);
            first < labels.Length;
            first = tree.Pending.First(labels.Length)
        )
        {
            cancellation.ThrowIfCancellationRequested();
            int end = ends[first];
            for (int position = first; position < end; position = tree.Pending.Next(position + 1, end))
            {
                int tail = vertices[position];
                tree.Pending.Remove(position);
                if (!tree.TryAttach(tail))
                {
                    continue;
                }

                if (labels[tail] > T.MaxValue >> 1 || labels[tail] < -(T.MaxValue >> 1))
                {
                    return false;
                }

                int stop = starts[tail + 1];
                for (int start = starts[tail]; start < stop; start += Batch)
                {
                    ReadOnlySpan<Arc> batch = arcs.Slice(start, Math.Min(Batch, stop - start));
                    int closing = Scan(batch, tail, labels, ref tree, selected.Span);
                    if (closing >= 0)
                    {
                        cycle = tree.CycleThrough(tail, batch[closing]);
                        return true;
                    }
                }
            }
        }

        return true;
    }

    /// <summary>Relaxes some arcs of one vertex. Gives the index of one that closes a negative cycle, or -1.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private static int Scan<T>(
        scoped ReadOnlySpan<Arc> arcs,
        int tail,
        scoped Span<T> labels,
        ref PathTree tree,
        scoped Span<int> selected
    )
        where T : unmanaged, IBinaryInteger<T>
    {
        // No predictor could guess which arcs lower a label, so they are first listed without a branch.
        T label = labels[tail];
        int count = 0;
        for (int index = 0; index < arcs.Length; index++)
        {
            selected[count] = index;
            count += label + T.CreateTruncating(arcs[index].Length) < labels[arcs[index].Other] ? 1 : 0;
        }

        foreach (int index in selected[..count])
        {
            Arc arc = arcs[index];
            if (label + T.CreateTruncating(arc.Length) < labels[arc.Other])
            {
                labels[arc.Other] = label + T.CreateTruncating(arc.Length);
                if (!tree.TryRelabel(tail, arc))
                {
                    return index;
                }
            }
        }

        return -1;
    }
}
