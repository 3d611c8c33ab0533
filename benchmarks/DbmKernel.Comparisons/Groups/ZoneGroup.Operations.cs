namespace DbmKernel.Comparisons.Groups;

// Each operation is a type, so that it gets a loop of its own, and no call through a delegate is timed.
internal sealed partial class ZoneGroup
{
    private interface IOperation
    {
        static abstract bool On(ZoneGroup group, int index, Zone zone);
    }

    private readonly struct Copy : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            group._zones[index].CopyTo(zone);
            return false;
        }
    }

    private readonly struct Delay : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            zone.Delay();
            return false;
        }
    }

    private readonly struct Past : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            zone.Past();
            return false;
        }
    }

    private readonly struct Reset : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            zone.Reset(group._clock);
            return false;
        }
    }

    private readonly struct Free : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            zone.Free(group._clock);
            return false;
        }
    }

    private readonly struct Constrain : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            group._zones[index].CopyTo(zone);
            return zone.TryConstrain(group._clock, 0, group._bounds[index]);
        }
    }

    private readonly struct Extrapolate : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            group._zones[index].CopyTo(zone);
            zone.Extrapolate(group._lower, group._upper);
            return false;
        }
    }

    private readonly struct Includes : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone) => zone.Includes(group._inner[index]);
    }

    private readonly struct Alu : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone) =>
            zone.Includes(group._inner[index], group._lower, group._upper);
    }

    private readonly struct Hull : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            zone.HullWith(group._overlapping[index]);
            return false;
        }
    }

    private readonly struct Intersect : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone)
        {
            group._zones[index].CopyTo(zone);
            return zone.TryIntersectWith(group._overlapping[index]);
        }
    }

    private readonly struct Covers : IOperation
    {
        public static bool On(ZoneGroup group, int index, Zone zone) => group._visited.Covers(zone);
    }
}
