using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Support;

/// <summary>
/// The greatest common divisor of the numbers taken in so far, such as a minute counted in finer ticks. Testing and
/// dividing take one multiplication each (Granlund and Montgomery 1994).
/// </summary>
internal struct CommonDivisor()
{
    private ulong _divisor;
    private ulong _inverse = 1;
    private ulong _greatestQuotient;
    private int _twos;

    /// <summary>1 while all the numbers are 0.</summary>
    public readonly ulong Value => Math.Max(_divisor, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Include(ulong number)
    {
        if (Divide(number) > _greatestQuotient)
        {
            this = Of(_divisor, number);
        }
    }

    /// <summary>The quotient of a multiple. Any other number gives more than a quotient can be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Divide(ulong multiple) => BitOperations.RotateRight(multiple * _inverse, _twos);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static CommonDivisor Of(ulong one, ulong other)
    {
        while (other != 0)
        {
            (one, other) = (other, one % other);
        }

        // An odd number is its own inverse on three bits, and each of Newton's steps doubles them.
        int twos = BitOperations.TrailingZeroCount(one);
        ulong odd = one >> twos;
        ulong inverse = odd;
        for (int bits = 3; bits < 64; bits *= 2)
        {
            inverse *= 2 - (odd * inverse);
        }

        return new CommonDivisor
        {
            _divisor = one,
            _inverse = inverse,
            _greatestQuotient = ulong.MaxValue / one,
            _twos = twos,
        };
    }
}
