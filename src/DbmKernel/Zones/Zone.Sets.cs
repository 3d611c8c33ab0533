using System.Runtime.CompilerServices;
using DbmKernel.Zones;

namespace DbmKernel;

// Two zones, and points. Both must have as many clocks.
public sealed partial class Zone
{
    /// <summary>Whether it has every point of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Includes(Zone other)
    {
        RequireClocks(other, Clocks);
        return IsWide || other.IsWide ? IncludesOnWideLanes(other) : Narrow.Includes(other.Narrow);
    }

    /// <summary>Tells which of the two includes the other.</summary>
    public ZoneRelation RelationTo(Zone other)
    {
        RequireClocks(other, Clocks);
        ZoneRelation superset = Includes(other) ? ZoneRelation.Superset : ZoneRelation.Different;
        return other.Includes(this) ? superset + (int)ZoneRelation.Subset : superset;
    }

    /// <summary>Becomes the least zone that includes both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void HullWith(Zone other)
    {
        RequireClocks(other, Clocks);
        if (IsWide || other.IsWide)
        {
            HullOnWideLanes(other);
        }
        else
        {
            Narrow.TakeGreater(other.Narrow);
        }

        _size = Math.Max(_size, other._size);
    }

    /// <summary>Keeps the points that another has too. False if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryIntersectWith(Zone other)
    {
        RequireClocks(other, Clocks);
        if (Includes(other))
        {
            other.CopyTo(this);
            return true;
        }

        if (other.Includes(this))
        {
            return true;
        }

        return IsWide || other.IsWide ? TryIntersectOnWideLanes(other) : TryIntersectOnNarrowLanes(other);
    }

    /// <summary>Whether a point is inside.</summary>
    /// <param name="point">The numerators, by clock. Entry 0 is not used.</param>
    /// <param name="denominator">What each is divided by.</param>
    public bool Contains(ReadOnlySpan<long> point, long denominator = 1)
    {
        RequireEntries(point.Length, nameof(point));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(denominator);
        for (int left = 0; left <= Clocks; left++)
        {
            for (int right = 0; right <= Clocks; right++)
            {
                Int128 difference = (Int128)(left == 0 ? 0 : point[left]) - (right == 0 ? 0 : point[right]);
                if (CodeOf(left, right) is not Codes.Infinity and int code && difference > Scaled(code, denominator))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Writes the numerators of a point that is inside, by clock.</summary>
    /// <returns>
    /// Their denominator. It is 1, and the point the least such, if the zone has a point in whole numbers.
    /// </returns>
    public long FindPoint(Span<long> point)
    {
        RequireEntries(point.Length, nameof(point));
        if (TryFindPoint(point, 1))
        {
            return 1;
        }

        // A cycle with any slack has a whole unit of it, and at most this many strict bounds to share that.
        TryFindPoint(point, Clocks + 1);
        return Clocks + 1;
    }

    /// <summary>Whether it has the same clocks and the same points.</summary>
    public bool Equals(Zone? other) => other?.Clocks == Clocks && RelationTo(other) == ZoneRelation.Equal;

    /// <inheritdoc cref="Equals(Zone?)"/>
    public override bool Equals(object? obj) => Equals(obj as Zone);

    /// <summary>A hash of its present points, for this process alone. It changes when the zone does.</summary>
    public override int GetHashCode() => IsWide ? Wide.Hash() : Narrow.Hash();

    /// <summary>The largest whole number that a bound allows, in units of one over a denominator.</summary>
    private static Int128 Scaled(int code, long denominator) => ((Int128)(code >> 1) * denominator) - (~code & 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool IncludesOnWideLanes(Zone other) => AsWide().Includes(other.AsWide());

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void HullOnWideLanes(Zone other)
    {
        Widen();
        Wide.TakeGreater(other.AsWide());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryIntersectOnNarrowLanes(Zone other)
    {
        var backup = new FlatMatrix<short>(ref Spare(ref _backup), Length);
        Narrow.CopyTo(backup);
        Narrow.TakeLesser(other.Narrow);
        Closing closing = _kernel.Close(ref Lanes, Clocks);
        if (closing == Closing.Closed)
        {
            EndRiskyChange();
            return true;
        }

        backup.CopyTo(Narrow);
        return closing == Closing.OutOfRange && TryIntersectOnWideLanes(other);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryIntersectOnWideLanes(Zone other)
    {
        BackUpOnWideLanes();
        Wide.TakeLesser(other.AsWide());
        Closing closing = _kernel.Close(ref Lanes, Clocks);
        if (closing == Closing.Empty)
        {
            Restore();
            return false;
        }

        EndRiskyChange(closing);
        return true;
    }

    /// <summary>Bellman-Ford, upwards from 0.</summary>
    private bool TryFindPoint(Span<long> point, long denominator)
    {
        point.Clear();
        bool hasMoved = true;
        for (int round = 0; hasMoved && round <= Clocks + 1 && point[0] == 0; round++)
        {
            hasMoved = false;
            for (int left = 0; left <= Clocks; left++)
            {
                for (int right = 0; right <= Clocks; right++)
                {
                    int code = CodeOf(left, right);
                    long least = code == Codes.Infinity ? 0 : point[left] - (long)Scaled(code, denominator);
                    hasMoved |= least > point[right];
                    point[right] = Math.Max(point[right], least);
                }
            }
        }

        return !hasMoved && point[0] == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireEntries(int count, string name)
    {
        if (count != Clocks + 1)
        {
            throw WrongEntries(name);
        }
    }

    private ArgumentException WrongEntries(string name) =>
        new($"There must be {Clocks + 1} entries: one for each clock, after an unused one for clock 0.", name);
}
