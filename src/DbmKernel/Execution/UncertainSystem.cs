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
    public ConstraintId AddUncertain(Constraint duration)
    {
        Row row = Table.View.ToRow(duration);
        if (Table.Uncertain.FaultOf(row) is string fault)
        {
            throw new ArgumentException($"Cannot add {duration}: {fault}.", nameof(duration));
        }

        Table.Uncertain.Add(Table.RowCount, row);
        return Table.Add(row, duration.Note);
    }

    /// <summary>
    /// The same system, under the same handles, as if every duration could be chosen. That it is feasible does not make
    /// the plan safe.
    /// </summary>
    public ConstraintSystem AsChoices() => new(new ConstraintTable(Table.View));
}
