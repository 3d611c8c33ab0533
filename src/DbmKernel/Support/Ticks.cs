using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace DbmKernel.Support;

/// <summary>
/// Range checks, and the internal marks for a missing bound. The marks lie outside every legal range and are never
/// added to.
/// </summary>
internal static class Ticks
{
    public const long NoMax = long.MaxValue;
    public const long NoMin = -NoMax;

    public static long? OrNull(long ticks) => ticks is NoMax or NoMin ? null : ticks;

    public static long MinOf(long? min) => min is long low ? Constant(low) : NoMin;

    public static long MaxOf(long? max) => max is long high ? Constant(high) : NoMax;

    public static long Constant(Int128 constant)
    {
        if (constant > Limits.MaxConstant || constant < -Limits.MaxConstant)
        {
            ThrowConstant(constant);
        }

        return (long)constant;
    }

    public static long Result(Int128 ticks) => Within(ticks, Limits.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Result(long ticks)
    {
        if (ticks is > Limits.MaxValue or < -Limits.MaxValue)
        {
            ThrowOverflow();
        }

        return ticks;
    }

    public static long Within(Int128 ticks, long limit)
    {
        if (ticks > limit || ticks < -limit)
        {
            ThrowOverflow();
        }

        return (long)ticks;
    }

    [DoesNotReturn]
    public static void ThrowOverflow() =>
        throw new OverflowException("A result lies beyond the range that can be held exactly. Use a coarser unit.");

    [DoesNotReturn]
    private static void ThrowConstant(Int128 constant) =>
        throw new ArgumentOutOfRangeException(nameof(constant), constant, "A constant must lie within ±2^60 ticks.");
}
