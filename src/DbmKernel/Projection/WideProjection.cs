using DbmKernel.Graph;
using DbmKernel.Matrices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Projection;

/// <summary>
/// Projects a feasible system some of whose paths are too long for the kernels: from the distances between the kept
/// vertices, in 128 bits. It refuses only a tight bound that is too large and that no others imply.
/// </summary>
internal static class WideProjection
{
    public static SquareMatrix Of(SystemView view, int[] kept, CancellationToken cancellation)
    {
        using PooledGraph graph = PooledGraph.FromRows(view.Rows, view.VertexCount, reversed: false);
        using var order = new ComponentOrder(graph);
        var distances = new Int128[kept.Length][];
        var labels = new Int128[view.VertexCount];
        for (int from = 0; from < kept.Length; from++)
        {
            Array.Fill(labels, Int128.MaxValue);
            labels[kept[from]] = 0;
            BellmanFord.TryRelax<Int128>(graph, order, labels, out _, cancellation);
            distances[from] = Array.ConvertAll(kept, vertex => labels[vertex]);
        }

        SquareMatrix matrix = default;
        matrix.Reset(kept.Length, sizeof(long));
        for (int from = 0; from < kept.Length; from++)
        {
            for (int to = 0; to < kept.Length; to++)
            {
                bool isStated = NeedsStating(distances, from, to);
                matrix.Set(from, to, isStated ? Ticks.Within(distances[from][to], Limits.MaxConstant) : Ticks.NoMax);
            }
        }

        return matrix;
    }

    /// <summary>A large distance that is the sum of two smaller ones follows from them.</summary>
    private static bool NeedsStating(Int128[][] distances, int from, int to)
    {
        Int128 whole = distances[from][to];
        bool IsSmaller(Int128 part) => Int128.Abs(part) < Int128.Abs(whole);
        bool Splits(int via) =>
            IsSmaller(distances[from][via])
            && IsSmaller(distances[via][to])
            && distances[from][via] + distances[via][to] == whole;
        if (whole == Int128.MaxValue)
        {
            return false;
        }

        return Int128.Abs(whole) <= Limits.MaxConstant || !Enumerable.Range(0, distances.Length).Any(Splits);
    }
}
