namespace DbmKernel.Formats.Smt;

/// <summary>A declared variable, a named term or a defined function.</summary>
/// <param name="offset">Where it comes into being. Nothing before can use it.</param>
internal sealed class SmtSymbol(int offset)
{
    public int Offset => offset;

    /// <summary>The vertex of a variable, or 0.</summary>
    public int Vertex { get; init; }

    public Amount.Sum AsAmount => field ??= Amount.Sum.OfVertex(Vertex);

    public bool IsBoolean { get; init; }

    public (string Name, bool IsBoolean)[] Parameters { get; init; } = [];

    public SExpression Body { get; init; }

    /// <summary>For a named term: a term whose evaluation comes upon it, and so gives it its value.</summary>
    public SExpression? Context { get; init; }

    /// <summary>The value for each list of arguments met so far, so that calls within calls do not multiply.</summary>
    public Dictionary<SmtValue[], SmtValue> Values =>
        field ??= new(EqualityComparer<SmtValue[]>.Create(AreEqual, HashOf));

    private static bool AreEqual(SmtValue[]? one, SmtValue[]? other) => one.AsSpan().SequenceEqual(other);

    private static int HashOf(SmtValue[] arguments) => arguments.Aggregate(0, HashCode.Combine);
}
