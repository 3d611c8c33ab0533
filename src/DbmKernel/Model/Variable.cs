using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace DbmKernel;

/// <summary>
/// An unknown whole number of ticks, such as the time of an event. Combine variables with operators to write
/// constraints.
/// </summary>
[SuppressMessage("Usage", "CA2225", Justification = Term.OperatorsAreTheNotation)]
public readonly struct Variable : IEquatable<Variable>
{
    /// <summary>The bit of a stamp that marks a stand-in. No counter gets this far.</summary>
    internal const long StandInMark = 1L << 62;

    private readonly string? _name;

    internal Variable(string name, int vertex, int boundsRow, long stamp)
    {
        _name = name;
        Vertex = vertex;
        BoundsRow = boundsRow;
        Stamp = stamp;
    }

    /// <summary>The fixed point 0, which belongs to every system. A bound is a difference from it.</summary>
    public static Variable Origin => new("origin", 0, -1, -1);

    /// <summary>The label given at creation. It need not be unique.</summary>
    public string Name => _name ?? "";

    /// <summary>The variable's place, from 0, in its system and in every span of values. The origin has -1.</summary>
    public int Index => Vertex - 1;

    /// <summary>The id under which the bounds given at creation appear in conflicts, and can be changed.</summary>
    public ConstraintId Bounds => Vertex == 0 ? default : new ConstraintId(BoundsRow, Stamp);

    /// <summary>
    /// True for the fixed variables with which <see cref="Network.ToSystem"/> fills the places of those that have left,
    /// and of the present time. Nothing waits for one, or stays near it.
    /// </summary>
    public bool IsStandIn => Stamp >= StandInMark;

    internal int Vertex { get; }

    internal int BoundsRow { get; }

    internal long Stamp { get; }

    /// <summary>True for the default, which marks the place of a variable that has left a network.</summary>
    internal bool IsGap => Stamp == 0;

    /// <summary>True for the variable in which a network keeps its present time.</summary>
    internal bool IsNow => Stamp < -1;

    internal bool IsCallers => !IsGap && !IsNow && !IsStandIn;

    /// <summary>The variable, later by a constant.</summary>
    public static Term operator +(Variable left, long right) => (Term)left + right;

    /// <summary>The variable, earlier by a constant.</summary>
    public static Term operator -(Variable left, long right) => (Term)left - right;

    /// <summary>The difference of two variables.</summary>
    public static Difference operator -(Variable left, Variable right) => new(right, left, 0);

    /// <summary>The sum of two variables, for an <see cref="OctagonSystem"/>.</summary>
    public static Sum operator +(Variable left, Variable right) => new(left, 1, right, 1);

    /// <summary>The negated variable, for an <see cref="OctagonSystem"/>.</summary>
    public static Sum operator -(Variable variable) => new(variable, -1, Origin, 0);

    /// <summary>Twice the variable or its negation, for an <see cref="OctagonSystem"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The factor is not 2 or -2.</exception>
    public static Sum operator *(int factor, Variable variable)
    {
        if (factor is not (2 or -2))
        {
            throw new ArgumentOutOfRangeException(nameof(factor), factor, "Only the factors 2 and -2 can be solved.");
        }

        return new(variable, factor / 2, variable, factor / 2);
    }

    /// <summary>Requires the left side to be at most the right.</summary>
    public static Constraint operator <=(Variable left, Term right) => (Term)left <= right;

    /// <summary>Requires the left side to be at least the right.</summary>
    public static Constraint operator >=(Variable left, Term right) => (Term)left >= right;

    /// <summary>Requires the variable to be at least the constant.</summary>
    public static Constraint operator <=(long left, Variable right) => right >= left;

    /// <summary>Requires the variable to be at most the constant.</summary>
    public static Constraint operator >=(long left, Variable right) => right <= left;

    /// <summary>Requires the variable to equal the constant.</summary>
    public static Constraint operator ==(Variable left, long right) => left.Between(right, right);

    /// <summary>Cannot be used: the language asks for it beside <c>==</c>.</summary>
    [Obsolete(Term.NotEqualIsAClause, error: true)]
    public static Constraint operator !=(Variable left, long right) => default;

    /// <summary>
    /// Tells whether two handles name one variable. To require equal values, write <c>a - b == 0</c>.
    /// </summary>
    public static bool operator ==(Variable left, Variable right) => left.Equals(right);

    /// <summary>Tells whether two handles name different variables.</summary>
    public static bool operator !=(Variable left, Variable right) => !left.Equals(right);

    /// <summary>Requires <c>min &lt;= this &lt;= max</c>. A null end is no bound.</summary>
    public Constraint Between(long? min, long? max) => (this - Origin).Between(min, max);

    /// <inheritdoc/>
    public bool Equals(Variable other) => Stamp == other.Stamp;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Variable other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Vertex;

    /// <summary>Gives the name.</summary>
    public override string ToString() => Name;

    /// <summary>The vertex, once it is checked that this handle stands there among the first few variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int VertexAmong(Variable[] variables, int vertexCount)
    {
        if (Vertex >= vertexCount || variables[Vertex].Stamp != Stamp)
        {
            ThrowForeign(this);
        }

        return Vertex;
    }

    [DoesNotReturn]
    private static void ThrowForeign(Variable variable) =>
        throw new ArgumentException(
            $"The variable '{variable.Name}' belongs to another system, was added after this one was solved, "
                + "or was retired, dropped or rolled back.",
            nameof(variable)
        );
}
