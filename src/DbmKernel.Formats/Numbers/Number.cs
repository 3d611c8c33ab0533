using System.Globalization;
using System.Numerics;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>An exact decimal: <c>Units / 10^Scale</c>. The scale is the number of places as written.</summary>
internal readonly record struct Number(Int128 Units, int Scale)
{
    /// <summary>Every number stays below this, which leaves room to add a hundred without wrapping.</summary>
    public static readonly Int128 Ceiling = PowerOfTen(ReadLimits.Digits);

    public static Int128 PowerOfTen(int exponent) => exponent == 0 ? 1 : 10 * PowerOfTen(exponent - 1);

    /// <summary>Writes an exact decimal with no trailing zeros.</summary>
    public static string Format(BigInteger units, int scale)
    {
        string digits = BigInteger.Abs(units).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        string fraction = digits[^scale..].TrimEnd('0');
        return $"{(units.Sign < 0 ? "-" : "")}{digits[..^scale]}{(fraction.Length > 0 ? "." : "")}{fraction}";
    }

    /// <summary>The value in units of a scale that is at least its own, or null if that has too many digits.</summary>
    public Int128? UnitsAt(int scale) => scale == Scale ? Units : Times(PowerOfTen(scale - Scale))?.Units;

    public Number? Times(Int128 factor) => Int128.Abs(Units) < Ceiling / factor ? this with { Units = Units * factor } : null;

    public Number WithoutTrailingZeros() => Scale > 0 && Units % 10 == 0 ? new Number(Units / 10, Scale - 1).WithoutTrailingZeros() : this;

    public decimal ToDecimal() => decimal.Parse(ToString(), CultureInfo.InvariantCulture);

    public override string ToString() => Scale == 0 ? Units.ToString(CultureInfo.InvariantCulture) : Format(Units, Scale);
}
