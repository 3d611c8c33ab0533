using DbmKernel.Support;

namespace DbmKernel.Ordering;

/// <summary>A schedule for a search to start from. It need not fit.</summary>
/// <param name="Values">By vertex, with <see cref="Ticks.NoMin"/> where it has none.</param>
/// <param name="Modes">By vertex.</param>
internal sealed record Draft(long[] Values, int[] Modes)
{
    /// <summary>The same, with no value before the earliest that the plain constraints allow.</summary>
    public Draft FilledFrom(long[] earliest) =>
        new(
            [.. earliest.Select((value, vertex) => Math.Max(value, Values.ElementAtOrDefault(vertex)))],
            [.. earliest.Select((_, vertex) => Modes.ElementAtOrDefault(vertex))]
        );
}
