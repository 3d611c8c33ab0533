using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Zones;

// What the kernels share: rows by the vector.
internal sealed partial class ZoneKernel<T, TVector, TRow>() : ZoneKernel(CodeLanes<T>.Limit)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TVector : struct, ICodeVector<TVector, T>
    where TRow : struct
{
    private static int Infinity => CodeLanes<T>.Infinity;

    private static TVector Infinities
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TVector.All(Infinity);
    }

    private static nint Step => TVector.Count;

    /// <summary>A clock's least value is then its least lead over any other, or 0 by its own entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Past(ref int lanes, int clocks)
    {
        ClockMatrix<T> matrix = MatrixOf(ref lanes, clocks);
        nint lane = 0;
        do
        {
            TVector least = Infinities;
            for (
                nint low = matrix.Stride, high = clocks * matrix.Stride;
                low <= high;
                low += matrix.Stride, high -= matrix.Stride
            )
            {
                TVector pair = TVector.Min(Load(ref matrix.Row(0), low + lane), Load(ref matrix.Row(0), high + lane));
                least = TVector.Min(least, pair);
            }

            least.Store(ref matrix.Row(0), lane);
            lane += Step;
        } while (Reaches(matrix, lane));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ClockMatrix<T> MatrixOf(ref int lanes, int clocks) =>
        new(ref lanes, clocks, typeof(TRow) == typeof(OneVector) ? TVector.Count : ClockMatrix.StrideFor(clocks));

    /// <summary>Whether a row goes on from some lane after its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Reaches(ClockMatrix<T> matrix, nint lane) =>
        typeof(TRow) != typeof(OneVector) && lane < matrix.Stride;

    /// <summary>Infinity where a mask is set, and elsewhere the codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Dropped(TVector codes, TVector mask) => TVector.Max(codes, mask ^ TVector.All(~Infinity));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Load(ref T row, nint lane) => TVector.Load(ref row, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Get(ref T row, nint lane) => CodeLanes<T>.Get(ref row, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(ref T row, nint lane, int code) => CodeLanes<T>.Set(ref row, lane, code);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector All(int code) => TVector.All(code);

    /// <summary>
    /// A row through which others are tightened, after one more code. Its finite codes are kept lower by a bias, and
    /// each first leg is made higher by as much. Every sum then adds a positive amount, which leaves infinity infinite.
    /// </summary>
    private readonly ref struct Pivot
    {
        /// <summary>A row of one vector stays in a register.</summary>
        private readonly TVector _only;

        /// <summary>A longer one is stored twice: as it adds to a strict first leg, and then to a weak one.</summary>
        private readonly ref T _rows;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pivot(ClockMatrix<T> matrix, int clock, int code, ref T scratch)
        {
            if (typeof(TRow) == typeof(OneVector))
            {
                _only = Biased(Load(ref matrix.Row(clock), 0), code);
                return;
            }

            _rows = ref scratch;
            for (nint lane = 0; lane < matrix.Stride; lane += Step)
            {
                TVector codes = Biased(Load(ref matrix.Row(clock), lane), code);
                (codes & (codes.Is(Infinities) | All(~1))).Store(ref scratch, lane);
                codes.Store(ref scratch, matrix.Stride + lane);
            }
        }

        private static int Bias => CodeLanes<T>.Limit + 2;

        /// <summary>Tightens a row by the paths that start with some code within the limit.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Relax(ClockMatrix<T> matrix, ref T row, int first)
        {
            if (typeof(TRow) == typeof(OneVector))
            {
                // A strict first leg clears the weak bit of every sum. On 16-bit lanes, infinity gets it back.
                TVector leg = All(first + Bias);
                TVector.Min(Load(ref row, 0), (_only & (leg | All(~1))).Lengthened(leg & All(~1))).Store(ref row, 0);
                return;
            }

            TVector length = All((first + Bias) & ~1);
            ref T pivot = ref Unsafe.Add(ref _rows, matrix.Stride & -(nint)(first & 1));
            nint lane = matrix.Stride;
            do
            {
                lane -= Step;
                TVector.Min(Load(ref row, lane), Load(ref pivot, lane).Lengthened(length)).Store(ref row, lane);
            } while (lane > 0);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TVector Biased(TVector codes, int code) =>
            Dropped((codes & All(code | ~1)) + All((code & ~1) - Bias), codes.Is(Infinities));
    }
}
