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
        clocks <= HalfVector.Lanes && Vector<short>.Count == 2 * HalfVector.Lanes
            ? HalfVector.Lanes
            : Padded(Math.Max(clocks, 1));

    public static int LengthFor(int clocks) => Padded((clocks + 2) * StrideFor(clocks));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Padded(int lanes) => (lanes + Vector<short>.Count - 1) & -Vector<short>.Count;
}

/// <summary>Reaches the lanes of a <see cref="ClockMatrix"/>. Callers check every index.</summary>
internal readonly ref struct ClockMatrix<T, TWidth>(int[] lanes, int clocks)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TWidth : struct, IRowWidth
{
    private readonly ref T _start = ref Unsafe.As<int, T>(ref MemoryMarshal.GetArrayDataReference(lanes));

    public int Clocks => clocks;

    public nint Stride
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TWidth.Lanes == 0 ? (nint)(uint)ClockMatrix.Padded(clocks) : TWidth.Lanes;
    }

    /// <summary>Column 0, from clock 1.</summary>
    public ref T Upper
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Row(clocks + 1);
    }

    /// <summary>Whether a row fills only the low half of a vector. The high half is loaded as zeros.</summary>
    public static bool IsHalf => typeof(T) == typeof(short) && typeof(TWidth) == typeof(HalfVector);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load(ref T row, nint lane) =>
        IsHalf ? Vector128.LoadUnsafe(ref row).AsVector() : Vector.LoadUnsafe(ref row, (nuint)lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(ref T row, nint lane, Vector<T> codes)
    {
        if (IsHalf)
        {
            codes.AsVector128().StoreUnsafe(ref row);
        }
        else
        {
            codes.StoreUnsafe(ref row, (nuint)lane);
        }
    }

    /// <summary>Whether a row goes on from some lane after its first. The compiler knows that one vector does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reaches(nint lane) => (TWidth.Lanes == 0 || TWidth.Lanes > Vector<T>.Count) && lane < Stride;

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
}
