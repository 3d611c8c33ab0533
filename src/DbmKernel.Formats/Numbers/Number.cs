using System.Globalization;
using System.Numerics;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>An exact decimal: <c>Units / 10^Scale</c>. The scale is the number of places as written.</summary>
internal readonly record struct Number(Int128 Units, int Scale)
{
    /// <summary>Every number stays below this, which leaves room to add a hundred without wrapping.</summary>
    public static readonly Int128 Ceiling = PowerOfTen(ReadLimits.Digits);

    public static Number operator -(Number number) => number with { Units = -number.Units };

    /// <exception cref="FormatException">The sum has too many digits.</exception>
    public static Number operator +(Number left, Number right)
    {
        int scale = Math.Max(left.Scale, right.Scale);
        if (left.UnitsAt(scale) + right.UnitsAt(scale) is not Int128 sum || Int128.Abs(sum) >= Ceiling)
        {
            throw TooLong();
        }

        return new Number(sum, scale);
    }

    /// <exception cref="FormatException">The product has too many digits.</exception>
    public static Number operator *(Number left, Number right)
    {
        int scale = left.Scale + right.Scale;
        bool fits = right.Units == 0 || Int128.Abs(left.Units) < Ceiling / Int128.Abs(right.Units);
        if (!fits || scale > ReadLimits.DecimalPlaces)
        {
            throw TooLong();
        }

        return new Number(left.Units * right.Units, scale);
    }

    public static Number Whole(Int128 units) => new(units, 0);

    public static Int128 PowerOfTen(int exponent) => exponent == 0 ? 1 : 10 * PowerOfTen(exponent - 1);

    public static FormatException TooLong() =>
        new(
            $"the number is too long: the limit is {ReadLimits.Digits} digits, of which "
                + $"{ReadLimits.DecimalPlaces} may be decimals"
        );

    /// <summary>
    /// A number that is not negative, with zeros in front up to a width. Most fit a long, whose formatting is
    /// precompiled.
    /// </summary>
    public static string Digits(BigInteger number, int width)
    {
        string digits =
            number <= long.MaxValue
                ? ((long)number).ToString(CultureInfo.InvariantCulture)
                : number.ToString(CultureInfo.InvariantCulture);
        return digits.PadLeft(width, '0');
    }

    /// <summary>Writes an exact decimal with no trailing zeros.</summary>
    public static string Format(BigInteger units, int scale)
    {
        string digits = Digits(BigInteger.Abs(units), scale + 1);
        string whole = units.Sign < 0 ? "-" + digits[..^scale] : digits[..^scale];
        string fraction = digits[^scale..].TrimEnd('0');
        return fraction.Length > 0 ? $"{whole}.{fraction}" : whole;
    }

    /// <summary>The value in units of a scale that is at least its own, or null if that has too many digits.</summary>
    public Int128? UnitsAt(int scale)
    {
        if (scale == Scale)
        {
            return Units;
        }

        Int128 factor = PowerOfTen(scale - Scale);
        return Int128.Abs(Units) < Ceiling / factor ? Units * factor : null;
    }

    public Number WithoutTrailingZeros() =>
        Scale > 0 && Units % 10 == 0 ? new Number(Units / 10, Scale - 1).WithoutTrailingZeros() : this;

    public decimal ToDecimal() => decimal.Parse(ToString(), CultureInfo.InvariantCulture);

    public override string ToString() =>
        Scale == 0 ? Units.ToString(CultureInfo.InvariantCulture) : Format(Units, Scale);
}
