using System.Runtime.InteropServices;
using DbmKernel.Storage;

namespace DbmKernel.Search;

/// <summary>
/// Gives alternatives their literals, so that equal ones share a literal and opposite ones a Boolean.
/// </summary>
internal sealed class Atoms
{
    private readonly Dictionary<Row, int> _uses = [];
    private readonly Dictionary<Row, Literal> _booleans = [];

    public void Count(in Row alternative) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_uses, KeyOf(alternative).Atom, out _)++;

    /// <summary>Whether an alternative, or its opposite, was counted more than once.</summary>
    public bool IsShared(in Row alternative) => _uses.GetValueOrDefault(KeyOf(alternative).Atom) > 1;

    /// <summary>The literal of an alternative. A new atom takes a new Boolean.</summary>
    public Literal LiteralOf(in Row alternative, Func<Literal> newBoolean)
    {
        (Row atom, bool isNegated) = KeyOf(alternative);
        if (!_booleans.TryGetValue(atom, out Literal literal))
        {
            _booleans.Add(atom, literal = newBoolean());
        }

        return isNegated ? !literal : literal;
    }

    /// <summary>On whole ticks, <c>to - from &gt;= c</c> is the opposite of <c>to - from &lt;= c - 1</c>.</summary>
    private static (Row Atom, bool IsNegated) KeyOf(in Row alternative)
    {
        Row row = alternative.From <= alternative.To ? alternative with { Stamp = 0 } : alternative.Reversed();
        return row is { HasMin: true, HasMax: false } ? (Row.Arc(row.From, row.To, row.Min - 1), true) : (row, false);
    }
}
