using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Documents;

/// <summary>Fills a problem from a format that lists its points, and then the edges between them.</summary>
/// <param name="builder">The problem.</param>
/// <param name="origin">The name of the point that is fixed at 0.</param>
internal sealed class GraphBuilder(ProblemBuilder builder, string origin)
{
    public void AddPoint(Placed<string> name)
    {
        if (name.Value.Length == 0 || builder.HasVariable(name.Value))
        {
            throw builder.Source.Error(name.Offset, $"the name {Quoting.Excerpt(name.Value)} is empty or used twice");
        }

        long? fixedAt = name.Value == origin ? 0 : null;
        builder.AddVariable(name.Value, fixedAt, fixedAt, name.Offset);
    }

    /// <summary>Bounds one point less another. A null bound is none.</summary>
    public void AddEdge(
        Placed<string> from,
        Placed<string> to,
        Number? min,
        Number? max,
        int offset,
        bool isUncertain = false
    )
    {
        long TicksOf(Number number) =>
            builder.Ruler.TicksUpTo(builder.Ruler.Units(number, offset), isStrict: false, offset);

        var row = new Row(
            VertexOf(from),
            VertexOf(to),
            min is Number low ? TicksOf(low) : Ticks.NoMin,
            max is Number high ? TicksOf(high) : Ticks.NoMax
        );
        if (isUncertain)
        {
            builder.AddUncertain(row, new TextRange(offset, 0));
        }
        else
        {
            builder.Add(row, new TextRange(offset, 0));
        }
    }

    /// <summary>
    /// Puts every point at or after the origin, if there is one. Each such row stands where its point does.
    /// </summary>
    public void StartAllAtOrigin()
    {
        if (!builder.Document.VertexOfName.TryGetValue(origin, out int first))
        {
            return;
        }

        foreach (Variable point in builder.Table.View.Variables.Where(point => point.Vertex != first))
        {
            builder.Add(new Row(first, point.Vertex, 0, Ticks.NoMax), builder.Document.Places[point.BoundsRow]);
        }
    }

    private int VertexOf(Placed<string> name)
    {
        if (!builder.Document.VertexOfName.TryGetValue(name.Value, out int vertex))
        {
            throw builder.Source.Error(
                name.Offset,
                $"{Quoting.Excerpt(name.Value)} is not among the points that the file lists"
            );
        }

        return vertex;
    }
}
