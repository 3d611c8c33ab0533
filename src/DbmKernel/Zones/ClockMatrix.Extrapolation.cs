using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DbmKernel.Zones;

// Forgetting what no guard can tell. A negative limit means that no guard has one.
internal readonly ref partial struct ClockMatrix<T>
{
    /// <summary>
    /// Extra+ LU (Behrmann, Bouyer, Larsen and Pelánek 2006). Lists the rows that it loosens, and gives their count.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Extrapolate(scoped ReadOnlySpan<int> lower, scoped ReadOnlySpan<int> upper, scoped Span<int> loosened)
    {
        int count = 0;
        bool isAnyPastUpper = false;
        ClockMatrix<T> floors = NewRow(stackalloc T[Stride]);
        for (int clock = 1; clock <= _clocks; clock++)
        {
            bool isPast = Get(clock - 1) < -Doubled(upper[clock]);
            floors.Set(clock - 1, isPast ? Infinity : -Infinity);
            isAnyPastUpper |= isPast;
        }

        for (int clock = 1; clock <= _clocks; clock++)
        {
            int ceiling = Get(clock - 1) < -Doubled(lower[clock]) ? -Infinity : Doubled(lower[clock]) + 1;
            loosened[count] = clock;
            count += Loosen(clock, ceiling, floors) ? 1 : 0;
        }

        bool isFirstRowLoosened = false;
        for (int clock = 1; isAnyPastUpper && clock <= _clocks; clock++)
        {
            int floor = Math.Min(-Doubled(upper[clock]), Codes.Zero);
            isFirstRowLoosened |= Get(clock - 1) < floor;
            Set(clock - 1, Math.Max(Get(clock - 1), floor));
        }

        loosened[count] = 0;
        return count + (isFirstRowLoosened ? 1 : 0);
    }

    /// <summary>
    /// The classic extrapolation by maximum bounds. Lists the rows that it loosens, and gives their count.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Extrapolate(scoped ReadOnlySpan<int> maximum, scoped Span<int> loosened)
    {
        ClockMatrix<T> floors = NewRow(stackalloc T[Stride]);
        for (int clock = 1; clock <= _clocks; clock++)
        {
            floors.Set(clock - 1, -Math.Max(Doubled(maximum[clock]), 0));
            if (maximum[clock] < 0)
            {
                Free(clock);
            }
        }

        int count = 0;
        for (int row = 0; row <= _clocks; row++)
        {
            loosened[count] = row;
            count += Loosen(row, row == 0 ? Codes.Zero : Doubled(maximum[row]) + 1, floors) ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Whether the aLU abstraction of this includes another (Herbreteau, Srivathsan and Walukiewicz 2012). It does not
    /// if some <c>y - x</c> is tighter here, where the other has x at most its upper limit, and so low that the bound
    /// keeps y at most its lower limit.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Includes(ClockMatrix<T> other, scoped ReadOnlySpan<int> lower, scoped ReadOnlySpan<int> upper)
    {
        int stride = Stride;
        ClockMatrix<T> least = NewRow(stackalloc T[stride]);
        for (int clock = 1; clock <= _clocks; clock++)
        {
            int code = other.Get(clock - 1);
            least.Set(clock - 1, code > -Doubled(upper[clock]) ? code : -Infinity);
        }

        for (int row = 0; row <= _clocks; row++)
        {
            int limit = row == 0 ? 0 : Doubled(lower[row]);
            if (limit < 0)
            {
                continue;
            }

            int toZero = Get(Column + row);
            Vector<T> limits = All(limit);
            Vector<T> escapes = Vector<T>.Zero;
            for (int lane = 0, at = row * stride; lane < stride; lane += Vector<T>.Count, at += Vector<T>.Count)
            {
                escapes |=
                    Vector.LessThan(Load(at), other.Load(at))
                    & Vector.LessThan((Load(at) & All(~1)) - limits, least.Load(lane));
            }

            if (escapes != Vector<T>.Zero || (toZero < other.Get(Column + row) && toZero <= limit + 1))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Twice a limit. One past all sums of two codes acts as any larger would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Doubled(int limit) => 2 * Math.Max(-1, Math.Min(limit, Limit + 1));

    /// <summary>Scratch for one row, whose padding is infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ClockMatrix<T> NewRow(Span<T> lanes)
    {
        var row = new ClockMatrix<T>(ref MemoryMarshal.GetReference(lanes), 0);
        row.Fill(0, lanes.Length);
        return row;
    }

    /// <summary>
    /// Drops a row's codes that are above a ceiling, and lifts the others to their columns' floors. The diagonal stays.
    /// True if any changed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Loosen(int row, int ceiling, scoped ClockMatrix<T> floors)
    {
        int stride = Stride;
        Vector<T> ceilings = All(ceiling);
        Vector<T> fromDiagonal = Vector<T>.Indices - All(row - 1);
        Vector<T> changes = Vector<T>.Zero;
        for (int lane = 0, at = row * stride; lane < stride; lane += Vector<T>.Count, at += Vector<T>.Count)
        {
            Vector<T> codes = Load(at);
            Vector<T> looser = Vector.ConditionalSelect(
                Vector.GreaterThan(codes, ceilings),
                Infinities,
                Vector.Max(codes, floors.Load(lane))
            );
            Vector<T> change = Vector.AndNot(looser ^ codes, Vector.Equals(fromDiagonal, Vector<T>.Zero));
            Store(at, codes ^ change);
            changes |= change;
            fromDiagonal += All(Vector<T>.Count);
        }

        int toZero = Get(Column + row);
        bool dropsUpperBound = toZero > ceiling && toZero != Infinity;
        Set(Column + row, dropsUpperBound ? Infinity : toZero);
        return dropsUpperBound || changes != Vector<T>.Zero;
    }
}
