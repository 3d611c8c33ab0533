namespace DbmKernel.Costs;

/// <summary>
/// A constraint with a price for each tick below its minimum, and one for each tick above its maximum.
/// </summary>
internal readonly record struct Preference(Constraint Constraint, long BelowPrice, long AbovePrice)
{
    /// <summary>Fills the place of one that was removed. It can never be missed.</summary>
    public static Preference None { get; } = new(Variable.Origin.Between(null, null).WithLabel("removed"), 0, 0);
}
