using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Zones;

namespace DbmKernel;

// The lanes, and how they are kept exact. An operation whose sums surely fit runs unchecked. Any other runs where three
// codes fit, and is measured afterwards: narrow lanes are then widened, and wide ones restored and refused.
public sealed partial class Zone
{
    [ThreadStatic]
    private static int[]? _widened;

    [ThreadStatic]
    private static int[]? _backup;

    /// <summary>Room for 32-bit lanes. Until a bound needs those, the first half holds 16-bit ones.</summary>
    private readonly int[] _lanes;
    private readonly int _stride;
    private ZoneKernel _kernel;

    /// <summary>No finite code is larger in size than this, which is within the kernel's limit.</summary>
    private int _size;

    private Zone(int clocks, int length, ZoneKernel kernel)
    {
        Clocks = clocks;
        Length = length;
        _kernel = kernel;
        _stride = ClockMatrix.StrideFor(clocks);
        _lanes = GC.AllocateUninitializedArray<int>(length);
    }

    internal bool IsWide { get; private set; }

    /// <summary>Whether its size bound holds, on which the unchecked operations rest.</summary>
    internal bool IsSizeSound =>
        _size <= _kernel.Limit && _size >= (IsWide ? Wide.LargestSize() : Narrow.LargestSize());

    /// <summary>The lanes in use, of either width.</summary>
    internal int Length { get; }

    internal FlatMatrix<short> Narrow
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(ref Lanes, Length);
    }

    private FlatMatrix<int> Wide
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(ref Lanes, Length);
    }

    private bool HasShortRows => _stride == ShortRow.Count;

    /// <summary>The narrow matrix with a stride that the compiler knows, for calls of a few nanoseconds.</summary>
    private ClockMatrix<short> ShortRows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(ref Lanes, Clocks, ShortRow.Count);
    }

    private ref int Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref MemoryMarshal.GetArrayDataReference(_lanes);
    }

    /// <summary>
    /// Its own lanes if they are as wanted, and otherwise a wide copy that lasts until this thread's next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ref int LanesAs(bool isWide) => ref IsWide == isWide ? ref Lanes : ref WideCopy();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal FlatMatrix<int> AsWide() => new(ref LanesAs(isWide: true), Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ClockMatrix<T> Matrix<T>()
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> => new(ref Lanes, Clocks, _stride);

    private ref int WideCopy()
    {
        ref int copy = ref Spare(ref _widened);
        Narrow.WidenInto(new FlatMatrix<int>(ref copy, Length));
        return ref copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Spare(ref int[]? slot) => ref (slot?.Length >= Length ? slot : slot = new int[Length])[0];

    private void Widen()
    {
        if (!IsWide)
        {
            Narrow.WidenInto(Wide);
            (IsWide, _kernel) = (true, ZoneKernel.Wide);
        }
    }

    /// <summary>
    /// Gets ready for a change that may pass the limit. Narrow lanes need no way back, as they can be widened.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void BeginRiskyChange(int code)
    {
        if (IsWide || Math.Abs(code) > CodeLanes<short>.Limit)
        {
            BackUpUnlessPathsFit(legs: 2, code);
        }
    }

    /// <summary>Widens the lanes. The size may have crept up, so it is measured before a copy is made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackUpUnlessPathsFit(int legs, int code)
    {
        Widen();
        _size = Wide.LargestSize();
        if (SizeOfPath(legs, code) > CodeLanes<int>.Limit)
        {
            BackUpOnWideLanes();
        }
    }

    /// <summary>The most that the size of a sum of some of its codes, and of one more, can be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SizeOfPath(int legs, int code) => (legs * (_size + 2L)) + Math.Abs((long)code);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackUpOnWideLanes()
    {
        Widen();
        Wide.CopyTo(new FlatMatrix<int>(ref Spare(ref _backup), Length));
    }

    private void Restore() => new FlatMatrix<int>(ref _backup![0], Length).CopyTo(Wide);

    /// <summary>Finishes a closure that narrow lanes could not, and measures the codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndRiskyChange(Closing closing = Closing.Closed)
    {
        if (closing == Closing.OutOfRange && !IsWide)
        {
            Widen();
            closing = _kernel.Close(ref Lanes, Clocks);
        }

        int size = IsWide ? Wide.LargestSize() : Narrow.LargestSize();
        if (closing == Closing.OutOfRange || size > CodeLanes<int>.Limit)
        {
            Restore();
            throw new OverflowException("A bound of the zone would pass ±2^28.");
        }

        _size = size;
        if (size > _kernel.Limit)
        {
            Widen();
        }
    }
}
