using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Search;

/// <summary>The part of a shop that one search looks at, and how.</summary>
internal sealed record Subproblem
{
    /// <summary>The vertex that bounds are measured from. With a goal or a capacity it is the origin.</summary>
    public int Anchor { get; init; }

    /// <summary>
    /// Rows that narrow the search: some best solution satisfies them, or they define a neighbourhood.
    /// </summary>
    public List<Row> ExtraRows { get; init; } = [];

    /// <summary>Whether a refutation must name its rows.</summary>
    public bool NamesRows { get; init; }

    /// <summary>For a neighbourhood: the solution that it surrounds.</summary>
    public Candidate? Centre { get; init; }

    /// <summary>With a centre, by vertex: whether it is free. The others keep their modes, and their order.</summary>
    public bool[]? IsFree { get; init; }

    public bool Keeps(int vertex) => IsFree?[vertex] == false;

    /// <summary>A file may have its own variable for time zero, and never name the origin.</summary>
    public static Subproblem AsWritten(Shop shop, Goal goal)
    {
        int[] degrees = DegreesOf(shop);
        bool needsOrigin = !goal.IsAnyOrder || degrees[0] > 0 || !shop.Table.IsDisjunctive;
        return new Subproblem { Anchor = needsOrigin ? 0 : Busiest(degrees), NamesRows = true };
    }

    /// <summary>Bounds from the origin say little where the limits are on the time since some start.</summary>
    public static Subproblem FromBusiest(Shop shop, List<Row> extraRows) =>
        new()
        {
            Anchor = Busiest(DegreesOf(shop)),
            ExtraRows = extraRows,
            NamesRows = true,
        };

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
