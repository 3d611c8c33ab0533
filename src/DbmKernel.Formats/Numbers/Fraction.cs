using System.Globalization;
using System.Numerics;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>An exact rational in lowest terms, with a denominator above 0.</summary>
internal readonly record struct Fraction
{
    /// <summary>
    /// Room for the product of two of the longest numbers. Nested definitions could square one without end.
    /// </summary>
    private const int MostBits = 256;
    private static readonly BigInteger Ceiling = Number.Ceiling;

    /// <exception cref="FormatException">The value has too many digits.</exception>
    public Fraction(BigInteger above, BigInteger below)
    {
        BigInteger common = below.IsOne ? below : BigInteger.GreatestCommonDivisor(above, below) * below.Sign;
        Above = common.IsOne ? above : above / common;
        Below = common.IsOne ? below : below / common;
        if (Above.GetBitLength() > MostBits || Below.GetBitLength() > MostBits)
        {
            throw Number.TooLong();
        }
    }

    public static Fraction Zero { get; } = new(0, 1);

    public static Fraction One { get; } = new(1, 1);

    public BigInteger Above { get; }

    public BigInteger Below { get; }

    public bool IsWhole => Below.IsOne;

    public int Sign => Above.Sign;

    public static Fraction operator -(Fraction value) => new(-value.Above, value.Below);

    public static Fraction operator +(Fraction left, Fraction right) =>
        left.Below == right.Below
            ? new(left.Above + right.Above, left.Below)
            : new((left.Above * right.Below) + (right.Above * left.Below), left.Below * right.Below);

    public static Fraction operator *(Fraction left, Fraction right) =>
        new(left.Above * right.Above, left.Below * right.Below);

    public static Fraction operator /(Fraction left, Fraction right) =>
        new(left.Above * right.Below, left.Below * right.Above);

    public static Fraction Of(Number number) => new(number.Units, BigInteger.Pow(10, number.Scale));

    /// <summary>Reads digits with an optional minus and an optional point, or gives null.</summary>
    public static Fraction? Parse(string text)
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long whole))
        {
            return new Fraction(whole, BigInteger.One);
        }

        ReadOnlySpan<char> unsigned = text.StartsWith('-') ? text.AsSpan(1) : text;
        int point = unsigned.IndexOf('.');
        string digits =
            point < 0 ? unsigned.ToString() : string.Concat(unsigned[..point], unsigned[(point + 1)..].TrimEnd('0'));
        if (point == 0 || digits.Length == 0 || digits.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        if (digits.Length > ReadLimits.Digits + ReadLimits.DecimalPlaces)
        {
            throw Number.TooLong();
        }

        BigInteger magnitude = BigInteger.Parse(digits, CultureInfo.InvariantCulture);
        int places = point < 0 ? 0 : digits.Length - point;
        return new Fraction(text.StartsWith('-') ? -magnitude : magnitude, BigInteger.Pow(10, places));
    }

    /// <summary>An exact decimal or, if it is none, <c>1/3</c>.</summary>
    public override string ToString()
    {
        BigInteger power = BigInteger.Pow(10, (int)Below.GetBitLength());
        (BigInteger factor, BigInteger rest) = BigInteger.DivRem(power, Below);
        return rest.IsZero
            ? Number.Format(Above * factor, (int)Below.GetBitLength())
            : string.Create(CultureInfo.InvariantCulture, $"{Above}/{Below}");
    }

    public Fraction Floor()
    {
        (BigInteger quotient, BigInteger rest) = BigInteger.DivRem(Above, Below);
        return new(rest.Sign < 0 ? quotient - 1 : quotient, 1);
    }

    /// <summary>The value as a decimal over a divisor that is prime to ten.</summary>
    /// <exception cref="FormatException">Either has too many digits.</exception>
    public (Number Decimal, long Divisor) Split()
    {
        BigInteger units = Above;
        BigInteger divisor = Below;
        int scale = 0;
        while (!divisor.IsOne && (divisor.IsEven || (divisor % 5).IsZero))
        {
            BigInteger common = BigInteger.GreatestCommonDivisor(divisor, 10);
            units *= 10 / common;
            divisor /= common;
            scale++;
        }

        if (scale > ReadLimits.DecimalPlaces || BigInteger.Abs(units) >= Ceiling || divisor > Limits.MaxConstant)
        {
            throw Number.TooLong();
        }

        return (new Number((Int128)units, scale), (long)divisor);
    }
}
