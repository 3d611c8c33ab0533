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

    /// <summary>For a pair of tasks that has no row of its own: the row of the second. Otherwise 0.</summary>
    internal int Partner { get; init; }

    /// <inheritdoc/>
    public override int GetHashCode() => Row + (Partner * 40_503);

    /// <summary>Writes a short label, for debugging.</summary>
    public override string ToString() => IsNone ? "none" : $"#{Row}";
}
