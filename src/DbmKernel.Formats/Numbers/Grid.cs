using System.Globalization;
using System.Numerics;

namespace DbmKernel.Formats.Numbers;

/// <summary>
/// The values that a text can hold: multiples of a step of <c>StepUnits / (10^Scale * Divisor)</c>. Only SMT-LIB's
/// rationals, such as a third, need a divisor.
/// </summary>
internal readonly record struct Grid(int Scale, Int128 StepUnits, long Divisor = 1)
{
    public static Grid Whole => new(0, 1);

    /// <summary>The step, but for the divisor.</summary>
    public Number Step => new(StepUnits, Scale);

    public bool IsDecimal => Divisor == 1;

    /// <summary>
    /// A grid on which the finest place written is at least this many steps. A simple cycle has no more strict
    /// relations than there are vertices, so with that count, one that has any room over the reals has room for a step
    /// at each.
    /// </summary>
    public Grid Refined(long steps) =>
        steps <= 1 ? this with { StepUnits = 1 } : (this with { Scale = Scale + 1 }).Refined((steps + 9) / 10);

    /// <summary>The same step, on as few places as it needs.</summary>
    public Grid Reduced()
    {
        Number step = Step.WithoutTrailingZeros();
        return new(step.Scale, step.Units, Divisor);
    }

    /// <summary>Some ticks as an exact decimal or, if they are none, as a fraction.</summary>
    public string Write(Int128 ticks)
    {
        if (this == Whole)
        {
            return ticks.ToString(CultureInfo.InvariantCulture);
        }

        BigInteger units = (BigInteger)ticks * StepUnits;
        if ((units % Divisor).IsZero)
        {
            return Number.Format(units / Divisor, Scale);
        }

        BigInteger below = Divisor * BigInteger.Pow(10, Scale);
        BigInteger common = BigInteger.GreatestCommonDivisor(units, below);
        return string.Create(CultureInfo.InvariantCulture, $"{units / common}/{below / common}");
    }

    /// <summary>The ticks in a value, or in a fraction.</summary>
    /// <exception cref="FormatException">The value is out of range or off the grid.</exception>
    public long ToTicks(Number value, BigInteger? over = null)
    {
        BigInteger above = value.Units * BigInteger.Pow(10, Scale) * Divisor;
        BigInteger below = StepUnits * BigInteger.Pow(10, value.Scale) * (over ?? 1);
        (BigInteger ticks, BigInteger rest) = BigInteger.DivRem(above, below);
        if (!rest.IsZero)
        {
            throw new FormatException($"{value} is not a whole multiple of the step, {Write(1)}");
        }

        if (BigInteger.Abs(ticks) > Limits.MaxValue)
        {
            throw new FormatException($"{value} is too large: it must lie within 2^62 steps of {Write(1)}");
        }

        return (long)ticks;
    }
}
