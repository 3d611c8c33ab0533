using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>Exact trades between floating-point lengths and whole multiples of one power of two.</summary>
internal static class FixedPoint
{
    private const int SignificandBits = 52;

    /// <summary>Writes each entry as a count of units, and gives the exponent of the unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Encode<T>(ReadOnlySpan<T> matrix, Span<long> units)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int exponent = 1023;
        foreach (T entry in matrix)
        {
            double length = double.CreateTruncating(entry);
            if (double.IsNaN(length) || double.IsNegativeInfinity(length))
            {
                throw new ArgumentException("The matrix holds NaN or negative infinity.", nameof(matrix));
            }

            exponent = length is 0 or double.PositiveInfinity ? exponent : Math.Min(exponent, LowestBit(length));
        }

        for (int index = 0; index < matrix.Length; index++)
        {
            if (T.IsPositiveInfinity(matrix[index]))
            {
                units[index] = Ticks.NoMax;
                continue;
            }

            double count = Math.ScaleB(double.CreateTruncating(matrix[index]), -exponent);
            if (Math.Abs(count) >= 1L << 62)
            {
                throw new ArgumentException(
                    "The entries span more than 62 binary places, so they cannot be added exactly. Scale "
                        + "them to whole numbers.",
                    nameof(matrix)
                );
            }

            units[index] = (long)count;
        }

        return exponent;
    }

    /// <summary>Writes the entries back, or throws before writing any if one would be rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode<T>(ReadOnlySpan<long> units, int exponent, Span<T> matrix)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        foreach (long count in units)
        {
            if (count != Ticks.NoMax && !IsRepresentable<T>(count, exponent))
            {
                throw new OverflowException(
                    $"A result cannot be held in a {typeof(T).Name} without rounding. Scale the entries to "
                        + "whole numbers."
                );
            }
        }

        for (int index = 0; index < units.Length; index++)
        {
            matrix[index] = units[index] == Ticks.NoMax ? T.PositiveInfinity : Entry<T>(units[index], exponent);
        }
    }

    private static bool IsRepresentable<T>(long count, int exponent)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double stored = double.CreateTruncating(Entry<T>(count, exponent));
        return (long)Math.ScaleB(stored, -exponent) == count;
    }

    private static T Entry<T>(long count, int exponent)
        where T : unmanaged, IFloatingPointIeee754<T> => T.CreateTruncating(Math.ScaleB(count, exponent));

    private static int LowestBit(double length)
    {
        long bits = BitConverter.DoubleToInt64Bits(Math.Abs(length));
        int biasedExponent = Math.Max((int)(bits >> SignificandBits), 1);
        return biasedExponent
            - 1023
            - SignificandBits
            + BitOperations.TrailingZeroCount(bits | (1L << SignificandBits));
    }
}
