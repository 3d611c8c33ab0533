using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Stnu;

/// <summary>
/// Reads either form of CSTNU Tool's networks. <c>Z</c> is the origin, and where there are uncertain durations, no
/// point comes before it.
/// </summary>
internal static class StnuReader
{
    public static void Read(ProblemBuilder builder)
    {
        var graph = new GraphBuilder(builder, origin: "Z");
        bool isXml = builder.Source.Text.AsSpan().TrimStart().StartsWith('<');
        int links = isXml
            ? new GraphMlReader(builder.Document, graph).Read()
            : new PlainStnuReader(builder.Document, graph).Read();
        builder.HasEndMark = builder.Table.VertexCount > 1;
        if (links > 0)
        {
            graph.StartAllAtOrigin();
        }
    }

    /// <summary>A number, or null for infinity.</summary>
    public static Number? WeightOf(Placed<string> text, SourceText source)
    {
        Literal literal = Literals.ReadAll(text.Value, source, text.Offset);
        if (
            literal.Kind != LiteralKind.Plain
            || literal.Noise == Noise.Clipped
            || (literal.IsInfinite && literal.Value.Units < 0)
        )
        {
            throw source.Error(text.Offset, $"expected a plain number, but found {Quoting.Excerpt(text.Value)}");
        }

        return literal.IsInfinite ? null : literal.Value;
    }
}
