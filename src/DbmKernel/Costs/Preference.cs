namespace DbmKernel.Costs;

/// <summary>
/// A constraint with a price for each tick below its minimum, and one for each tick above its maximum.
/// </summary>
internal readonly record struct Preference(Constraint Constraint, long BelowPrice, long AbovePrice);
