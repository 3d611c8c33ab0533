using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>
/// What all kinds of system share: variables, difference constraints, and the check of an assignment.
/// </summary>
/// <remarks>An engine solves the system as it is at the call, and does not see later additions.</remarks>
public abstract class SystemBase
{
    private protected SystemBase(ConstraintTable table) => Table = table;

    /// <summary>The variables added so far, in order of <see cref="Variable.Index"/>.</summary>
    public IReadOnlyList<Variable> Variables => Table.View.Variables;

    internal ConstraintTable Table { get; }

    /// <summary>Adds a variable. A null bound is no bound.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A bound lies beyond <see cref="Limits.MaxConstant"/>.</exception>
    public Variable AddVariable(string name, long? min = null, long? max = null) => Table.AddVariable(name, min, max);

    /// <summary>Adds a difference constraint or a bound.</summary>
    /// <exception cref="ArgumentException">A variable belongs to another system.</exception>
    public ConstraintId Add(Constraint constraint) => Table.Add(Table.View.ToRow(constraint), constraint.Note);

    /// <summary>Names the constraints that an assignment violates. None means that it is a solution.</summary>
    /// <param name="values">One value for each variable, by <see cref="Variable.Index"/>.</param>
    public IReadOnlyList<ConstraintId> Violations(ReadOnlySpan<long> values) => Table.Violations(values);

    /// <summary>Writes a constraint out, with its variables' names.</summary>
    /// <exception cref="ArgumentException">The id belongs to another system.</exception>
    public string Describe(ConstraintId id) => Table.Describe(id);
}
