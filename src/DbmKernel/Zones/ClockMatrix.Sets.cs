using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Zones;

// Operations on two closed matrices go lane by lane.
internal readonly ref partial struct ClockMatrix<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(ClockMatrix<T> target)
    {
        for (int at = 0, end = Length; at < end; at += Vector<T>.Count)
        {
            target.Store(at, Load(at));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Includes(ClockMatrix<T> other)
    {
        for (int at = 0, end = Length; at < end; at += Vector<T>.Count)
        {
            if (Vector.GreaterThanAny(other.Load(at), Load(at)))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void HullWith(ClockMatrix<T> other)
    {
        for (int at = 0, end = Length; at < end; at += Vector<T>.Count)
        {
            Store(at, Vector.Max(Load(at), other.Load(at)));
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Closing IntersectWith(ClockMatrix<T> other)
    {
        for (int at = 0, end = Length; at < end; at += Vector<T>.Count)
        {
            Store(at, Vector.Min(Load(at), other.Load(at)));
        }

        Span<int> rows = stackalloc int[_clocks + 1];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = row;
        }

        return Close(rows);
    }

    /// <summary>
    /// Sums all vectors, each lane clamped so that no sum can wrap. A matrix that includes another has no smaller sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> Signature()
    {
        Vector<T> cap = All(Infinity / (Length / Vector<T>.Count));
        Vector<T> sum = Vector<T>.Zero;
        for (int at = 0, end = Length; at < end; at += Vector<T>.Count)
        {
            sum += Vector.Max(-cap, Vector.Min(Load(at), cap));
        }

        return sum;
    }

    /// <summary>The same for equal zones on either width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Hash()
    {
        const int GoldenRatio = unchecked((int)0x9E3779B1);
        Vector<int> keys = Vector.CreateSequence(GoldenRatio, 0x3C6EF372);
        Vector<int> sum = Vector<int>.Zero;
        for (int at = 0, end = Length; at < end; at += Vector<short>.Count)
        {
            Vector<int> pairs =
                typeof(T) == typeof(short)
                    ? Load(at).As<T, int>()
                    : Vector.Narrow(Folded(at), Folded(at + Vector<int>.Count)).As<short, int>();
            Vector<int> mixed = (pairs ^ keys) * GoldenRatio;
            sum += mixed ^ (mixed >>> 15);
            keys += Vector.Create(0x7F4A7C15);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Mixes 32-bit codes into their low halves, and leaves those that 16 bits hold as they are.</summary>
    private Vector<int> Folded(int at)
    {
        Vector<int> codes = Load(at).As<T, int>();
        return Vector.ConditionalSelect(
            Vector.Equals(codes, Vector.Create(Codes.Infinity)),
            Vector.Create((int)short.MaxValue),
            codes + (((codes + Vector.Create(0x8000)) >> 16) * 0x2545)
        );
    }
}
