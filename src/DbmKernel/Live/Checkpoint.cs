namespace DbmKernel;

/// <summary>A state that a <see cref="Network"/> can go back to.</summary>
public readonly record struct Checkpoint
{
    internal Checkpoint(int depth, long stamp)
    {
        Depth = depth;
        Stamp = stamp;
    }

    /// <summary>How many checkpoints were open before this one.</summary>
    internal int Depth { get; }

    internal long Stamp { get; }
}
