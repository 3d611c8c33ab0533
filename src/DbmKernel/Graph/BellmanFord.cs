using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel;

/// <summary>
/// Bellman-Ford with subtree disassembly (Tarjan 1981). When a label drops, the vertices below it in the tree are
/// out of date, so they leave the tree and are not scanned. A negative cycle shows the moment it forms, and every
/// label is the length of a simple path.
/// </summary>
internal static class BellmanFord
{
    private const int Detached = -1;

    /// <summary>Lowers the labels until no arc can. The type's maximum marks a vertex not yet reached.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="labels">The start labels, and then the result.</param>
    /// <param name="cancellation">Checked once per round of the queue.</param>
    /// <param name="cycle">The tags round a negative cycle, in the graph's direction, or null.</param>
    /// <returns>False if a label left half the type's range, which leaves the search unfinished.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryRelax<T>(in PooledGraph graph, Span<T> labels, out List<int>? cycle, CancellationToken cancellation)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        int count = graph.VertexCount;
        using var nodeStorage = new Pooled<Node>(count + 1);
        using var queueStorage = new Pooled<int>(count + 1);
        Span<Node> nodes = nodeStorage.Span;
        Span<int> queue = queueStorage.Span;
        ReadOnlySpan<int> starts = graph.Starts;
        ReadOnlySpan<Arc> arcs = graph.Arcs;
        T limit = T.MaxValue >> 1;
        int front = 0, back = PlantRoots<T>(labels, nodes, queue);
        cycle = null;
        while (front != back)
        {
            int tail = queue[front++];
            if (front == queue.Length)
            {
                front = 0;
                cancellation.ThrowIfCancellationRequested();
            }

            nodes[tail].IsQueued = false;
            if (nodes[tail].Depth == Detached)
            {
                continue;
            }

            T label = labels[tail];
            if (label > limit || label < -limit)
            {
                return false;
            }

            foreach (ref readonly Arc arc in arcs[starts[tail]..starts[tail + 1]])
            {
                T candidate = label + T.CreateTruncating(arc.Length);
                if (candidate >= labels[arc.Other])
                {
                    continue;
                }

                if (!TryRehang(nodes, tail, arc))
                {
                    cycle = CycleThrough(nodes, tail, arc);
                    return true;
                }

                labels[arc.Other] = candidate;
                if (!nodes[arc.Other].IsQueued)
                {
                    nodes[arc.Other].IsQueued = true;
                    queue[back] = arc.Other;
                    back = back + 1 == queue.Length ? 0 : back + 1;
                }
            }
        }

        return true;
    }

    /// <summary>Hangs every labelled vertex under a root, the last node, and queues it. Gives how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int PlantRoots<T>(ReadOnlySpan<T> labels, Span<Node> nodes, Span<int> queue)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        int root = nodes.Length - 1, queued = 0;
        nodes[root] = new Node { Next = root, Previous = root };
        for (int vertex = 0; vertex < root; vertex++)
        {
            nodes[vertex] = new Node { Depth = Detached };
            if (labels[vertex] != T.MaxValue)
            {
                Attach(nodes, root, vertex);
                nodes[vertex].IsQueued = true;
                queue[queued++] = vertex;
            }
        }

        return queued;
    }

    /// <summary>Drops the subtree of the arc's head and hangs the head under the tail. False if the tail is in that subtree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryRehang(Span<Node> nodes, int tail, in Arc arc)
    {
        ref Node head = ref nodes[arc.Other];
        if (head.Depth != Detached)
        {
            int after = head.Next;
            for (; nodes[after].Depth > head.Depth; after = nodes[after].Next)
            {
                nodes[after].Depth = Detached;
            }

            if (arc.Other == tail || nodes[tail].Depth == Detached)
            {
                return false;
            }

            nodes[head.Previous].Next = after;
            nodes[after].Previous = head.Previous;
        }

        Attach(nodes, tail, arc.Other);
        head.Tag = arc.Tag;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Attach(Span<Node> nodes, int parent, int child)
    {
        ref Node above = ref nodes[parent], node = ref nodes[child];
        (node.Parent, node.Depth, node.Previous, node.Next) = (parent, above.Depth + 1, parent, above.Next);
        nodes[above.Next].Previous = child;
        above.Next = child;
    }

    private static List<int> CycleThrough(Span<Node> nodes, int tail, in Arc closing)
    {
        List<int> tags = [closing.Tag];
        for (int vertex = tail; vertex != closing.Other; vertex = nodes[vertex].Parent)
        {
            tags.Add(nodes[vertex].Tag);
        }

        tags.Reverse();
        return tags;
    }

    /// <summary>The tree is a ring in preorder, so a subtree is the run of deeper nodes that follows its top.</summary>
    private struct Node
    {
        public int Previous, Next, Depth, Parent, Tag;
        public bool IsQueued;
    }
}
