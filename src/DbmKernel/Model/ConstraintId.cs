namespace DbmKernel;

/// <summary>Names one constraint of a system, in that system and in everything solved from it.</summary>
public readonly record struct ConstraintId
{
    internal ConstraintId(int row, long stamp)
    {
        Row = stamp == 0 ? 0 : row;
        Stamp = stamp;
    }

    /// <summary>
    /// True for the default id. In a conflict it stands for a constraint that has none: the rejected one, or one that a
    /// matrix derived.
    /// </summary>
    public bool IsNone => Stamp == 0;

    internal int Row { get; }

    internal long Stamp { get; }

    /// <inheritdoc/>
    public override int GetHashCode() => Row;

    /// <summary>Writes a short label, for debugging.</summary>
    public override string ToString() => IsNone ? "none" : $"#{Row}";
}
