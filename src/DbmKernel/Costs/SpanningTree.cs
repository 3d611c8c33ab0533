using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Costs;

/// <summary>
/// A tree on the origin, in which each vertex knows how much more can flow to its parent and back. The vertices also
/// form a ring in preorder, so every subtree is one stretch of it.
/// </summary>
internal readonly ref struct SpanningTree
{
    public const int None = -1;

    private readonly Span<Node> _nodes;
    private readonly Span<int> _next;
    private readonly Span<int> _previous;

    /// <summary>Starts with every vertex as a tree of its own. The links take two entries for each.</summary>
    [MethodImpl(Compile.Hot)]
    public SpanningTree(Span<Node> nodes, Span<int> links)
    {
        _nodes = nodes;
        _next = links[..nodes.Length];
        _previous = links[nodes.Length..];
        for (int vertex = 0; vertex < nodes.Length; vertex++)
        {
            nodes[vertex] = new Node
            {
                Arc = None,
                Size = 1,
                Last = vertex,
            };
            Link(vertex, vertex);
        }
    }

    public ref Node this[int vertex] => ref _nodes[vertex];

    /// <summary>The next vertex in preorder. After the last comes the origin.</summary>
    public int After(int vertex) => _next[vertex];

    public int Before(int vertex) => _previous[vertex];

    /// <summary>Hangs a finished tree from a vertex that has no parent yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Attach(int vertex, int parent)
    {
        _nodes[vertex].Parent = parent;
        _nodes[parent].Size += _nodes[vertex].Size;
        Link(_nodes[parent].Last, vertex);
        Link(_nodes[vertex].Last, parent);
        _nodes[parent].Last = _nodes[vertex].Last;
    }

    /// <summary>
    /// Cuts off the subtree under its top, and hangs it by another of its vertices from a new parent.
    /// </summary>
    /// <param name="top">The subtree's root until now.</param>
    /// <param name="vertex">Its root from now on.</param>
    /// <param name="apex">The lowest vertex that is above it both before and after.</param>
    /// <param name="branch">The new parent, with the arc and its room.</param>
    [MethodImpl(Compile.Hot)]
    public void Rehang(int top, int vertex, int apex, Node branch)
    {
        (int parent, int size, int last) = (_nodes[top].Parent, _nodes[top].Size, _nodes[top].Last);
        Resize(parent, apex, -size);
        MoveLast(parent, last, _previous[top]);
        Link(_previous[top], _next[last]);

        last = Reroot(top, vertex, branch);
        Link(last, _next[branch.Parent]);
        Link(branch.Parent, vertex);
        Resize(branch.Parent, apex, size);
        MoveLast(branch.Parent, branch.Parent, last);
    }

    /// <summary>
    /// Turns the path from a vertex up to the top round. Each vertex on it follows its former child's stretch, with
    /// what is left of its own. Gives the last vertex of the new order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Reroot(int top, int root, Node branch)
    {
        int size = _nodes[top].Size;
        int child = root;
        Node old = _nodes[root];
        _nodes[root] = branch with { Size = size };
        int end = old.Last;
        int before = _previous[root];
        int after = _next[end];
        while (child != top)
        {
            int vertex = old.Parent;
            Node own = _nodes[vertex];
            int ownBefore = _previous[vertex];
            _nodes[vertex] = old with { Up = old.Down, Down = old.Up, Parent = child, Size = size - old.Size };
            Link(end, vertex);
            end = before;
            if (own.Last != old.Last)
            {
                Link(before, after);
                end = own.Last;
                after = _next[end];
            }

            before = ownBefore;
            child = vertex;
            old = own;
        }

        for (int vertex = top; vertex != branch.Parent; vertex = _nodes[vertex].Parent)
        {
            _nodes[vertex].Last = end;
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Resize(int from, int apex, int change)
    {
        for (int vertex = from; vertex != apex; vertex = _nodes[vertex].Parent)
        {
            _nodes[vertex].Size += change;
        }
    }

    /// <summary>The origin is its own parent, so the climb ends there at the latest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveLast(int from, int oldLast, int newLast)
    {
        for (int vertex = from; _nodes[vertex].Last == oldLast; vertex = _nodes[vertex].Parent)
        {
            _nodes[vertex].Last = newLast;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int first, int second)
    {
        _next[first] = second;
        _previous[second] = first;
    }

    internal struct Node
    {
        /// <summary>How much more can flow to the parent.</summary>
        public long Up;

        /// <summary>How much more can flow from the parent.</summary>
        public long Down;

        /// <summary>The arc to the parent, or <see cref="None"/> for an artificial one.</summary>
        public int Arc;
        public int Parent;

        /// <summary>How many vertices its subtree has.</summary>
        public int Size;

        /// <summary>The last of them in preorder.</summary>
        public int Last;
    }
}
