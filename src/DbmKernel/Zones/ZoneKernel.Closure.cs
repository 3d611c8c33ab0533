using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DbmKernel.Zones;

// Keeping the matrix closed.
internal sealed partial class ZoneKernel<T, TVector, TRow>
{
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Closing Constrain(ref int lanes, int clocks, int left, int right, int code)
    {
        ClockMatrix<T> matrix = MatrixOf(ref lanes, clocks);
        if (code >= matrix.CodeOf(left, right))
        {
            return Closing.NoLarger;
        }

        if (matrix.CodeOf(right, left) is int back && back != Infinity && Codes.Add(back, code) < Codes.Zero)
        {
            return Closing.Empty;
        }

        Span<T> scratch = typeof(TRow) == typeof(OneVector) ? default : stackalloc T[2 * (int)matrix.Stride];
        var pivot = new Pivot(matrix, right, code, ref MemoryMarshal.GetReference(scratch));
        if (right == 0)
        {
            TightenUpperBound(matrix, pivot, left, code);
        }
        else
        {
            Tighten(matrix, pivot, left, right, code);
        }

        return Closing.Closed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Closing Close(ref int lanes, int clocks)
    {
        ReadOnlySpan<int> all = Counting.AsSpan(0, clocks + 1);
        return Close(ref lanes, clocks, all, all[1..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TightenUpperBound(ClockMatrix<T> matrix, Pivot pivot, int clock, int code)
    {
        ref T upper = ref matrix.Upper;
        ref T row = ref matrix.Row(0);
        for (nint index = 0; index < matrix.Clocks; index++)
        {
            row = ref Unsafe.Add(ref row, matrix.Stride);
            int first = Get(ref row, clock - 1);
            int through = Codes.Add(first, code);
            if (first != Infinity && through < Get(ref upper, index))
            {
                Set(ref upper, index, through);
                pivot.Relax(matrix, ref row, first);
            }
        }
    }

    /// <summary>Only a row that gains a shorter path to the right-hand clock can gain any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tighten(ClockMatrix<T> matrix, Pivot pivot, int left, int right, int code)
    {
        ref T row = ref matrix.Row(0);
        int fromZero = matrix.CodeOf(0, left);
        if (Codes.Add(fromZero, code) < Get(ref row, right - 1))
        {
            pivot.Relax(matrix, ref row, fromZero);
        }

        // A path that leaves clock 0 and comes back to it is no shorter.
        int toZero = left == 0 ? Infinity : matrix.CodeOf(right, 0);
        ref T upper = ref matrix.Upper;
        ref T column = ref matrix.Column(left);
        nint step = matrix.StepOf(left);
        for (nint index = 0; index < matrix.Clocks; index++)
        {
            row = ref Unsafe.Add(ref row, matrix.Stride);
            int first = Get(ref column, index * step);
            int through = Codes.Add(first, code);
            if (first == Infinity || through >= Get(ref row, right - 1))
            {
                continue;
            }

            pivot.Relax(matrix, ref row, first);
            if (toZero != Infinity && Codes.Add(through, toZero) < Get(ref upper, index))
            {
                Set(ref upper, index, Codes.Add(through, toZero));
            }
        }
    }

    /// <summary>
    /// Floyd-Warshall on some rows through some clocks, where the other rows are final and the other clocks lead
    /// nowhere sooner. Clock 0 is the last pivot, so its column is needed only then.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Closing Close(ref int lanes, int clocks, ReadOnlySpan<int> rows, ReadOnlySpan<int> pivots)
    {
        ClockMatrix<T> matrix = MatrixOf(ref lanes, clocks);
        Span<T> scratch = typeof(TRow) == typeof(OneVector) ? default : stackalloc T[2 * (int)matrix.Stride];
        foreach (int clock in pivots)
        {
            // A negative cycle shows on the diagonal before its last clock is the pivot.
            if (Get(ref matrix.Row(clock), clock - 1) < Codes.Zero)
            {
                return Closing.Empty;
            }

            if (!IsWithinLimit(matrix, ref matrix.Row(clock)) || !TryRelaxThrough(matrix, clock, rows, scratch))
            {
                return Closing.OutOfRange;
            }
        }

        return CloseThroughZero(ref lanes, clocks, rows, scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryRelaxThrough(ClockMatrix<T> matrix, int clock, ReadOnlySpan<int> rows, Span<T> scratch)
    {
        var pivot = new Pivot(matrix, clock, Codes.Zero, ref MemoryMarshal.GetReference(scratch));
        foreach (int index in rows)
        {
            ref T row = ref matrix.Row(index);
            int first = Get(ref row, clock - 1);
            if (IsWithinLimit(first))
            {
                pivot.Relax(matrix, ref row, first);
            }
            else if (first != Infinity)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Finds the upper bounds of some rows, and then takes clock 0 as the pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Closing CloseThroughZero(ref int lanes, int clocks, ReadOnlySpan<int> rows, Span<T> scratch)
    {
        ClockMatrix<T> matrix = MatrixOf(ref lanes, clocks);
        ref T upper = ref matrix.Upper;
        TVector head = Load(ref upper, 0);
        foreach (int index in rows)
        {
            ref T row = ref matrix.Row(index);
            TVector least = SumsOf(Load(ref row, 0), head);
            for (nint lane = Step; Reaches(matrix, lane); lane += Step)
            {
                least = TVector.Min(least, SumsOf(Load(ref row, lane), Load(ref upper, lane)));
            }

            // The row's own diagonal brings its present upper bound into the sums.
            int bound = least.Least;
            if (index == 0 && bound < Codes.Zero)
            {
                return Closing.Empty;
            }

            if (index == 0 || bound == Infinity)
            {
                continue;
            }

            if (!IsWithinLimit(bound))
            {
                return Closing.OutOfRange;
            }

            Set(ref upper, index - 1, bound);
        }

        if (!IsWithinLimit(matrix, ref matrix.Row(0)))
        {
            return Closing.OutOfRange;
        }

        RelaxThroughZero(matrix, ref MemoryMarshal.GetReference(scratch));
        return Closing.Closed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RelaxThroughZero(ClockMatrix<T> matrix, ref T scratch)
    {
        var pivot = new Pivot(matrix, 0, Codes.Zero, ref scratch);
        ref T upper = ref matrix.Upper;
        ref T row = ref matrix.Row(0);
        for (nint index = 0; index < matrix.Clocks; index++)
        {
            row = ref Unsafe.Add(ref row, matrix.Stride);
            if (Get(ref upper, index) is int first && first != Infinity)
            {
                pivot.Relax(matrix, ref row, first);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector SumsOf(TVector one, TVector other) =>
        Dropped(one + other - ((one | other) & All(1)), TVector.Max(one, other).Is(Infinities));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWithinLimit(int code) => (uint)(code + CodeLanes<T>.Limit) <= (uint)(2 * CodeLanes<T>.Limit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWithinLimit(ClockMatrix<T> matrix, ref T row)
    {
        TVector outside = OutsideLimit(Load(ref row, 0));
        for (nint lane = Step; Reaches(matrix, lane); lane += Step)
        {
            outside |= OutsideLimit(Load(ref row, lane));
        }

        return !outside.IsAnySet;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector OutsideLimit(TVector codes) =>
        (codes.IsAbove(All(CodeLanes<T>.Limit)) ^ codes.Is(Infinities)) | All(-CodeLanes<T>.Limit).IsAbove(codes);
}
