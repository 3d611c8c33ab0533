using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>Variables with bounds, differences and sums (<c>±x ± y &lt;= c</c>), for <see cref="Octagon"/>.</summary>
public sealed class OctagonSystem : SystemBase
{
    /// <summary>Makes an empty system.</summary>
    public OctagonSystem()
        : base(new ConstraintTable()) { }

    internal OctagonSystem(ConstraintTable table)
        : base(table) { }

    /// <summary>Adds a bound on a sum, such as <c>x + y &lt;= 7</c> or <c>2 * x &lt;= 5</c>.</summary>
    /// <exception cref="ArgumentException">A variable belongs to another system.</exception>
    public ConstraintId Add(SumConstraint constraint) => Table.Add(Table.View.ToRow(constraint));
}
