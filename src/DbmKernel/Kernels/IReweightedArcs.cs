using System.Numerics;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>Arcs whose lengths are their slacks under some solution, and so never negative.</summary>
internal interface IReweightedArcs
{
    /// <summary>What one count of a lane is worth: a common divisor of all the lengths.</summary>
    ulong Unit { get; }

    /// <summary>No arc is longer than this many units.</summary>
    ulong Longest { get; }

    /// <summary>
    /// Writes every lane of the layout, with the cap where there is no arc. All arcs are known to lie below the cap.
    /// </summary>
    void Fill<T>(Span<T> lanes, LaneLayout layout)
        where T : unmanaged, IBinaryInteger<T>;
}
