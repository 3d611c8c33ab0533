using DbmKernel.Live;

namespace DbmKernel;

/// <summary>
/// A state that a <see cref="Network"/> can return to at any time. It holds only what differs from the one before it.
/// Dispose of it, on the network's thread, to free that memory.
/// </summary>
public sealed class Snapshot : IDisposable
{
    private readonly SnapshotTree _tree;
    private SnapshotTree.Node? _node;

    internal Snapshot(SnapshotTree tree, SnapshotTree.Node node)
    {
        _tree = tree;
        _node = node;
    }

    /// <summary>Releases the state. Those taken after it stay whole.</summary>
    public void Dispose()
    {
        if (_node is not null)
        {
            _tree.Release(_node);
            _node = null;
        }
    }

    internal SnapshotTree.Node? NodeIn(SnapshotTree? tree) => tree == _tree ? _node : null;
}
