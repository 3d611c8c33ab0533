using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// The tree of the vertices that Bellman-Ford has scanned at their current labels, under one extra root. It is kept as
/// a ring in preorder, so a subtree is the run of deeper nodes that follows its top.
/// </summary>
internal ref struct PathTree
{
    private const int Detached = -1;

    /// <summary>The positions of the vertices that have a label not yet passed on.</summary>
    public PositionSet Pending;

    private readonly Span<Node> _nodes;

    /// <summary>Takes a node for each vertex and one more, each vertex's position, and a bit for each node.</summary>
    [MethodImpl(Compile.Hot)]
    public PathTree(Span<Node> nodes, ReadOnlySpan<int> positions, Span<ulong> words)
    {
        int root = nodes.Length - 1;
        _nodes = nodes;
        Pending = new PositionSet(words);
        for (int vertex = 0; vertex < root; vertex++)
        {
            nodes[vertex].Depth = Detached;
            nodes[vertex].Parent = root;
            nodes[vertex].Position = positions[vertex];
        }

        nodes[root] = new Node { Next = root, Previous = root };
    }

    /// <summary>
    /// Hangs a vertex under the one that labelled it. False if that one has left the tree, since a better label is then
    /// on its way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryAttach(int vertex)
    {
        ref Node node = ref _nodes[vertex];
        ref Node parent = ref _nodes[node.Parent];
        if (parent.Depth == Detached)
        {
            return false;
        }

        node.Depth = parent.Depth + 1;
        node.Previous = node.Parent;
        node.Next = parent.Next;
        _nodes[parent.Next].Previous = vertex;
        parent.Next = vertex;
        return true;
    }

    /// <summary>
    /// Notes that an arc has lowered its head's label, and drops the head's subtree. False if the tail was in it: the
    /// arc closes a negative cycle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRelabel(int tail, in Arc arc)
    {
        ref Node head = ref _nodes[arc.Other];
        if (head.Depth != Detached && !TryDetach(ref head, tail))
        {
            return false;
        }

        head.Parent = tail;
        head.Tag = arc.Tag;
        Pending.Add(head.Position);
        return true;
    }

    public readonly List<int> CycleThrough(int tail, in Arc closing)
    {
        List<int> tags = [closing.Tag];
        for (int vertex = tail; vertex != closing.Other; vertex = _nodes[vertex].Parent)
        {
            tags.Add(_nodes[vertex].Tag);
        }

        tags.Reverse();
        return tags;
    }

    [MethodImpl(Compile.Hot)]
    private readonly bool TryDetach(ref Node top, int tail)
    {
        int after = top.Next;
        for (; _nodes[after].Depth > top.Depth; after = _nodes[after].Next)
        {
            _nodes[after].Depth = Detached;
        }

        _nodes[top.Previous].Next = after;
        _nodes[after].Previous = top.Previous;
        top.Depth = Detached;
        return _nodes[tail].Depth != Detached;
    }

    internal struct Node
    {
        public int Previous;
        public int Next;
        public int Depth;
        public int Parent;
        public int Tag;
        public int Position;
    }
}
