using DbmKernel.Shops;

namespace DbmKernel.Local;

/// <summary>A shop as local search sees it. Each optional activity has been put in or left out for good.</summary>
/// <param name="Shop">The shop.</param>
/// <param name="Precedences">Its lags and windows.</param>
/// <param name="Demands">What else each node asks for.</param>
/// <param name="Modes">By vertex: 0, or absent. Empty if no activity of the original shop has a choice.</param>
/// <param name="Target">The vertex to bring forward: the objective, or the makespan among the costs.</param>
internal sealed record ShopStructure(Shop Shop, Precedences Precedences, Demands Demands, int[] Modes, int? Target)
{
    /// <summary>Whether maximum lags tie any nodes, other than an activity's own start and end.</summary>
    public bool HasMaximumLags =>
        Precedences.Cycles.Exists(nodes =>
            nodes.Length > 1 && !(nodes.Length == 2 && Array.Exists(nodes, node => Demands.Ending[node] is not null))
        );

    /// <summary>Offers values that are by node.</summary>
    public Candidate? Offer(Incumbent incumbent, long[] values, int[] modes, Budget budget) =>
        incumbent.Offer(Shop.Groups.Spread(values), [.. modes], budget);

    /// <summary>A solution's modes, if it has the same activities as this. Otherwise null.</summary>
    public int[]? ModesOf(int[] modes) => modes.Select(mode => Math.Min(mode, 0)).SequenceEqual(Modes) ? modes : null;
}
