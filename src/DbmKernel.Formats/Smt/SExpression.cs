using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

internal enum SExpressionKind
{
    List,
    Symbol,

    /// <summary>A word that starts with a digit. The same text between bars is a symbol.</summary>
    Numeral,
    Text,
}

/// <summary>A list or an atom of SMT-LIB text. An atom's text is without its quotes or bars.</summary>
internal readonly record struct SExpression(TextRange Place, SExpressionKind Kind, string? Atom, SExpression[]? Items)
{
    public int Offset => Place.Start;

    public string? Symbol => Kind == SExpressionKind.Symbol ? Atom : null;

    /// <summary>The symbol with which a list starts.</summary>
    public string? Head => Items is [var first, ..] ? first.Symbol : null;

    /// <summary>What to call it in a message: an atom, or a list's operator.</summary>
    public string Label => Quoting.Excerpt(Atom ?? Head ?? "(");
}
