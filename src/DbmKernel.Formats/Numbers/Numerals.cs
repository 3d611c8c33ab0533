using System.Globalization;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>Reads unsigned decimals, with a point or a comma, and an exponent.</summary>
internal static class Numerals
{
    private const int DigitsOfADouble = 15;
    private const int DigitsOfASingle = 8;

    /// <exception cref="FormatException">It is ambiguous or too long.</exception>
    public static Literal Read(ref Cursor cursor)
    {
        Cursor start = cursor;
        ReadOnlySpan<char> whole = cursor.Digits();
        ReadOnlySpan<char> decimals = [];
        char mark = cursor.Next;
        if (cursor.Rest is ['.' or ',', >= '0' and <= '9', ..])
        {
            cursor.Skip(1);
            decimals = cursor.Digits();
        }

        if (whole.Length + decimals.Length > ReadLimits.Digits)
        {
            throw Number.TooLong();
        }

        if (decimals.Length == 3 && mark == ',' && whole.Length <= 3 && whole[0] != '0')
        {
            throw new FormatException(
                $"{cursor.Since(start)} is ambiguous: write thousands with no comma, and decimals with a point"
            );
        }

        Int128 units = Append(Append(0, whole), decimals);
        int places = decimals.Length - ReadExponent(ref cursor);
        return places > 0
            ? Decimal(new Number(units, places))
            : new Literal(Shifted(units, -places), LiteralKind.Plain);
    }

    /// <summary>The value of up to nine digits.</summary>
    public static int Small(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    public static Int128 Append(Int128 units, ReadOnlySpan<char> digits)
    {
        foreach (char digit in digits)
        {
            units = (units << 3) + (units << 1) + (digit - '0');
        }

        return units;
    }

    private static Number Shifted(Int128 units, int zeros)
    {
        if (zeros > ReadLimits.Digits)
        {
            throw Number.TooLong();
        }

        return zeros == 0 ? Number.Whole(units) : Number.Whole(units) * Number.Whole(Number.PowerOfTen(zeros));
    }

    private static Literal Decimal(Number number)
    {
        bool isNoisy = IsNoisy(number.WithoutTrailingZeros());
        if (number.Scale <= ReadLimits.DecimalPlaces)
        {
            return new Literal(number, LiteralKind.Plain) { Noise = isNoisy ? Noise.Likely : Noise.None };
        }

        if (!isNoisy)
        {
            throw Number.TooLong();
        }

        // A last digit of 1 stands for all that is dropped, so the number lies between the same two steps as before.
        int dropped = Math.Min(number.Scale - ReadLimits.DecimalPlaces + 1, ReadLimits.Digits);
        (Int128 kept, Int128 rest) = Int128.DivRem(number.Units, Number.PowerOfTen(dropped));
        var clipped = new Number((10 * kept) + Int128.Sign(rest), ReadLimits.DecimalPlaces);
        return new Literal(clipped, LiteralKind.Plain) { Noise = Noise.Clipped };
    }

    /// <summary>Nobody types this many digits: a program printed a binary fraction.</summary>
    private static bool IsNoisy(Number number)
    {
        int digits = number.Scale >= DigitsOfASingle ? DigitsOfASingle : DigitsOfADouble;
        return number.Scale > 0 && number.Units >= Number.PowerOfTen(digits - 1);
    }

    private static int ReadExponent(ref Cursor cursor)
    {
        if (cursor.Next is not ('e' or 'E'))
        {
            return 0;
        }

        Cursor ahead = cursor;
        ahead.Skip(1);
        bool isNegative = !ahead.Accept('+') && ahead.Accept('-');
        ReadOnlySpan<char> digits = ahead.Digits();
        if (digits.IsEmpty)
        {
            return 0;
        }

        if (digits.Length > 3)
        {
            throw Number.TooLong();
        }

        cursor = ahead;
        return isNegative ? -Small(digits) : Small(digits);
    }
}
