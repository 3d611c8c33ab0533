using DbmKernel.Model;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>One side of a constraint, as a step in a chain or cycle: <c>To - From &lt;= Length</c>.</summary>
public readonly record struct Link
{
    internal Link(ConstraintId id, Variable from, Variable to, long length, in Note note)
    {
        Id = id;
        From = from;
        To = to;
        Length = length;
        Note = note;
    }

    /// <summary>The constraint that this is a side of.</summary>
    public ConstraintId Id { get; }

    /// <summary>Where the step starts.</summary>
    public Variable From { get; }

    /// <summary>Where the step ends, and the next starts.</summary>
    public Variable To { get; }

    /// <summary>The most that <see cref="To"/> may exceed <see cref="From"/> by.</summary>
    public long Length { get; }

    /// <summary>
    /// This side as a constraint, with its label, turned so that a difference has no negative constant. Unlike
    /// <see cref="Id"/>, it is there for a rejected constraint too, and outlives a removal.
    /// </summary>
    public Constraint Constraint
    {
        get
        {
            Constraint side = Length < 0 ? new(To, From, -Length, Ticks.NoMax) : new(From, To, Ticks.NoMin, Length);
            return side with { Note = Note };
        }
    }

    private Note Note { get; }

    /// <summary>Writes the step as its <see cref="Constraint"/>.</summary>
    public override string ToString() => Constraint.ToString();
}
