using DbmKernel.Support;

namespace DbmKernel;

/// <summary>One side of a constraint, as a step in a chain or cycle: <c>To - From &lt;= Length</c>.</summary>
public readonly record struct Link
{
    internal Link(ConstraintId id, Variable from, Variable to, long length)
    {
        Id = id;
        From = from;
        To = to;
        Length = length;
    }

    /// <summary>The constraint that this is a side of.</summary>
    public ConstraintId Id { get; }

    /// <summary>Where the step starts.</summary>
    public Variable From { get; }

    /// <summary>Where the step ends, and the next starts.</summary>
    public Variable To { get; }

    /// <summary>The most that <see cref="To"/> may exceed <see cref="From"/> by.</summary>
    public long Length { get; }

    /// <summary>Writes the step as a constraint, turned so that a difference has no negative constant.</summary>
    public override string ToString()
    {
        Constraint side = Length < 0 ? new(To, From, -Length, Ticks.NoMax) : new(From, To, Ticks.NoMin, Length);
        return side.ToString();
    }
}
