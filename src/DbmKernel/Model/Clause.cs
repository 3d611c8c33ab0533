using System.Diagnostics.CodeAnalysis;
using DbmKernel.Model;

namespace DbmKernel;

/// <summary>Alternatives of which at least one must hold, as in <c>a + 3 &lt;= b | b + 3 &lt;= a</c>.</summary>
public sealed class Clause
{
    /// <summary>Makes a clause of two or more alternatives.</summary>
    public Clause(params IEnumerable<Constraint> alternatives)
    {
        ArgumentNullException.ThrowIfNull(alternatives);
        Alternatives = [.. alternatives];
        if (Alternatives.Count < 2)
        {
            throw new ArgumentException("A clause needs at least two alternatives.", nameof(alternatives));
        }
    }

    /// <summary>The alternatives, in the order written.</summary>
    public IReadOnlyList<Constraint> Alternatives { get; }

    /// <summary>The first among those of the alternatives.</summary>
    internal Note Note => Alternatives.Select(alternative => alternative.Note).FirstOrDefault(note => !note.IsEmpty);

    /// <summary>The clause with one more alternative.</summary>
    [SuppressMessage("Usage", "CA2225", Justification = "The constructor is the named form.")]
    public static Clause operator |(Clause left, Constraint right)
    {
        ArgumentNullException.ThrowIfNull(left);
        return new([.. left.Alternatives, right]);
    }

    /// <summary>Writes the alternatives, joined by "or".</summary>
    public override string ToString() => string.Join(" or ", Alternatives);
}
