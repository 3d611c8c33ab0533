using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>
/// Variables with bounds and difference constraints, for <see cref="Network"/>, <see cref="DistanceMatrix"/> or
/// <see cref="Elimination"/>.
/// </summary>
public sealed class ConstraintSystem : SystemBase
{
    /// <summary>Makes an empty system.</summary>
    public ConstraintSystem()
        : base(new ConstraintTable()) { }

    internal ConstraintSystem(ConstraintTable table)
        : base(table) { }

    /// <summary>The constraint that an id names.</summary>
    /// <exception cref="ArgumentException">The id belongs to another system.</exception>
    public Constraint ConstraintOf(ConstraintId id) => Table.View.ConstraintOf(id);
}
