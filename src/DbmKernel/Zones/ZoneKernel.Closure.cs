using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Zones;

// Keeping the matrix closed.
internal sealed partial class ZoneKernel<T, TWidth>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Closing Constrain(int[] lanes, int clocks, int left, int right, int code)
    {
        var matrix = new ClockMatrix<T, TWidth>(lanes, clocks);
        if (code >= matrix.CodeOf(left, right))
        {
            return Closing.Unchanged;
        }

        if (matrix.CodeOf(right, left) is int back && back != Infinity && Codes.Add(back, code) < Codes.Zero)
        {
            return Closing.Empty;
        }

        if (right == 0)
        {
            TightenUpperBound(matrix, left, code);
        }
        else
        {
            Tighten(matrix, left, right, code);
        }

        return Closing.Closed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Closing Close(int[] lanes, int clocks)
    {
        ReadOnlySpan<int> all = Counting.AsSpan(0, clocks + 1);
        return Close(new ClockMatrix<T, TWidth>(lanes, clocks), all, all[1..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TightenUpperBound(ClockMatrix<T, TWidth> matrix, int clock, int code)
    {
        var pivot = new Pivot(matrix, 0);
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
                pivot.Relax(matrix, ref row, through);
            }
        }
    }

    /// <summary>Only a row that gains a shorter path to the right-hand clock can gain any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tighten(ClockMatrix<T, TWidth> matrix, int left, int right, int code)
    {
        var pivot = new Pivot(matrix, right);
        ref T row = ref matrix.Row(0);
        int fromZero = Codes.Add(matrix.CodeOf(0, left), code);
        if (fromZero < Get(ref row, right - 1))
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

            pivot.Relax(matrix, ref row, through);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Closing Close(ClockMatrix<T, TWidth> matrix, ReadOnlySpan<int> rows, ReadOnlySpan<int> pivots)
    {
        foreach (int clock in pivots)
        {
            // A negative cycle shows on the diagonal before its last clock is the pivot.
            if (Get(ref matrix.Row(clock), clock - 1) < Codes.Zero)
            {
                return Closing.Empty;
            }

            if (!IsWithinLimit(matrix, ref matrix.Row(clock)) || !TryRelaxThrough(matrix, clock, rows))
            {
                return Closing.OutOfRange;
            }
        }

        return CloseThroughZero(matrix, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryRelaxThrough(ClockMatrix<T, TWidth> matrix, int clock, ReadOnlySpan<int> rows)
    {
        var pivot = new Pivot(matrix, clock);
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
    private static Closing CloseThroughZero(ClockMatrix<T, TWidth> matrix, ReadOnlySpan<int> rows)
    {
        ref T upper = ref matrix.Upper;
        Vector<T> head = Load(ref upper, 0);
        foreach (int index in rows)
        {
            ref T row = ref matrix.Row(index);
            Vector<T> least = SumsOf(Load(ref row, 0), head);
            for (nint lane = Step; matrix.Reaches(lane); lane += Step)
            {
                least = Vector.Min(least, SumsOf(Load(ref row, lane), Load(ref upper, lane)));
            }

            // The row's own diagonal brings its present upper bound into the sums.
            int bound = CodeLanes<T>.LeastOf(least, ClockMatrix<T, TWidth>.IsHalf);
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

        RelaxThroughZero(matrix);
        return Closing.Closed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RelaxThroughZero(ClockMatrix<T, TWidth> matrix)
    {
        var pivot = new Pivot(matrix, 0);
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
    private static Vector<T> SumsOf(Vector<T> one, Vector<T> other) =>
        Vector.ConditionalSelect(
            Vector.Equals(Vector.Max(one, other), Infinities),
            Infinities,
            one + other - ((one | other) & Vector<T>.One)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWithinLimit(int code) => (uint)(code + CodeLanes<T>.Limit) <= (uint)(2 * CodeLanes<T>.Limit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWithinLimit(ClockMatrix<T, TWidth> matrix, ref T row)
    {
        Vector<T> largest = CodeLanes<T>.SizesOf(Load(ref row, 0));
        for (nint lane = Step; matrix.Reaches(lane); lane += Step)
        {
            largest = Vector.Max(largest, CodeLanes<T>.SizesOf(Load(ref row, lane)));
        }

        return !CodeLanes<T>.IsAnySet(Vector.GreaterThan(largest, All(CodeLanes<T>.Limit)));
    }

    /// <summary>A row through which others are tightened. Its first vector stays in registers.</summary>
    private readonly ref struct Pivot
    {
        private readonly ref T _row;
        private readonly Vector<T> _head;

        /// <summary>Infinity where the head is infinite, and elsewhere below every sum.</summary>
        private readonly Vector<T> _floor;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pivot(ClockMatrix<T, TWidth> matrix, int clock)
        {
            _row = ref matrix.Row(clock);
            _head = Load(ref _row, 0);
            _floor = FloorOf(_head);
        }

        /// <summary>Tightens a row by the paths that reach the pivot with some finite code.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Relax(ClockMatrix<T, TWidth> matrix, ref T row, int through)
        {
            // A strict first leg clears the weak bit of every sum.
            Vector<T> first = All(through);
            Vector<T> weakness = first | All(~1);
            Vector<T> length = first & All(~1);
            Store(ref row, 0, Vector.Min(Load(ref row, 0), Vector.Max((_head & weakness) + length, _floor)));
            for (nint lane = Step; matrix.Reaches(lane); lane += Step)
            {
                Vector<T> rest = Load(ref _row, lane);
                Vector<T> sums = Vector.Max((rest & weakness) + length, FloorOf(rest));
                Store(ref row, lane, Vector.Min(Load(ref row, lane), sums));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<T> FloorOf(Vector<T> codes) => Vector.Equals(codes, Infinities) ^ All(~Infinity);
    }
}
