using System.Diagnostics.CodeAnalysis;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// One term minus another, such as <c>takeoff - taxi</c>. Bound it to get a constraint, or ask an engine for its range.
/// </summary>
[SuppressMessage("Usage", "CA2225", Justification = Term.OperatorsAreTheNotation)]
public readonly struct Difference : IEquatable<Difference>
{
    internal Difference(Variable from, Variable to, long offset)
    {
        From = from;
        To = to;
        Offset = offset;
    }

    internal Variable From { get; }

    internal Variable To { get; }

    internal long Offset { get; }

    /// <summary>Requires the difference to be at most the constant.</summary>
    public static Constraint operator <=(Difference left, long right) => left.Between(null, right);

    /// <summary>Requires the difference to be at least the constant.</summary>
    public static Constraint operator >=(Difference left, long right) => left.Between(right, null);

    /// <summary>Requires the difference to be at least the constant.</summary>
    public static Constraint operator <=(long left, Difference right) => right >= left;

    /// <summary>Requires the difference to be at most the constant.</summary>
    public static Constraint operator >=(long left, Difference right) => right <= left;

    /// <summary>Requires the difference to equal the constant.</summary>
    public static Constraint operator ==(Difference left, long right) => left.Between(right, right);

    /// <summary>Cannot be used: the language asks for it beside <c>==</c>.</summary>
    [Obsolete(Term.NotEqualIsAClause, error: true)]
    public static Constraint operator !=(Difference left, long right) => default;

    /// <summary>Requires <c>min &lt;= this &lt;= max</c>. A null end is no bound.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An end lies beyond <see cref="Limits.MaxConstant"/>.</exception>
    public Constraint Between(long? min, long? max)
    {
        long low = min is long least ? Ticks.Constant((Int128)least - Offset) : Ticks.NoMin;
        long high = max is long most ? Ticks.Constant((Int128)most - Offset) : Ticks.NoMax;
        return new(From, To, low, high);
    }

    /// <inheritdoc/>
    public bool Equals(Difference other) => From == other.From && To == other.To && Offset == other.Offset;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Difference other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(From, To, Offset);
}
