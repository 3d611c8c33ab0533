using System.Runtime.CompilerServices;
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
    private ZoneKernel _kernel;

    /// <summary>No finite code is larger in size than this, which is within the kernel's limit.</summary>
    private int _size;

    private Zone(int clocks, int length, ZoneKernel kernel)
    {
        Clocks = clocks;
        Length = length;
        _kernel = kernel;
        _lanes = GC.AllocateUninitializedArray<int>(length);
    }

    internal bool IsWide { get; private set; }

    /// <summary>The lanes in use, of either width.</summary>
    internal int Length { get; }

    internal FlatMatrix<short> Narrow => new(_lanes, Length);

    private FlatMatrix<int> Wide => new(_lanes, Length);

    /// <summary>Its own lanes if they are as wanted, and otherwise a wide copy that lasts until this thread's next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int[] LanesAs(bool isWide) => IsWide == isWide ? _lanes : WideCopy();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal FlatMatrix<int> AsWide() => new(LanesAs(isWide: true), Length);

    private int[] WideCopy()
    {
        Narrow.WidenInto(new FlatMatrix<int>(Spare(ref _widened), Length));
        return _widened!;
    }

    private int[] Spare(ref int[]? slot) => slot?.Length >= Length ? slot : slot = new int[Length];

    private void Widen()
    {
        if (!IsWide)
        {
            Narrow.WidenInto(Wide);
            (IsWide, _kernel) = (true, ZoneKernel.For(Clocks, isWide: true));
        }
    }

    /// <summary>Gets ready for a change with some code that may pass the limit. No such change can on narrow lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void BeginRiskyChange(int code = 0)
    {
        if (IsWide || Math.Abs(code) > CodeLanes<short>.Limit)
        {
            BackUpOnWideLanes();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackUpOnWideLanes()
    {
        Widen();
        Wide.CopyTo(new FlatMatrix<int>(Spare(ref _backup), Length));
    }

    private void Restore() => new FlatMatrix<int>(_backup!, Length).CopyTo(Wide);

    /// <summary>Finishes a closure that narrow lanes could not, and measures the codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndRiskyChange(Closing closing = Closing.Closed)
    {
        if (closing == Closing.OutOfRange && !IsWide)
        {
            Widen();
            closing = _kernel.Close(_lanes, Clocks);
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
