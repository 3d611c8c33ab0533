using DbmKernel.Storage;

namespace DbmKernel.Sequencing.Shops;

/// <summary>A machine that the system states, or one that its separations amount to.</summary>
/// <param name="Tasks">Those of a machine that was found are on nodes, and have no row.</param>
internal sealed record Resource(MachineTask[] Tasks)
{
    public Machine? Stated { get; init; }

    /// <summary>For a machine that was found: the separation of each task from each one listed before it.</summary>
    public int[][] Pairs { get; init; } = [];

    /// <summary>
    /// Whether its separations ask for more than that no tasks overlap, as where a gap depends on who follows.
    /// </summary>
    public bool HasSetups { get; init; }

    public int SeparationOf(int one, int other) => Pairs[Math.Max(one, other)][Math.Min(one, other)];
}
