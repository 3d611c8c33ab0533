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

    private readonly Variable _variable;
    private readonly long _offset;

    private Term(Variable variable, long offset)
    {
        _variable = variable;
        _offset = offset;
    }

    /// <summary>The variable itself.</summary>
    public static implicit operator Term(Variable variable) => new(variable, 0);

    /// <summary>The constant alone.</summary>
    public static implicit operator Term(long constant) => new(Variable.Origin, constant);

    /// <summary>The term, later by a constant.</summary>
    public static Term operator +(Term left, long right) => new(left._variable, checked(left._offset + right));

    /// <summary>The term, earlier by a constant.</summary>
    public static Term operator -(Term left, long right) => new(left._variable, checked(left._offset - right));

    /// <summary>The difference of two terms.</summary>
    public static Difference operator -(Term left, Term right) =>
        new(right._variable, left._variable, checked(left._offset - right._offset));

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
    public bool Equals(Term other) => _variable == other._variable && _offset == other._offset;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Term other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(_variable, _offset);
}
