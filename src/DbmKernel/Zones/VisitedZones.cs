using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Zones;

namespace DbmKernel;

/// <summary>
/// The zones that a search has seen in one location, packed for the question "does one of them cover this?". It keeps
/// copies, of which none includes another, and belongs to one thread at a time.
/// </summary>
/// <param name="clocks">The number of clocks.</param>
public sealed class VisitedZones(int clocks)
{
    private readonly int _clocks = Zone.RequireCount(clocks);
    private PackedZones _zones = new();
    private bool _isWide;

    /// <summary>How many zones it holds.</summary>
    public int Count => _zones.Count;

    /// <summary>Whether one of its zones includes another zone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Covers(Zone zone) => NeedsWideLanes(zone) ? Covers(zone.AsWide()) : Covers(zone.Narrow);

    /// <summary>
    /// The same under aLU: see <see cref="Zone.Includes(Zone, ReadOnlySpan{int}, ReadOnlySpan{int})"/>.
    /// </summary>
    public bool Covers(Zone zone, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        bool isWide = NeedsWideLanes(zone);
        zone.RequireLimits(lower, upper);
        return isWide
            ? _zones.Covers<int>(ZoneKernel.Wide, ref zone.LanesAs(isWide), zone.Length, lower, upper)
            : _zones.Covers<short>(ZoneKernel.NarrowFor(_clocks), ref zone.LanesAs(isWide), zone.Length, lower, upper);
    }

    /// <summary>Adds a zone in place of all that it includes. False, with no change, if it is covered.</summary>
    public bool TryAdd(Zone zone) => NeedsWideLanes(zone) ? _zones.TryAdd(zone.AsWide()) : _zones.TryAdd(zone.Narrow);

    /// <summary>Forgets all zones, and keeps the memory.</summary>
    public void Clear() => _zones.Clear();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Covers<T>(FlatMatrix<T> zone)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> => _zones.Covers(zone, zone.Signature());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NeedsWideLanes([NotNull] Zone? zone)
    {
        Zone.RequireClocks(zone, _clocks);
        if (zone.IsWide && !_isWide)
        {
            (_zones, _isWide) = (_zones.Widened(zone.Length), true);
        }

        return _isWide;
    }
}
