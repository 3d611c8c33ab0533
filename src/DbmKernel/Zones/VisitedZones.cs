using System.Diagnostics.CodeAnalysis;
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
    private PackedZones<short> _narrow = new(clocks);
    private PackedZones<int> _wide;
    private bool _isWide;

    /// <summary>How many zones it holds.</summary>
    public int Count => _isWide ? _wide.Count : _narrow.Count;

    /// <summary>Whether one of its zones includes another zone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Covers(Zone zone) =>
        NeedsWideLanes(zone) ? _wide.Covers(zone.AsWide()) : _narrow.Covers(zone.Matrix<short>());

    /// <summary>
    /// The same under aLU: see <see cref="Zone.Includes(Zone, ReadOnlySpan{int}, ReadOnlySpan{int})"/>.
    /// </summary>
    public bool Covers(Zone zone, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        bool isWide = NeedsWideLanes(zone);
        zone.RequireLimits(lower, upper);
        return isWide ? _wide.Covers(zone.AsWide(), lower, upper) : _narrow.Covers(zone.Matrix<short>(), lower, upper);
    }

    /// <summary>Adds a zone in place of all that it includes. False, with no change, if it is covered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(Zone zone)
    {
        ArgumentNullException.ThrowIfNull(zone);
        if (Covers(zone))
        {
            return false;
        }

        if (_isWide)
        {
            _wide.Add(zone.AsWide());
        }
        else
        {
            _narrow.Add(zone.Matrix<short>());
        }

        return true;
    }

    /// <summary>Forgets all zones, and keeps the memory.</summary>
    public void Clear()
    {
        _narrow.Clear();
        _wide.Clear();
    }

    private bool NeedsWideLanes([NotNull] Zone? zone)
    {
        Zone.RequireClocks(zone, _clocks);
        if (zone.IsWide && !_isWide)
        {
            Widen();
        }

        return _isWide;
    }

    private void Widen()
    {
        int[] lanes = new int[ClockMatrix<int>.LengthFor(_clocks)];
        var spare = new ClockMatrix<int>(ref lanes[0], _clocks);
        _wide = new PackedZones<int>(_clocks);
        for (int index = 0; index < _narrow.Count; index++)
        {
            _narrow[index].WidenInto(spare);
            _wide.Add(spare);
        }

        (_narrow, _isWide) = (default, true);
    }
}
