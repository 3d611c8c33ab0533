using DbmKernel.Graph;
using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Planning;

/// <summary>Turns usages into bookings.</summary>
internal static class Bookings
{
    /// <summary>
    /// Those that have a time and are in the mode chosen, in order of time. Both are given by vertex.
    /// </summary>
    public static Booking[] Of(
        ConstraintTable table,
        ResourceTable? resource,
        ReadOnlySpan<Usage> usages,
        Func<int, long?> valueOf,
        Func<int, int> modeOf
    )
    {
        List<(Usage Usage, long Start)> placed = [];
        foreach (Usage usage in usages)
        {
            if (
                modeOf(usage.Vertex) == usage.Mode
                && resource?.IsHeldBy(usage) != false
                && valueOf(usage.Vertex) + usage.Offset is long start
            )
            {
                placed.Add((usage, start));
            }
        }

        placed.Sort(
            (one, other) =>
                (one.Start, one.Usage.Duration, one.Usage.Row).CompareTo(
                    (other.Start, other.Usage.Duration, other.Usage.Row)
                )
        );
        return
        [
            .. placed.Select(
                (entry, place) =>
                    new Booking(
                        table.View[entry.Usage.Vertex],
                        entry.Start,
                        entry.Start + entry.Usage.Duration,
                        (int)entry.Usage.Amount
                    )
                    {
                        Setup = place == 0 ? 0 : table.SetupBetween(resource, placed[place - 1].Usage, entry.Usage),
                    }
            ),
        ];
    }

    /// <summary>The queue of each machine that a table's either/or constraints amount to.</summary>
    public static Booking[][] OnImpliedMachines(ConstraintTable table, long[] values)
    {
        long[] plain = [0, .. ExtremeSolution.Of(table.View, latest: false).Values];
        var shop = new Shop(table, plain, new Budget(0, null, null, CancellationToken.None));
        return
        [
            .. shop
                .Resources.Where(machine => machine.Stated is null)
                .Select(machine => Of(table, null, machine.Tasks, vertex => values[vertex], _ => 0)),
        ];
    }
}
