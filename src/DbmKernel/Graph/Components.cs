using DbmKernel.Storage;

namespace DbmKernel.Graph;

internal static class Components
{
    /// <summary>The components of <see cref="ComponentOrder"/> as arrays, the origin's first.</summary>
    public static List<int[]> Of(ReadOnlySpan<Row> rows, int vertexCount)
    {
        using var graph = PooledGraph.FromRows(rows, vertexCount, reversed: false);
        using var order = new ComponentOrder(graph);
        List<int[]> components = [];
        for (int position = 0; position < vertexCount; position = order.ComponentEnds[position])
        {
            components.Add([.. order.Vertices[position..order.ComponentEnds[position]]]);
        }

        return components;
    }
}
