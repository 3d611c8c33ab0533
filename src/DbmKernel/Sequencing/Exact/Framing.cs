using DbmKernel.Graph;
using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Sequencing.Exact;

/// <summary>How a shop is put to the complete search.</summary>
/// <param name="Objective">The vertex to minimise, if any.</param>
/// <param name="Anchor">The vertex that bounds are measured from. With an objective it is the origin.</param>
/// <param name="ExtraRows">Rows that some best solution satisfies, if there is any solution.</param>
internal sealed record Framing(int? Objective, int Anchor, List<Row> ExtraRows)
{
    /// <summary>A file may have its own variable for time zero, and never name the origin.</summary>
    public static Framing AsWritten(Shop shop, int? objective)
    {
        int[] degrees = DegreesOf(shop);
        return new Framing(objective, objective is not null || degrees[0] > 0 ? 0 : Busiest(degrees), []);
    }

    /// <summary>Bounds from the origin say little where the limits are on the time since some start.</summary>
    public static Framing FromBusiest(Shop shop, List<Row> extraRows) => new(null, Busiest(DegreesOf(shop)), extraRows);

    /// <summary>A solution of the plain rows and the extra ones, by vertex, or null if there is none.</summary>
    public long[]? PlainSolution(Shop shop, Budget budget)
    {
        if (ExtraRows.Count == 0)
        {
            return shop.PlainSolution;
        }

        long[] values = new long[shop.VertexCount];
        Row[] rows = [.. shop.Table.View.Rows, .. ExtraRows];
        return ExtremeSolution.Find(rows, values, latest: false, budget.Cancellation) is null ? values : null;
    }

    private static int Busiest(int[] degrees) => Array.IndexOf(degrees, degrees.Max());

    private static int[] DegreesOf(Shop shop)
    {
        int[] degrees = new int[shop.VertexCount];
        foreach (Row row in shop.Table.View.Rows)
        {
            int arcs = Switches.IsSetting(row) ? 0 : (row.HasMin ? 1 : 0) + (row.HasMax ? 1 : 0);
            degrees[row.From] += arcs;
            degrees[row.To] += arcs;
        }

        return degrees;
    }
}
