using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Saved states as a tree, in which each node holds its difference from its parent. The network stands at one node,
/// plus what the journal has heard since. A node that nobody holds lasts only while it joins two others.
/// </summary>
internal sealed class SnapshotTree
{
    private readonly NetworkState _state;
    private readonly Trails _journal = new();
    private readonly ChangeSet _changes = new();
    private readonly List<Node> _wayDown = [];
    private Node _current = new(null);
    private int _vertexCount;

    public SnapshotTree(NetworkState state)
    {
        _state = state;
        _vertexCount = state.Table.VertexCount;
        state.Store.Journal = _journal;
    }

    /// <summary>How many nodes there are, for tests.</summary>
    public int NodeCount
    {
        get
        {
            Node root = _current;
            while (root.Parent is not null)
            {
                root = root.Parent;
            }

            List<Node> all = [root];
            for (int index = 0; index < all.Count; index++)
            {
                for (Node? child = all[index].FirstChild; child is not null; child = child.Next)
                {
                    all.Add(child);
                }
            }

            return all.Count;
        }
    }

    public Snapshot Save()
    {
        TakeJournal();
        var node = new Node(_changes.Pack()) { IsHeld = true, Age = _current.Age + 1 };
        node.AttachTo(_current);
        StandAt(node);
        return new Snapshot(this, node);
    }

    /// <summary>Goes up to the common ancestor, and down from there.</summary>
    [MethodImpl(Compile.Hot)]
    public void Restore(Node target)
    {
        TakeJournal();
        _state.Store.Journal = null;
        _changes.Apply(_state, isForwards: false);
        Node up = _current;
        Node down = target;
        while (up != down)
        {
            if (up.Age >= down.Age)
            {
                Apply(up, isForwards: false);
                up = up.Parent!;
            }
            else
            {
                _wayDown.Add(down);
                down = down.Parent!;
            }
        }

        for (int index = _wayDown.Count - 1; index >= 0; index--)
        {
            Apply(_wayDown[index], isForwards: true);
        }

        _wayDown.Clear();
        _state.Store.Journal = _journal;
        StandAt(target);
    }

    public void Release(Node node)
    {
        node.IsHeld = false;
        Prune(node);
    }

    private void TakeJournal()
    {
        _changes.Clear();
        _changes.Take(_journal, _state.Store, _vertexCount);
    }

    private void Apply(Node node, bool isForwards)
    {
        _changes.Clear();
        _changes.Append(node.Changes!);
        _changes.Apply(_state, isForwards);
    }

    private void StandAt(Node node)
    {
        Node left = _current;
        _current = node;
        _vertexCount = _state.Table.VertexCount;
        Prune(left);
    }

    /// <summary>
    /// Takes out a node that is no longer needed, and each ancestor for which that was the last reason to stay.
    /// </summary>
    private void Prune(Node? node)
    {
        while (node is { IsHeld: false, FirstChild: null or { Next: null } } && node != _current)
        {
            Node? parent = node.Parent;
            node.Detach();
            if (node.FirstChild is Node child)
            {
                HandDown(node, child, parent);
                return;
            }

            node = parent;
        }
    }

    private void HandDown(Node node, Node child, Node? parent)
    {
        child.Detach();
        if (parent is null)
        {
            child.Changes = null;
            return;
        }

        _changes.Clear();
        _changes.Append(node.Changes!);
        _changes.Append(child.Changes!);
        child.Changes = _changes.Pack();
        child.AttachTo(parent);
    }

    /// <summary>A state. The root has no changes.</summary>
    internal sealed class Node(PackedChanges? changes)
    {
        private Node? _previous;

        public PackedChanges? Changes { get; set; } = changes;

        /// <summary>Greater than its parent's.</summary>
        public long Age { get; init; }

        public bool IsHeld { get; set; }

        public Node? Parent { get; private set; }

        public Node? FirstChild { get; private set; }

        /// <summary>The next child of its parent.</summary>
        public Node? Next { get; private set; }

        public void AttachTo(Node parent)
        {
            Parent = parent;
            Next = parent.FirstChild;
            Next?._previous = this;
            parent.FirstChild = this;
        }

        public void Detach()
        {
            Next?._previous = _previous;
            _previous?.Next = Next;
            if (Parent?.FirstChild == this)
            {
                Parent.FirstChild = Next;
            }

            Parent = null;
            Next = null;
            _previous = null;
        }
    }
}
