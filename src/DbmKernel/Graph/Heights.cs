using System.Runtime.CompilerServices;

namespace DbmKernel.Graph;

/// <summary>
/// What the quick searches raise: the values for the earliest solution, and their negations for the latest.
/// </summary>
internal static class Heights
{
    /// <summary>Marks a vertex on which nothing has put a lower bound yet. No lag is ever added to it.</summary>
    public const long Unreached = -(1L << 62);

    /// <summary>A search gives up beyond this magnitude, within which no sum or difference can wrap.</summary>
    public const long Limit = 1L << 60;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsWithinLimit(long height) => (ulong)(height + Limit) <= 2 * Limit;
}
