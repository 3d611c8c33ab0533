using DbmKernel.Zones;

namespace DbmKernel;

/// <summary>
/// A set of points that need not be convex, as zones of which none includes another. It is also called a federation.
/// </summary>
/// <remarks>It keeps copies of what it is given. A call that throws changes nothing.</remarks>
/// <param name="clocks">The number of clocks. The union starts empty.</param>
public sealed class ZoneUnion(int clocks)
{
    /// <summary>No zone in it is ever changed, so unions may share them.</summary>
    private List<Zone> _zones = [];

    /// <summary>The number of clocks.</summary>
    public int Clocks { get; } = Zone.RequireCount(clocks);

    /// <summary>Whether it has no point.</summary>
    public bool IsEmpty => _zones.Count == 0;

    /// <summary>Copies of its zones, which may overlap.</summary>
    public IReadOnlyList<Zone> ToZones() => _zones.ConvertAll(zone => zone.Copy());

    /// <summary>A new union with the same points.</summary>
    public ZoneUnion Copy() => new(Clocks) { _zones = [.. _zones] };

    /// <summary>Adds the points of a zone.</summary>
    public void Add(Zone zone)
    {
        Zone.RequireClocks(zone, Clocks);
        AddTo(_zones, zone.Copy());
    }

    /// <summary>Adds the points of another union.</summary>
    public void Add(ZoneUnion other) => Array.ForEach(ZonesOf(other), zone => AddTo(_zones, zone));

    /// <summary>Takes out the points of a zone.</summary>
    public void Subtract(Zone zone)
    {
        Zone.RequireClocks(zone, Clocks);
        _zones = Without(_zones, zone);
    }

    /// <summary>Takes out the points of another union.</summary>
    public void Subtract(ZoneUnion other) => _zones = ZonesOf(other).Aggregate(_zones, Without);

    /// <summary>Keeps only the points of a zone.</summary>
    public void IntersectWith(Zone zone)
    {
        Zone.RequireClocks(zone, Clocks);
        List<Zone> kept = [];
        foreach (Zone part in ToZones().Where(part => part.TryIntersectWith(zone)))
        {
            AddTo(kept, part);
        }

        _zones = kept;
    }

    /// <summary>Whether it has every point of a zone, even if no single one of its own has.</summary>
    public bool Includes(Zone zone)
    {
        Zone.RequireClocks(zone, Clocks);
        return _zones.Exists(own => own.Includes(zone)) || _zones.Aggregate((List<Zone>)[zone], Without).Count == 0;
    }

    /// <summary>Whether it has every point of another union.</summary>
    public bool Includes(ZoneUnion other) => Array.TrueForAll(ZonesOf(other), Includes);

    /// <inheritdoc cref="Zone.Contains"/>
    public bool Contains(ReadOnlySpan<long> point, long denominator = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, Clocks + 1);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(denominator);
        foreach (Zone zone in _zones)
        {
            if (zone.Contains(point, denominator))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes its zones, with <c>or</c> between them.</summary>
    public override string ToString() => IsEmpty ? "false" : string.Join(" or ", _zones.Select(zone => $"({zone})"));

    private static void AddTo(List<Zone> zones, Zone zone)
    {
        if (!zones.Exists(own => own.Includes(zone)))
        {
            zones.RemoveAll(zone.Includes);
            zones.Add(zone);
        }
    }

    /// <summary>Cuts off what breaks each constraint of the hole in turn, so that the pieces do not overlap.</summary>
    private static List<Zone> Without(List<Zone> zones, Zone hole)
    {
        (int Left, int Right)[] walls = [.. MinimalForm.PairsOf(hole)];
        List<Zone> pieces = [];
        foreach (Zone zone in zones)
        {
            if (!zone.Copy().TryIntersectWith(hole))
            {
                AddTo(pieces, zone);
                continue;
            }

            Zone rest = zone.Copy();
            foreach ((int left, int right) in walls)
            {
                Zone outside = rest.Copy();
                if (outside.TryConstrain(right, left, new ClockBound(Codes.Negate(hole.CodeOf(left, right)))))
                {
                    AddTo(pieces, outside);
                    rest.TryConstrain(left, right, hole.BoundOf(left, right));
                }
            }
        }

        return pieces;
    }

    private Zone[] ZonesOf(ZoneUnion other)
    {
        ArgumentNullException.ThrowIfNull(other);
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Clocks, Clocks);
        return [.. other._zones];
    }
}
