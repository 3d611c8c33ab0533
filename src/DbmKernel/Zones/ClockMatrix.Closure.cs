using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Zones;

internal enum Closing
{
    Closed,
    Empty,

    /// <summary>
    /// A sum may have passed the lanes' limit. What was done so far is sound, and wider lanes can finish it.
    /// </summary>
    OutOfRange,
}

// Keeping the matrix closed.
internal readonly ref partial struct ClockMatrix<T>
{
    /// <summary>Whether adding a bound on <c>x[left] - x[right]</c> keeps every sum in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool CanTighten(int left, int right, int code)
    {
        ClockMatrix<T> matrix = this;
        int largest = 0;
        for (int row = 0; row <= matrix._clocks; row++)
        {
            int through = Codes.Add(matrix[row, left], code);
            bool gains = matrix[row, left] != Infinity && through < matrix[row, right];
            largest = gains ? Math.Max(largest, SizeOf(through)) : largest;
        }

        return matrix.HasRoomBeside(right, largest);
    }

    /// <summary>
    /// Adds a bound on <c>x[left] - x[right]</c> that is within the limit and leaves some point. The result is exact.
    /// False if it may have passed the limit, so that it needs wider lanes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Tighten(int left, int right, int code)
    {
        ClockMatrix<T> matrix = this;
        (int from, int fromStep, int to, int toStep) = (StartOf(left), StepOf(left), StartOf(right), StepOf(right));
        var pivot = new Pivot(matrix, right);
        int largest = 0;
        for (int row = 0; row <= matrix._clocks; row++, from += fromStep, to += toStep)
        {
            int first = matrix.Get(from);
            int through = Codes.Add(first, code);
            if (first != Infinity && through < matrix.Get(to))
            {
                largest = Math.Max(largest, SizeOf(through));
                pivot.Relax(row, through);
            }
        }

        return matrix.HasRoomBeside(right, largest);
    }

    /// <summary>
    /// Floyd-Warshall on some rows, where the others have their final codes. A negative cycle shows on the diagonal
    /// before its last clock is the pivot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Closing Close(scoped ReadOnlySpan<int> rows)
    {
        ClockMatrix<T> matrix = this;
        for (int clock = 0; clock <= matrix._clocks; clock++)
        {
            if (matrix[clock, clock] < Codes.Zero)
            {
                return Closing.Empty;
            }

            if (!matrix.HasRoomBeside(clock, RelaxThrough(matrix, clock, rows)))
            {
                return Closing.OutOfRange;
            }
        }

        return Closing.Closed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SizeOf(int code) => (code ^ (code >> 31)) + 1;

    /// <summary>Gives at least the size of every first leg. It is apart so that its loop has the registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int RelaxThrough(ClockMatrix<T> matrix, int clock, scoped ReadOnlySpan<int> rows)
    {
        (int start, int step) = (matrix.StartOf(clock), matrix.StepOf(clock));
        var pivot = new Pivot(matrix, clock);
        Vector<T> largest = Vector<T>.Zero;
        foreach (int row in rows)
        {
            int through = matrix.Get(start + (row * step));
            if (through != Infinity)
            {
                largest = Vector.Max(largest, Vector.Abs(pivot.Relax(row, through)));
            }
        }

        return int.CreateTruncating(largest[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRoomBeside(int row, int size) => size < Limit && IsWithin(row, Limit - 1 - size);

    /// <summary>
    /// A row through which others are tightened. Three codes within the limit add up without wrapping.
    /// </summary>
    private readonly ref struct Pivot
    {
        private readonly ref T _rows;
        private readonly ref T _row;
        private readonly ClockMatrix<T> _column;
        private readonly int _toZero;
        private readonly nuint _stride;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pivot(ClockMatrix<T> matrix, int clock)
        {
            _stride = (uint)matrix.Stride;
            _rows = ref matrix._start;
            _row = ref Unsafe.Add(ref matrix._start, (uint)clock * _stride);
            _column = new ClockMatrix<T>(ref Unsafe.Add(ref matrix._start, matrix.Column), 0);
            _toZero = _column.Get(clock);
        }

        /// <summary>
        /// Tightens a row by the paths that reach the pivot with some code. Gives that in every lane.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Relax(int row, int through)
        {
            // A strict first leg clears the weak bit of every sum.
            Vector<T> first = All(through);
            Vector<T> weakness = first | All(~1);
            Vector<T> length = first & All(~1);
            ref T target = ref Unsafe.Add(ref _rows, (uint)row * _stride);
            for (nuint lane = 0; lane < _stride; lane += (uint)Vector<T>.Count)
            {
                Vector<T> rest = Vector.LoadUnsafe(ref _row, lane);
                Vector<T> sums = Vector.ConditionalSelect(
                    Vector.Equals(rest, Infinities),
                    rest,
                    (rest & weakness) + length
                );
                Vector.Min(Vector.LoadUnsafe(ref target, lane), sums).StoreUnsafe(ref target, lane);
            }

            if (_toZero != Infinity)
            {
                _column.Set(row, Math.Min(_column.Get(row), Codes.Add(through, _toZero)));
            }

            return first;
        }
    }
}
