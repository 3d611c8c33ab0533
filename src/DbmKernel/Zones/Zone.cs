using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using DbmKernel.Zones;

namespace DbmKernel;

/// <summary>
/// A convex set of values of clocks, as a closed matrix of strict and weak bounds (Bengtsson and Yi 2004). Clocks count
/// from 1 and are never negative, and clock 0 is the constant zero. A zone is never empty.
/// </summary>
/// <remarks>
/// An operation that would take a bound past ±2^28 on its way throws an <see cref="OverflowException"/>. A call that
/// throws or gives false changes nothing. Any number of threads may read a zone while none changes it.
/// </remarks>
public sealed partial class Zone : IEquatable<Zone>
{
    /// <summary>The most clocks that a zone can have.</summary>
    public const int MaxClocks = 1000;

    /// <summary>The number of clocks, without clock 0.</summary>
    public int Clocks { get; }

    /// <summary>The one point at which every clock is 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The count is negative, or past <see cref="MaxClocks"/>.
    /// </exception>
    public static Zone Zero(int clocks)
    {
        RequireCount(clocks);
        var zone = new Zone(clocks, ClockMatrix.LengthFor(clocks), ZoneKernel.NarrowFor(clocks));
        zone.Narrow.Lanes.Fill(short.MaxValue);
        zone.Matrix<short>().Clear();
        zone._size = Codes.Zero;
        return zone;
    }

    /// <summary>Every point at which no clock is negative.</summary>
    /// <inheritdoc cref="Zero" path="/exception"/>
    public static Zone Universal(int clocks)
    {
        Zone zone = Zero(clocks);
        for (int clock = 1; clock <= clocks; clock++)
        {
            zone.Free(clock);
        }

        return zone;
    }

    /// <summary>A new zone with the same points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Zone Copy()
    {
        var copy = new Zone(Clocks, Length, _kernel) { IsWide = IsWide };
        CopyTo(copy);
        return copy;
    }

    /// <summary>Gives its points to another zone of as many clocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(Zone target)
    {
        RequireClocks(target, Clocks);
        if (IsWide || target.IsWide)
        {
            CopyWithWidthTo(target);
            return;
        }

        target._size = _size;
        Narrow.CopyTo(target.Narrow);
    }

    /// <summary>The tightest bound on <c>x[left] - x[right]</c>.</summary>
    public ClockBound BoundOf(int left, int right) => new(CodeOf(RequireClock(left, 0), RequireClock(right, 0)));

    /// <summary>Keeps the points that meet a bound on <c>x[left] - x[right]</c>. False if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryConstrain(int left, int right, ClockBound bound)
    {
        RequireClock(left, 0);
        RequireClock(right, 0);

        // No clock is negative, so a path through clock 0 is as large in size as one of its two sides at most.
        long reach = SizeOfPath(legs: left == 0 || right == 0 ? 1 : 2, bound.Code);
        if (reach > _kernel.Limit)
        {
            return TryConstrainNearLimit(left, right, bound.Code);
        }

        Closing closing = _kernel.Constrain(ref Lanes, Clocks, left, right, bound.Code);
        _size = closing == Closing.Closed ? (int)reach : _size;
        return closing != Closing.Empty;
    }

    /// <summary>Lets any amount of time pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Delay()
    {
        if (IsWide)
        {
            Matrix<int>().Delay();
        }
        else
        {
            Matrix<short>().Delay();
        }
    }

    /// <summary>Adds the points from which a delay leads into it.</summary>
    public void Past() => _kernel.Past(ref Lanes, Clocks);

    /// <summary>Sets a clock to a constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative, or too large.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(int clock, long value = 0)
    {
        if (value != 0)
        {
            Assign(clock, 0, value);
        }
        else if (IsWide)
        {
            ResetOnWideLanes(RequireClock(clock, 1));
        }
        else if (HasShortRows)
        {
            ShortRows.Reset(RequireClock(clock, 1));
        }
        else
        {
            Matrix<short>().Reset(RequireClock(clock, 1));
        }
    }

    /// <summary>Sets a clock to the value of another.</summary>
    public void CopyClock(int clock, int source) => Assign(clock, source, 0);

    /// <summary>Adds a constant to a clock.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The clock could become negative, or the constant is too large.
    /// </exception>
    public void Shift(int clock, long by) => Assign(clock, clock, by);

    /// <summary>Lets a clock have any value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Free(int clock)
    {
        RequireClock(clock, 1);
        if (IsWide)
        {
            FreeOnWideLanes(clock);
        }
        else if (HasShortRows)
        {
            ShortRows.Free(clock);
        }
        else
        {
            Matrix<short>().Free(clock);
        }
    }

    /// <summary>Writes the fewest constraints that define it, as in <c>x1 &lt;= 5, x2 - x1 &lt; 3</c>.</summary>
    public override string ToString() => MinimalForm.Write(this);

    internal static int RequireCount(int clocks)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(clocks);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(clocks, MaxClocks);
        return clocks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void RequireClocks([NotNull] Zone? zone, int clocks)
    {
        ArgumentNullException.ThrowIfNull(zone);
        ArgumentOutOfRangeException.ThrowIfNotEqual(zone.Clocks, clocks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal int CodeOf(int left, int right)
    {
        int code = IsWide ? Matrix<int>().CodeOf(left, right) : Matrix<short>().CodeOf(left, right);
        return !IsWide && code == short.MaxValue ? Codes.Infinity : code;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ResetOnWideLanes(int clock) => Matrix<int>().Reset(clock);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FreeOnWideLanes(int clock) => Matrix<int>().Free(clock);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void CopyWithWidthTo(Zone target)
    {
        (target.IsWide, target._kernel, target._size) = (IsWide, _kernel, _size);
        if (IsWide)
        {
            Wide.CopyTo(target.Wide);
        }
        else
        {
            Narrow.CopyTo(target.Narrow);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryConstrainNearLimit(int left, int right, int code)
    {
        if (code >= CodeOf(left, right))
        {
            return true;
        }

        BeginRiskyChange(code);
        Closing closing = _kernel.Constrain(ref Lanes, Clocks, left, right, code);
        EndRiskyChange();
        return closing != Closing.Empty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RequireClock(int clock, int least)
    {
        if ((uint)(clock - least) >= (uint)(Clocks + 1 - least))
        {
            ThrowNoSuchClock(clock, least);
        }

        return clock;
    }

    [DoesNotReturn]
    private void ThrowNoSuchClock(int clock, int least) =>
        throw new ArgumentOutOfRangeException(nameof(clock), clock, $"The clock must be from {least} to {Clocks}.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Assign(int clock, int source, long offset)
    {
        RequireClock(clock, 1);
        RequireClock(source, 0);
        int doubled = ClockBound.Doubled(offset);
        if (doubled < 0 && CodeOf(0, source) - doubled > Codes.Zero)
        {
            throw new ArgumentOutOfRangeException(nameof(offset), offset, "A clock cannot become negative.");
        }

        bool isRisky = _size + Math.Abs(doubled) > _kernel.Limit;
        if (isRisky)
        {
            BeginRiskyChange(doubled);
        }

        if (IsWide)
        {
            Matrix<int>().Assign(clock, source, doubled);
        }
        else
        {
            Matrix<short>().Assign(clock, source, doubled);
        }

        if (isRisky)
        {
            EndRiskyChange();
        }
        else
        {
            _size += Math.Abs(doubled);
        }
    }
}
