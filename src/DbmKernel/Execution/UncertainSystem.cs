using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>
/// Variables with bounds and differences, of which the world picks some, for <see cref="Controllability"/> and the
/// <see cref="Dispatcher"/>.
/// </summary>
public sealed class UncertainSystem : SystemBase
{
    /// <summary>Makes an empty system.</summary>
    public UncertainSystem()
        : base(new ConstraintTable()) { }

    internal UncertainSystem(ConstraintTable table)
        : base(table) { }

    /// <summary>
    /// Adds a duration that the world picks, as in <c>(arrive - leave).Between(20, 40)</c>. Its end, <c>arrive</c>, is
    /// then observed and not chosen.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// Its minimum is negative or above its maximum, it has no maximum, another ends at the same event, it starts from
    /// its own end, or a variable belongs to another system.
    /// </exception>
    public ConstraintId AddUncertain(Constraint duration) => Table.AddUncertain(duration);

    /// <summary>The ids of the uncertain durations, in the order added.</summary>
    public IReadOnlyList<ConstraintId> Durations => Table.Uncertain.Indexes.ConvertAll(Table.View.IdOf);

    /// <summary>Tells whether a variable is the end of an uncertain duration.</summary>
    public bool IsObserved(Variable variable) => Table.Uncertain.EndsAt(Table.View.VertexOf(variable));

    /// <summary>
    /// The same system, under the same handles, as if every duration could be chosen. That it is feasible does not make
    /// the plan safe.
    /// </summary>
    public ConstraintSystem AsChoices() => new(new ConstraintTable(Table.View));
}
