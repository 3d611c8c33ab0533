using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Zones;

// Time, and setting clocks. Each of these keeps a closed matrix closed.
internal sealed partial class ZoneKernel<T, TWidth>() : ZoneKernel(CodeLanes<T>.Limit)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TWidth : struct, IRowWidth
{
    private static int Infinity => CodeLanes<T>.Infinity;

    private static Vector<T> Infinities => CodeLanes<T>.Infinities;

    private static nint Step => Vector<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int CodeOf(int[] lanes, int clocks, int left, int right)
    {
        int code = new ClockMatrix<T, TWidth>(lanes, clocks).CodeOf(left, right);
        return code == Infinity ? Codes.Infinity : code;
    }

    public override void Clear(int[] lanes, int clocks)
    {
        Span<T> all = new FlatMatrix<T>(lanes, ClockMatrix.LengthFor(clocks)).Lanes;
        all.Fill(T.MaxValue);
        for (int row = 0; row <= clocks + 1; row++)
        {
            all.Slice(row * ClockMatrix.StrideFor(clocks), clocks).Fill(T.CreateTruncating(Codes.Zero));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Delay(int[] lanes, int clocks)
    {
        var matrix = new ClockMatrix<T, TWidth>(lanes, clocks);
        Unbind(matrix, ref matrix.Upper);
    }

    /// <summary>A clock's least value is then its least lead over any other, or 0 by its own entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Past(int[] lanes, int clocks)
    {
        var matrix = new ClockMatrix<T, TWidth>(lanes, clocks);
        nint lane = 0;
        do
        {
            Vector<T> least = Infinities;
            for (int low = 1, high = clocks; low <= high; low++, high--)
            {
                least = Vector.Min(least, Vector.Min(Load(ref matrix.Row(low), lane), Load(ref matrix.Row(high), lane)));
            }

            Store(ref matrix.Row(0), lane, least);
            lane += Step;
        } while (matrix.Reaches(lane));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Free(int[] lanes, int clocks, int clock)
    {
        var matrix = new ClockMatrix<T, TWidth>(lanes, clocks);
        Unbind(matrix, ref matrix.Row(clock));
        Set(ref matrix.Upper, clock - 1, Infinity);
        Set(ref matrix.Row(0), clock - 1, Codes.Zero);
        CopyColumn(matrix, clock, ref matrix.Upper, 1);
        Set(ref matrix.Row(clock), clock - 1, Codes.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Assign(int[] lanes, int clocks, int clock, int source)
    {
        var matrix = new ClockMatrix<T, TWidth>(lanes, clocks);
        nint lane = 0;
        do
        {
            Store(ref matrix.Row(clock), lane, Load(ref matrix.Row(source), lane));
            lane += Step;
        } while (matrix.Reaches(lane));

        if (source == 0)
        {
            Set(ref matrix.Upper, clock - 1, Codes.Zero);
            Set(ref matrix.Row(0), clock - 1, Codes.Zero);
            CopyColumn(matrix, clock, ref matrix.Upper, 1);
        }
        else
        {
            Set(ref matrix.Upper, clock - 1, matrix.CodeOf(source, 0));
            Set(ref matrix.Row(0), clock - 1, matrix.CodeOf(0, source));
            CopyColumn(matrix, clock, ref matrix.Column(source), matrix.Stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Shift(int[] lanes, int clocks, int clock, int doubled)
    {
        var matrix = new ClockMatrix<T, TWidth>(lanes, clocks);
        for (nint lane = 0; lane < matrix.Stride; lane += Step)
        {
            Vector<T> codes = Load(ref matrix.Row(clock), lane);
            Store(ref matrix.Row(clock), lane, codes + Vector.AndNot(All(doubled), Vector.Equals(codes, Infinities)));
        }

        Set(ref matrix.Upper, clock - 1, Shifted(matrix.CodeOf(clock, 0), doubled));
        for (int row = 0; row <= clocks; row++)
        {
            Set(ref matrix.Row(row), clock - 1, Shifted(Get(ref matrix.Row(row), clock - 1), -doubled));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Shifted(int code, int by) => code == Infinity ? code : code + by;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Unbind(ClockMatrix<T, TWidth> matrix, ref T row)
    {
        nint lane = 0;
        do
        {
            Store(ref row, lane, Infinities);
            lane += Step;
        } while (matrix.Reaches(lane));
    }

    /// <summary>Rows 1 to n, four at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyColumn(ClockMatrix<T, TWidth> matrix, int clock, ref T from, nint step)
    {
        nint stride = matrix.Stride;
        ref T to = ref Unsafe.Add(ref matrix.Row(1), (uint)(clock - 1));
        int left = matrix.Clocks;
        for (; left >= 4; left -= 4)
        {
            to = from;
            Unsafe.Add(ref to, stride) = Unsafe.Add(ref from, step);
            Unsafe.Add(ref to, 2 * stride) = Unsafe.Add(ref from, 2 * step);
            Unsafe.Add(ref to, 3 * stride) = Unsafe.Add(ref from, 3 * step);
            to = ref Unsafe.Add(ref to, 4 * stride);
            from = ref Unsafe.Add(ref from, 4 * step);
        }

        for (nint row = 0; row < left; row++)
        {
            Unsafe.Add(ref to, row * stride) = Unsafe.Add(ref from, row * step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Load(ref T row, nint lane) => ClockMatrix<T, TWidth>.Load(ref row, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref T row, nint lane, Vector<T> codes) => ClockMatrix<T, TWidth>.Store(ref row, lane, codes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Get(ref T row, nint lane = 0) => CodeLanes<T>.Get(ref row, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(ref T row, nint lane, int code) => CodeLanes<T>.Set(ref row, lane, code);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> All(int code) => CodeLanes<T>.All(code);
}
