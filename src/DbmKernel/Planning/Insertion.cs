using DbmKernel.Local;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Planning;

/// <summary>Finds a new activity a place among the others.</summary>
internal static class Insertion
{
    /// <summary>
    /// The mode and the first gap, from a time on, in which it ends soonest. With no gap at all, that time.
    /// </summary>
    public static (Mode Mode, long Start) Earliest(
        Activity activity,
        long from,
        Func<int, long?> valueOf,
        Func<int, int> modeOf
    )
    {
        var budget = new Budget(0, null, null, CancellationToken.None);
        Profile ProfileOf(Resource resource)
        {
            var profile = new Profile(resource.Table.Capacity, budget);
            profile.Clear();
            foreach (
                Booking booking in Bookings
                    .Of(activity.Model.Table, resource.Table, resource.Table.Tasks, valueOf, modeOf)
                    .Where(booking => booking.End > Math.Max(booking.Start, from))
            )
            {
                profile.Take(booking.Start, booking.End, booking.Amount, 0);
            }

            return profile;
        }

        Dictionary<Resource, Profile> profiles = activity
            .Demands.Select(demand => demand.Resource)
            .Distinct()
            .ToDictionary(resource => resource, ProfileOf);
        long FirstGap(Mode mode)
        {
            long start = from;
            long tried = Ticks.NoMin;
            while (tried != start && start != Ticks.NoMax)
            {
                tried = start;
                start = mode.Demands.Aggregate(start, (time, demand) =>
                    profiles[demand.Resource]
                        .FirstFree(time, new Use(0, 0, mode.Duration, demand.Amount, null, 0))
                        .Start
                );
            }

            return start;
        }

        (Mode best, long gap) = activity
            .Modes.Select(mode => (Mode: mode, Start: FirstGap(mode)))
            .MinBy(place => (Int128)place.Start + place.Mode.Duration);
        return (best, gap == Ticks.NoMax ? from : gap);
    }
}
