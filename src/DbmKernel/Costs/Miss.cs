using System.Globalization;

namespace DbmKernel;

/// <summary>A preference that the cheapest solution misses.</summary>
public readonly record struct Miss
{
    internal Miss(int index, in Constraint constraint, long by, Int128 cost)
    {
        Index = index;
        Constraint = constraint;
        By = by;
        Cost = cost;
    }

    /// <summary>Its place among the preferences, as <see cref="CostModel.Prefer"/> gave it.</summary>
    public int Index { get; }

    /// <summary>What was preferred.</summary>
    public Constraint Constraint { get; }

    /// <summary>The ticks by which it is missed.</summary>
    public long By { get; }

    /// <summary>What that adds to the total.</summary>
    public Int128 Cost { get; }

    /// <summary>Writes it as <c>land = 30, missed by 4</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Constraint}, missed by {By}");
}
