using DbmKernel.Storage;

namespace DbmKernel.Shops;

/// <summary>A resource that the system states, or a machine that its separations amount to.</summary>
/// <param name="Tasks">Those of a machine that was found are on nodes, and have no row.</param>
internal sealed record ShopResource(Usage[] Tasks)
{
    public ResourceTable? Stated { get; init; }

    public bool IsMachine => Stated?.IsUnary != false;

    /// <summary>
    /// For set-ups between neighbours, once they are asked for: the shortest way from each task to each other.
    /// </summary>
    public long[]? LeastGaps { get; set; }

    /// <summary>For a machine that was found: the separation of each task from each one listed before it.</summary>
    public int[][] Pairs { get; init; } = [];

    /// <summary>
    /// Whether its separations ask for more than that no tasks overlap, as where a gap depends on who follows.
    /// </summary>
    public bool HasSetups { get; init; }

    public int SeparationOf(int one, int other) => Pairs[Math.Max(one, other)][Math.Min(one, other)];
}
