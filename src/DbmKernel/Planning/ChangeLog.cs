using DbmKernel.Storage;

namespace DbmKernel.Planning;

/// <summary>One thing in a model that is new, changed or gone.</summary>
internal readonly record struct ModelChange(int Vertex = 0, int Row = -1, ResourceTable? Resource = null);

/// <summary>
/// A model's latest changes, from which its live plans catch up. One that has fallen too far behind starts afresh.
/// </summary>
internal sealed class ChangeLog
{
    private const int MostKept = 4096;

    private readonly List<ModelChange> _latest = [];

    /// <summary>How many there have ever been.</summary>
    public long Count { get; private set; }

    public void Add(in ModelChange change)
    {
        if (_latest.Count == MostKept)
        {
            _latest.RemoveRange(0, MostKept / 2);
        }

        _latest.Add(change);
        Count++;
    }

    /// <summary>Those after an earlier count, or null if they are no longer kept.</summary>
    public List<ModelChange>? Since(long count) =>
        Count - count > _latest.Count ? null : _latest[^(int)(Count - count)..];
}
