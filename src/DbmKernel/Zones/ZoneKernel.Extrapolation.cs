using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DbmKernel.Zones;

// Forgetting what no guard can tell. A code that is not loosened is still the shortest path, so only the loosened rows
// are closed again.
internal sealed partial class ZoneKernel<T, TVector, TRow>
{
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Closing Extrapolate(ref int lanes, ReadOnlySpan<int> maximum)
    {
        int clocks = maximum.Length - 1;
        ClockMatrix<T> matrix = MatrixOf(ref lanes, clocks);
        for (int clock = 1; clock <= clocks; clock++)
        {
            if (maximum[clock] < 0)
            {
                matrix.Free(clock);
            }
        }

        Span<int> rows = stackalloc int[clocks + 1];
        int count = 0;
        for (int row = 0; row <= clocks; row++)
        {
            int ceiling = row == 0 ? Codes.Zero : (2 * Math.Clamp(maximum[row], 0, CodeLanes<T>.Limit)) + 1;
            rows[count] = row;
            count += Loosen(matrix, row, ceiling, maximum) ? 1 : 0;
        }

        return count == 0 ? Closing.NoLarger : Close(ref lanes, clocks, rows[..count], Counting.AsSpan(1, clocks));
    }

    /// <summary>
    /// A clock that is past its lower limit loses its row, and one past its upper limit is then reached only from clock
    /// 0. So only the other clocks can be pivots, and most closures need none but clock 0.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Closing Extrapolate(ref int lanes, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        ClockMatrix<T> matrix = MatrixOf(ref lanes, lower.Length - 1);

        // Three rows, each with a lane for each clock. At the end they serve the last pivot.
        Span<T> scratch = stackalloc T[3 * (int)matrix.Stride];
        ref T ceilings = ref MemoryMarshal.GetReference(scratch);
        ref T isLoosened = ref Unsafe.Add(ref ceilings, matrix.Stride);
        ref T isPivot = ref Unsafe.Add(ref isLoosened, matrix.Stride);
        nint lane = 0;
        do
        {
            TVector limits = TVector.Doubled(lower, lane);
            TVector ceiling = Lowered(limits | All(1), (All(0) - limits).IsAbove(Load(ref matrix.Row(0), lane)));
            TVector bounds = Load(ref matrix.Upper, lane);
            TVector looser = Dropped(bounds, bounds.IsAbove(ceiling));
            ceiling.Store(ref ceilings, lane);
            (looser ^ bounds).Store(ref isLoosened, lane);
            looser.Store(ref matrix.Upper, lane);
            lane += Step;
        } while (Reaches(matrix, lane));

        TVector anyPivot = All(0);
        lane = 0;
        do
        {
            TVector least = Load(ref matrix.Row(0), lane);
            TVector floors = All(0) - TVector.Doubled(upper, lane);
            TVector isPast = floors.IsAbove(least);
            TVector pivots = Load(ref ceilings, lane).IsAbove(All(0)).Without(isPast | least.Is(Infinities));
            TVector.Max(least, TVector.Min(floors, All(Codes.Zero))).Store(ref matrix.Row(0), lane);
            pivots.Store(ref isPivot, lane);
            anyPivot |= pivots;
            LoosenColumns(matrix, lane, isPast, ref ceilings, ref isLoosened);
            lane += Step;
        } while (Reaches(matrix, lane));

        if (anyPivot.IsAnySet)
        {
            return CloseLoosened(ref lanes, matrix.Clocks, ref ceilings, ref isLoosened, ref isPivot);
        }

        RelaxThroughZero(matrix, ref ceilings);
        return Closing.NoLarger;
    }

    /// <summary>
    /// It does not include the other (Herbreteau, Srivathsan and Walukiewicz 2012) if some <c>y - x</c> is tighter
    /// here, where the other has x at most its upper limit, and so low that the bound keeps y at most its lower limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Includes(ref int lanes, ref int other, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        ClockMatrix<T> ours = MatrixOf(ref lanes, lower.Length - 1);
        ClockMatrix<T> theirs = MatrixOf(ref other, ours.Clocks);
        nint lane = 0;
        do
        {
            // The weakest code whose constant is below their code from clock 0, unless that is past the upper limit.
            TVector first = Load(ref theirs.Row(0), lane);
            TVector least = Lowered((first - All(1)) | All(1), (All(1) - TVector.Doubled(upper, lane)).IsAbove(first));
            TVector bounds = Load(ref ours.Upper, lane);
            TVector escapes = Load(ref theirs.Upper, lane)
                .IsAbove(bounds)
                .Without(bounds.IsAbove(TVector.Doubled(lower, lane) | All(1)));
            escapes |= EscapesOf(Load(ref ours.Row(0), lane), first, least);
            nint at = lane;
            foreach (int limit in lower[1..])
            {
                at += ours.Stride;
                if (limit >= 0)
                {
                    TVector reach = least + All(2 * Math.Min(limit, CodeLanes<T>.Limit + 1));
                    escapes |= EscapesOf(Load(ref ours.Row(0), at), Load(ref theirs.Row(0), at), reach);
                }
            }

            if (escapes.IsAnySet)
            {
                return false;
            }

            lane += Step;
        } while (Reaches(ours, lane));

        return true;
    }

    /// <summary>Where our code is tighter than theirs, and at most some reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector EscapesOf(TVector ours, TVector theirs, TVector reach) =>
        theirs.IsAbove(ours).Without(ours.IsAbove(reach));

    /// <summary>The lanes' minimum where a mask is set, and elsewhere the codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Lowered(TVector codes, TVector mask) => TVector.Min(codes, mask ^ Infinities);

    /// <summary>
    /// In one vector of columns, drops those that are past and each code above its row's ceiling. The diagonal stays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LoosenColumns(
        ClockMatrix<T> matrix,
        nint lane,
        TVector isPast,
        ref T ceilings,
        ref T isLoosened
    )
    {
        TVector fromDiagonal = TVector.Indices + All((int)lane);
        ref T row = ref matrix.Row(0);
        for (nint index = 0; index < matrix.Clocks; index++)
        {
            row = ref Unsafe.Add(ref row, matrix.Stride);
            TVector codes = Load(ref row, lane);
            TVector drops = (codes.IsAbove(All(Get(ref ceilings, index))) | isPast).Without(fromDiagonal.Is(All(0)));
            TVector change = (codes ^ Infinities) & drops;
            (codes ^ change).Store(ref row, lane);
            int mark = change.Without(isPast).IsAnySet ? 1 : 0;
            Set(ref isLoosened, index, Get(ref isLoosened, index) | mark);
            fromDiagonal -= All(1);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Closing CloseLoosened(ref int lanes, int clocks, ref T ceilings, ref T isLoosened, ref T isPivot)
    {
        Span<int> rows = stackalloc int[clocks];
        Span<int> pivots = stackalloc int[clocks];
        (int rowCount, int pivotCount) = (0, 0);
        for (int index = 0; index < rows.Length; index++)
        {
            rows[rowCount] = index + 1;
            pivots[pivotCount] = index + 1;
            rowCount += Get(ref isLoosened, index) != 0 & Get(ref ceilings, index) > 0 ? 1 : 0;
            pivotCount -= Get(ref isPivot, index);
        }

        return Close(ref lanes, clocks, rows[..rowCount], pivots[..(rowCount == 0 ? 0 : pivotCount)]);
    }

    /// <summary>
    /// Drops a row's codes that are above a ceiling, and lifts the others to their floors. True if any changed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Loosen(ClockMatrix<T> matrix, int row, int ceiling, ReadOnlySpan<int> maximum)
    {
        TVector changes = All(0);
        for (nint lane = 0; lane < matrix.Stride; lane += Step)
        {
            TVector codes = Load(ref matrix.Row(row), lane);
            TVector floors = TVector.Min(All(0) - TVector.Doubled(maximum, lane), All(0));
            TVector looser = Dropped(TVector.Max(codes, floors), codes.IsAbove(All(ceiling)));
            looser.Store(ref matrix.Row(row), lane);
            changes |= looser ^ codes;
        }

        bool dropsUpperBound = matrix.CodeOf(row, 0) is int bound && bound > ceiling && bound != Infinity;
        if (dropsUpperBound)
        {
            Set(ref matrix.Upper, row - 1, Infinity);
        }

        return dropsUpperBound || changes.IsAnySet;
    }
}
