using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DbmKernel.Zones;

// Forgetting what no guard can tell. A code that is not loosened is still the shortest path, so only the loosened rows
// are closed again.
internal sealed partial class ZoneKernel<T, TWidth>
{
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Closing Extrapolate(int[] lanes, ReadOnlySpan<int> maximum)
    {
        int clocks = maximum.Length - 1;
        var matrix = new ClockMatrix<T, TWidth>(lanes, clocks);
        for (int clock = 1; clock <= clocks; clock++)
        {
            if (maximum[clock] < 0)
            {
                Free(lanes, clocks, clock);
            }
        }

        Span<int> rows = stackalloc int[clocks + 1];
        int count = 0;
        for (int row = 0; row <= clocks; row++)
        {
            int ceiling = row == 0 ? Codes.Zero : Math.Max(CodeLanes<T>.Doubled(maximum[row]), 0) + 1;
            rows[count] = row;
            count += Loosen(matrix, row, ceiling, maximum) ? 1 : 0;
        }

        return count == 0 ? Closing.Unchanged : Close(matrix, rows[..count], Counting.AsSpan(1, clocks));
    }

    /// <summary>
    /// A clock that is past its lower limit loses its row, and one past its upper limit is then reached only from clock
    /// 0. So only the other clocks can be pivots, and most closures need none but clock 0.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Closing Extrapolate(int[] lanes, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        var matrix = new ClockMatrix<T, TWidth>(lanes, lower.Length - 1);
        int stride = (int)matrix.Stride;
        Span<T> scratch = stackalloc T[3 * stride];
        ref T ceilings = ref MemoryMarshal.GetReference(scratch);
        ref T isLoosened = ref Unsafe.Add(ref ceilings, stride);
        ref T isPivot = ref Unsafe.Add(ref isLoosened, stride);
        nint lane = 0;
        do
        {
            Vector<T> limits = Doubled(lower, lane);
            Vector<T> isKept = Vector.GreaterThanOrEqual(Load(ref matrix.Row(0), lane), -limits);
            Vector<T> ceiling = Vector.ConditionalSelect(isKept, limits | Vector<T>.One, -Infinities);
            Vector<T> bounds = Load(ref matrix.Upper, lane);
            Vector<T> looser = Vector.ConditionalSelect(Vector.GreaterThan(bounds, ceiling), Infinities, bounds);
            Store(ref ceilings, lane, ceiling);
            Store(ref isLoosened, lane, looser ^ bounds);
            Store(ref matrix.Upper, lane, looser);
            lane += Step;
        } while (matrix.Reaches(lane));

        Vector<T> anyPivot = Vector<T>.Zero;
        lane = 0;
        do
        {
            Vector<T> least = Load(ref matrix.Row(0), lane);
            Vector<T> floors = -Doubled(upper, lane);
            Vector<T> isPast = Vector.LessThan(least, floors);
            Vector<T> isClock = Vector.LessThan(least, Infinities);
            Vector<T> pivots = Vector.AndNot(Vector.GreaterThan(Load(ref ceilings, lane), Vector<T>.Zero) & isClock, isPast);
            Store(ref matrix.Row(0), lane, Vector.Max(least, Vector.Min(floors, Vector<T>.One)));
            Store(ref isPivot, lane, pivots);
            anyPivot |= pivots;
            LoosenColumns(matrix, lane, isPast, ref ceilings, ref isLoosened);
            lane += Step;
        } while (matrix.Reaches(lane));

        if (CodeLanes<T>.IsAnySet(anyPivot))
        {
            return CloseLoosened(matrix, ref ceilings, ref isLoosened, ref isPivot);
        }

        RelaxThroughZero(matrix);
        return Closing.Closed;
    }

    /// <summary>
    /// It does not include the other (Herbreteau, Srivathsan and Walukiewicz 2012) if some <c>y - x</c> is tighter
    /// here, where the other has x at most its upper limit, and so low that the bound keeps y at most its lower limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Includes(int[] lanes, int first, int[] other, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        var theirs = new ClockMatrix<T, TWidth>(other, lower.Length - 1);
        ref T ours = ref Unsafe.Add(ref new ClockMatrix<T, TWidth>(lanes, 0).Row(0), (uint)first);
        ref T ourUpper = ref Unsafe.Add(ref ours, (theirs.Clocks + 1) * theirs.Stride);
        nint lane = 0;
        do
        {
            Vector<T> least = Load(ref theirs.Row(0), lane);
            least = Vector.ConditionalSelect(Vector.GreaterThan(least, -Doubled(upper, lane)), least, -Infinities);
            Vector<T> bounds = Load(ref ourUpper, lane);
            Vector<T> escapes =
                EscapesOf(Load(ref ours, lane), Load(ref theirs.Row(0), lane), 0, least)
                | (
                    Vector.LessThan(bounds, Load(ref theirs.Upper, lane))
                    & Vector.LessThanOrEqual(bounds, Doubled(lower, lane) | Vector<T>.One)
                );
            nint at = 0;
            foreach (int limit in lower[1..])
            {
                at += theirs.Stride;
                if (limit >= 0)
                {
                    Vector<T> tight = Load(ref Unsafe.Add(ref ours, at), lane);
                    Vector<T> loose = Load(ref Unsafe.Add(ref theirs.Row(0), at), lane);
                    escapes |= EscapesOf(tight, loose, 2 * Math.Min(limit, CodeLanes<T>.Limit + 1), least);
                }
            }

            if (CodeLanes<T>.IsAnySet(escapes))
            {
                return false;
            }

            lane += Step;
        } while (theirs.Reaches(lane));

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> EscapesOf(Vector<T> ours, Vector<T> theirs, int limit, Vector<T> least) =>
        Vector.LessThan(ours, theirs) & Vector.LessThan((ours & All(~1)) - All(limit), least);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Doubled(ReadOnlySpan<int> limits, nint lane) =>
        CodeLanes<T>.Doubled(limits, lane, ClockMatrix<T, TWidth>.IsHalf);

    /// <summary>
    /// In one vector of columns, drops those that are past and each code above its row's ceiling. The diagonal stays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LoosenColumns(
        ClockMatrix<T, TWidth> matrix,
        nint lane,
        Vector<T> isPast,
        ref T ceilings,
        ref T isLoosened
    )
    {
        Vector<T> fromDiagonal = Vector<T>.Indices + All((int)lane);
        ref T row = ref matrix.Row(0);
        for (nint index = 0; index < matrix.Clocks; index++)
        {
            row = ref Unsafe.Add(ref row, matrix.Stride);
            Vector<T> codes = Load(ref row, lane);
            Vector<T> drops = Vector.GreaterThan(codes, All(Get(ref ceilings, index))) | isPast;
            drops = Vector.AndNot(drops, Vector.Equals(fromDiagonal, Vector<T>.Zero));
            Vector<T> change = (codes ^ Infinities) & drops;
            Store(ref row, lane, codes ^ change);
            int mark = CodeLanes<T>.IsAnySet(Vector.AndNot(change, isPast)) ? 1 : 0;
            Set(ref isLoosened, index, Get(ref isLoosened, index) | mark);
            fromDiagonal -= Vector<T>.One;
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Closing CloseLoosened(ClockMatrix<T, TWidth> matrix, ref T ceilings, ref T isLoosened, ref T isPivot)
    {
        Span<int> rows = stackalloc int[matrix.Clocks];
        Span<int> pivots = stackalloc int[matrix.Clocks];
        (int rowCount, int pivotCount) = (0, 0);
        for (int index = 0; index < rows.Length; index++)
        {
            rows[rowCount] = index + 1;
            pivots[pivotCount] = index + 1;
            rowCount += Get(ref isLoosened, index) != 0 & Get(ref ceilings, index) > 0 ? 1 : 0;
            pivotCount -= Get(ref isPivot, index);
        }

        return Close(matrix, rows[..rowCount], pivots[..(rowCount == 0 ? 0 : pivotCount)]);
    }

    /// <summary>Drops a row's codes that are above a ceiling, and lifts the others to their floors. True if any changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Loosen(ClockMatrix<T, TWidth> matrix, int row, int ceiling, ReadOnlySpan<int> maximum)
    {
        Vector<T> changes = Vector<T>.Zero;
        for (nint lane = 0; lane < matrix.Stride; lane += Step)
        {
            Vector<T> codes = Load(ref matrix.Row(row), lane);
            Vector<T> floors = Vector.Min(-Doubled(maximum, lane), Vector<T>.Zero);
            Vector<T> isAbove = Vector.GreaterThan(codes, All(ceiling));
            Vector<T> looser = Vector.ConditionalSelect(isAbove, Infinities, Vector.Max(codes, floors));
            Store(ref matrix.Row(row), lane, looser);
            changes |= looser ^ codes;
        }

        bool dropsUpperBound = matrix.CodeOf(row, 0) is int bound && bound > ceiling && bound != Infinity;
        if (dropsUpperBound)
        {
            Set(ref matrix.Upper, row - 1, Infinity);
        }

        return dropsUpperBound || CodeLanes<T>.IsAnySet(changes);
    }
}
