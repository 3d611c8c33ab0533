using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    [ThreadStatic]
    private static Zone? _widened;

    [ThreadStatic]
    private static Zone? _backup;

    /// <summary>Room for 32-bit lanes. Until a bound needs those, the first half holds 16-bit ones.</summary>
    private readonly int[] _lanes;

    private Zone(int clocks)
    {
        Clocks = clocks;
        _lanes = GC.AllocateUninitializedArray<int>(ClockMatrix<int>.LengthFor(clocks));
    }

    /// <summary>The number of clocks, without clock 0.</summary>
    public int Clocks { get; }

    internal bool IsWide { get; private set; }

    private ClockMatrix<short> Narrow => Matrix<short>();

    private ClockMatrix<int> Wide => Matrix<int>();

    /// <summary>The one point at which every clock is 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The count is negative, or past <see cref="MaxClocks"/>.
    /// </exception>
    public static Zone Zero(int clocks)
    {
        var zone = new Zone(RequireCount(clocks));
        zone.Narrow.Clear();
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
        var copy = new Zone(Clocks);
        CopyTo(copy);
        return copy;
    }

    /// <summary>Gives its points to another zone of as many clocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Zone target)
    {
        RequireClocks(target, Clocks);
        target.IsWide = IsWide;
        if (IsWide)
        {
            Wide.CopyTo(target.Wide);
        }
        else
        {
            Narrow.CopyTo(target.Narrow);
        }
    }

    /// <summary>The tightest bound on <c>x[left] - x[right]</c>.</summary>
    public ClockBound BoundOf(int left, int right) => new(CodeOf(RequireClock(left, 0), RequireClock(right, 0)));

    /// <summary>Keeps the points that meet a bound on <c>x[left] - x[right]</c>. False if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryConstrain(int left, int right, ClockBound bound)
    {
        if (bound.Code >= CodeOf(RequireClock(left, 0), RequireClock(right, 0)))
        {
            return true;
        }

        if (CodeOf(right, left) is not Codes.Infinity and int back && Codes.Add(back, bound.Code) < Codes.Zero)
        {
            return false;
        }

        if (IsWide || Math.Abs(bound.Code) > ClockMatrix<short>.Limit)
        {
            TightenOnWideLanes(left, right, bound.Code);
        }
        else if (!Narrow.Tighten(left, right, bound.Code))
        {
            Widen();
        }

        return true;
    }

    /// <summary>Lets any amount of time pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Delay()
    {
        if (IsWide)
        {
            Wide.Delay();
        }
        else
        {
            Narrow.Delay();
        }
    }

    /// <summary>Adds the points from which a delay leads into it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Past()
    {
        if (IsWide)
        {
            Wide.Past();
        }
        else
        {
            Narrow.Past();
        }
    }

    /// <summary>Sets a clock to a constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative, or too large.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(int clock, long value = 0) => Assign(clock, 0, value);

    /// <summary>Sets a clock to the value of another.</summary>
    public void CopyClock(int clock, int source) => Assign(clock, source, 0);

    /// <summary>Adds a constant to a clock.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The clock could become negative, or the constant is too large.
    /// </exception>
    public void Shift(int clock, long by) => Assign(clock, clock, by);

    /// <summary>Lets a clock have any value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Free(int clock)
    {
        RequireClock(clock, 1);
        if (IsWide)
        {
            Wide.Free(clock);
        }
        else
        {
            Narrow.Free(clock);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int CodeOf(int left, int right) => IsWide ? Wide.CodeOf(left, right) : Narrow.CodeOf(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ClockMatrix<T> Matrix<T>()
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> =>
        new(ref Unsafe.As<int, T>(ref MemoryMarshal.GetArrayDataReference(_lanes)), Clocks);

    /// <summary>
    /// Its own lanes if they are wide, and otherwise a copy that lasts until this thread's next such call.
    /// </summary>
    internal ClockMatrix<int> AsWide()
    {
        if (IsWide)
        {
            return Wide;
        }

        Narrow.WidenInto(Spare(ref _widened).Wide);
        return _widened!.Wide;
    }

    private static void RequireInRange(bool isInRange)
    {
        if (!isInRange)
        {
            throw new OverflowException("A bound of the zone would pass ±2^28.");
        }
    }

    private Zone Spare(ref Zone? slot) => slot?.Clocks == Clocks ? slot : slot = new Zone(Clocks);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TightenOnWideLanes(int left, int right, int code)
    {
        Widen();
        RequireInRange(Wide.CanTighten(left, right, code));
        Wide.Tighten(left, right, code);
    }

    private void Widen()
    {
        if (!IsWide)
        {
            Narrow.WidenInto(Wide);
            IsWide = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RequireClock(int clock, int least)
    {
        if (clock < least || clock > Clocks)
        {
            ThrowNoSuchClock(clock, least);
        }

        return clock;
    }

    [DoesNotReturn]
    private void ThrowNoSuchClock(int clock, int least) =>
        throw new ArgumentOutOfRangeException(nameof(clock), clock, $"The clock must be from {least} to {Clocks}.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assign(int clock, int source, long offset)
    {
        RequireClock(clock, 1);
        RequireClock(source, 0);
        if (offset != 0)
        {
            AssignShifted(clock, source, offset);
        }
        else if (IsWide)
        {
            Wide.Assign(clock, source);
        }
        else
        {
            Narrow.Assign(clock, source);
        }
    }

    private void AssignShifted(int clock, int source, long offset)
    {
        int doubled = ClockBound.Doubled(offset);
        if (CodeOf(0, source) - doubled > Codes.Zero)
        {
            throw new ArgumentOutOfRangeException(nameof(offset), offset, "A clock cannot become negative.");
        }

        if (IsWide || !Narrow.TryAssign(clock, source, doubled))
        {
            Widen();
            RequireInRange(Wide.TryAssign(clock, source, doubled));
        }
    }
}
