using System.Diagnostics.CodeAnalysis;

namespace DbmKernel;

/// <summary>
/// A variable plus a constant, or a constant alone: one side of a constraint such as <c>taxi + 10 &lt;= takeoff</c>.
/// </summary>
[SuppressMessage("Usage", "CA2225", Justification = OperatorsAreTheNotation)]
public readonly struct Term : IEquatable<Term>
{
    internal const string OperatorsAreTheNotation =
        "The operators are the notation; Between is the named way to write any constraint.";
    internal const string NotEqualIsAClause =
        "'Not equal' is a choice of two orders: use DisjunctiveSystem.AddSeparation(a, b, 1).";

    private Term(Variable variable, long offset)
    {
        Variable = variable;
        Offset = offset;
    }

    internal Variable Variable { get; }

    internal long Offset { get; }

    /// <summary>The variable itself.</summary>
    public static implicit operator Term(Variable variable) => new(variable, 0);

    /// <summary>The constant alone.</summary>
    public static implicit operator Term(long constant) => new(Variable.Origin, constant);

    /// <summary>The term, later by a constant.</summary>
    public static Term operator +(Term left, long right) => new(left.Variable, checked(left.Offset + right));

    /// <summary>The term, earlier by a constant.</summary>
    public static Term operator -(Term left, long right) => new(left.Variable, checked(left.Offset - right));

    /// <summary>The difference of two terms.</summary>
    public static Difference operator -(Term left, Term right) =>
        new(right.Variable, left.Variable, checked(left.Offset - right.Offset));

    /// <summary>Requires the left side to be at most the right.</summary>
    public static Constraint operator <=(Term left, Term right) => right - left >= 0;

    /// <summary>Requires the left side to be at least the right.</summary>
    public static Constraint operator >=(Term left, Term right) => left - right >= 0;

    /// <summary>Requires both sides to be equal.</summary>
    public static Constraint operator ==(Term left, Term right) => left - right == 0;

    /// <summary>Cannot be used: the language asks for it beside <c>==</c>.</summary>
    [Obsolete(NotEqualIsAClause, error: true)]
    public static Constraint operator !=(Term left, Term right) => default;

    /// <inheritdoc/>
    public bool Equals(Term other) => Variable == other.Variable && Offset == other.Offset;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Term other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Variable, Offset);
}
