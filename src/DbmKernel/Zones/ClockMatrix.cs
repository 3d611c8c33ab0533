using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DbmKernel.Zones;

/// <summary>
/// The layout of a zone's <see cref="Codes"/>, which is the same on 16-bit and 32-bit lanes. Row i holds the bounds on
/// <c>x[i] - x[j]</c> for j from 1. The clocks' upper bounds, which are column 0, follow as one more row, so that n
/// clocks take rows of n lanes. All other lanes hold infinity, which is the lanes' maximum.
/// </summary>
internal static class ClockMatrix
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StrideFor(int clocks) =>
        clocks <= ShortRow.Count && Vector<int>.Count <= ShortRow.Count ? ShortRow.Count : Padded(Math.Max(clocks, 1));

    public static int LengthFor(int clocks) => Padded((clocks + 2) * StrideFor(clocks));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Padded(int lanes) => (lanes + Vector<short>.Count - 1) & -Vector<short>.Count;
}

/// <summary>
/// A <see cref="ClockMatrix"/>, with the operations that touch one row and one column. Each keeps it closed. They use
/// 128-bit vectors, which cost a short call nothing to leave. Callers check every index.
/// </summary>
internal readonly ref struct ClockMatrix<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly ref T _start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ClockMatrix(ref int lanes, int clocks, int stride)
    {
        _start = ref Unsafe.As<int, T>(ref lanes);
        Clocks = clocks;
        Stride = (nint)(uint)stride;
    }

    public int Clocks { get; }

    public nint Stride { get; }

    /// <summary>Column 0, from clock 1.</summary>
    public ref T Upper
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Row(Clocks + 1);
    }

    private static int Infinity => CodeLanes<T>.Infinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Row(int row) => ref Unsafe.Add(ref _start, (nint)(uint)row * Stride);

    /// <summary>Where a column starts, in row 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Column(int column) => ref column == 0 ? ref Upper : ref Unsafe.Add(ref Row(1), (uint)(column - 1));

    /// <summary>From one row's lane of a column to the next row's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint StepOf(int column) => column == 0 ? 1 : Stride;

    /// <summary>The lane for <c>x[row] - x[column]</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodeOf(int row, int column)
    {
        if (column != 0)
        {
            return CodeLanes<T>.Get(ref Row(row), column - 1);
        }

        return row == 0 ? Codes.Zero : CodeLanes<T>.Get(ref Upper, row - 1);
    }

    /// <summary>Makes every clock 0, where all lanes are infinite.</summary>
    public void Clear()
    {
        for (int row = 0; row <= Clocks + 1; row++)
        {
            MemoryMarshal.CreateSpan(ref Row(row), Clocks).Fill(T.CreateTruncating(Codes.Zero));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Delay() => Unbind(ref Upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Free(int clock)
    {
        ref T row = ref Row(clock);
        ref T upper = ref Upper;
        Unbind(ref row);
        CodeLanes<T>.Set(ref upper, clock - 1, Infinity);
        CopyColumnZero(clock, ref upper);
        CodeLanes<T>.Set(ref row, clock - 1, Codes.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(int clock)
    {
        ref T upper = ref Upper;
        CopyRow(ref Row(clock), ref _start);
        CodeLanes<T>.Set(ref upper, clock - 1, Codes.Zero);
        CopyColumnZero(clock, ref upper);
    }

    /// <summary>Gives a clock the value of any clock plus half a code. Both must be within the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assign(int clock, int source, int doubled)
    {
        for (nint lane = 0; lane < Stride; lane += Vector128<T>.Count)
        {
            Vector128<T> codes = Vector128.LoadUnsafe(ref Row(source), (nuint)lane);
            Vector128<T> isInfinite = Vector128.Equals(codes, Vector128.Create(T.MaxValue));
            Vector128<T> offsets = Vector128.AndNot(Vector128.Create(T.CreateTruncating(doubled)), isInfinite);
            (codes + offsets).StoreUnsafe(ref Row(clock), (nuint)lane);
        }

        CodeLanes<T>.Set(ref Upper, clock - 1, Shifted(CodeOf(source, 0), doubled));
        CodeLanes<T>.Set(ref _start, clock - 1, CodeOf(0, source) - doubled);
        ref T from = ref Column(source);
        ref T to = ref Column(clock);
        for (nint row = 0, step = StepOf(source); row < Clocks; row++)
        {
            CodeLanes<T>.Set(ref to, row * Stride, Shifted(CodeLanes<T>.Get(ref from, row * step), -doubled));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Shifted(int code, int by) => code == Infinity ? code : code + by;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unbind(ref T row)
    {
        nint lane = Stride;
        do
        {
            lane -= Vector128<T>.Count;
            Vector128.Create(T.MaxValue).StoreUnsafe(ref row, (nuint)lane);
        } while (lane > 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyRow(ref T to, ref T from)
    {
        nint lane = Stride;
        do
        {
            lane -= Vector128<T>.Count;
            Vector128.LoadUnsafe(ref from, (nuint)lane).StoreUnsafe(ref to, (nuint)lane);
        } while (lane > 0);
    }

    /// <summary>Copies column 0 to a clock's, four rows at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyColumnZero(int clock, ref T from)
    {
        ref T to = ref Unsafe.Add(ref _start, (uint)(clock - 1));
        CodeLanes<T>.Set(ref to, 0, Codes.Zero);
        int left = Clocks;
        for (; left >= 4; left -= 4)
        {
            ref T middle = ref Unsafe.Add(ref to, 2 * Stride);
            Unsafe.Add(ref to, Stride) = from;
            middle = Unsafe.Add(ref from, 1);
            Unsafe.Add(ref middle, Stride) = Unsafe.Add(ref from, 2);
            to = ref Unsafe.Add(ref middle, 2 * Stride);
            to = Unsafe.Add(ref from, 3);
            from = ref Unsafe.Add(ref from, 4);
        }

        for (; left > 0; left--)
        {
            Unsafe.Add(ref to, left * Stride) = Unsafe.Add(ref from, left - 1);
        }
    }
}
