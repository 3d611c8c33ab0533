namespace DbmKernel;

/// <summary>Bounds on a <see cref="DbmKernel.Sum"/>, such as <c>x + y &lt;= 7</c>.</summary>
public readonly record struct SumConstraint
{
    internal SumConstraint(Sum sum, long low, long high)
    {
        Sum = sum;
        Low = low;
        High = high;
    }

    internal Sum Sum { get; }

    internal long Low { get; }

    internal long High { get; }

    /// <summary>Writes the constraint as, for example, <c>x + y &lt;= 7</c>.</summary>
    public override string ToString() => Constraint.Describe(Sum.ToString(), Low, High);
}
