using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Support;

namespace DbmKernel.Kernels;

/// <summary>
/// The result of a pass over reweighted arcs, on the narrowest lanes that proved exact. It holds pooled memory.
/// </summary>
internal readonly struct PackedMatrix : IDisposable
{
    private readonly Pooled<long> _storage;
    private readonly int _alignment;
    private readonly LaneLayout _layout;
    private readonly ulong _cap;

    private PackedMatrix(LaneLayout layout, int laneBytes, ulong cap, int vectorBits)
    {
        long bytes = ((long)layout.Length * laneBytes) + LaneLayout.CacheLine;
        _storage = new Pooled<long>((int)(bytes / sizeof(long)));
        _alignment = TiledPass.BytesToCacheLine(MemoryMarshal.AsBytes(_storage.Span[..1])) / sizeof(long);
        _layout = layout;
        _cap = cap;
        Kernel = new KernelInfo(vectorBits, 8 * laneBytes);
    }

    public KernelInfo Kernel { get; }

    public int Size => _layout.Size;

    /// <summary>The largest finite lane.</summary>
    private ulong Largest { get; init; }

    /// <inheritdoc cref="IReweightedArcs.Unit"/>
    private ulong Unit { get; init; }

    public static PackedMatrix Run<TArcs>(scoped in TArcs arcs, int size, Pass pass, in SolveOptions options)
        where TArcs : IReweightedArcs, allows ref struct
    {
        if (TryRun<TArcs, ushort>(arcs, size, pass, options, out PackedMatrix packed))
        {
            return packed;
        }

        if (TryRun<TArcs, uint>(arcs, size, pass, options, out packed))
        {
            return packed;
        }

        if (TryRun<TArcs, long>(arcs, size, pass, options, out packed))
        {
            return packed;
        }

        // The widest lanes always answer. Were an entry cut off there, its two halves could not both lie within
        // Limits.MaxValue, and RequireWithin would refuse the matrix.
        TryRun<TArcs, ulong>(arcs, size, pass, options, out packed);
        return packed;
    }

    /// <summary>A bound on the magnitude of the true entries.</summary>
    public UInt128 Magnitude<T>(ReadOnlySpan<T> solution)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        (T least, T greatest) = RowKernels.FiniteRange(solution, T.MaxValue);
        return ((UInt128)Largest * Unit) + ulong.CreateTruncating(greatest - least);
    }

    /// <summary>Throws an <see cref="OverflowException"/> unless every true entry lies within the limit.</summary>
    public void RequireWithin<T>(long limit, ReadOnlySpan<T> solution)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        if (Magnitude(solution) <= (ulong)limit)
        {
            return;
        }

        long[] entries = new long[Size];
        for (int row = 0; row < Size; row++)
        {
            ReadRow<long>(row, entries);
            for (int column = 0; column < Size; column++)
            {
                if ((ulong)entries[column] != _cap)
                {
                    Int128 shift =
                        (Int128)long.CreateTruncating(solution[column]) - long.CreateTruncating(solution[row]);
                    UInt128 slack = UInt128.Min((UInt128)(ulong)entries[column] * Unit, ulong.MaxValue);
                    Ticks.Within((Int128)slack + shift, limit);
                }
            }
        }
    }

    /// <summary>
    /// Undoes the reweighting, into a plain matrix whose infinity is the type's maximum. The entries must fit.
    /// </summary>
    /// <param name="target">The plain matrix.</param>
    /// <param name="stride">The distance between its rows.</param>
    /// <param name="solution">By its rows.</param>
    /// <param name="positions">Where each of its rows stands here, or nothing if they agree.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack<T>(Span<T> target, int stride, ReadOnlySpan<T> solution, ReadOnlySpan<int> positions)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        using var storage = new Pooled<T>(2 * Size);
        Span<T> lanes = storage.Span[..Size];
        Span<T> entries = positions.IsEmpty ? lanes : storage.Span[Size..];
        T mark = T.CreateTruncating(_cap);
        T unit = T.CreateTruncating(Unit);
        for (int row = 0; row < lanes.Length; row++)
        {
            ReadRow(positions.IsEmpty ? row : positions[row], lanes);
            for (int column = 0; column < positions.Length; column++)
            {
                entries[column] = lanes[positions[column]];
            }

            RowKernels.Reweight(entries, mark, unit, solution, -solution[row], target[(row * stride)..], T.MaxValue);
        }
    }

    /// <summary>One true entry, given the solution's difference between its ends. It must fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Entry(int row, int column, long difference)
    {
        int index = (row * _layout.Stride) + column;
        ulong lane = Kernel.LaneBits switch
        {
            16 => LaneAt<ushort>(index),
            32 => LaneAt<uint>(index),
            _ => LaneAt<ulong>(index),
        };
        return lane == _cap ? Ticks.NoMax : (long)(lane * Unit) + difference;
    }

    public void Dispose() => _storage.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryRun<TArcs, T>(
        scoped in TArcs arcs,
        int size,
        Pass pass,
        in SolveOptions options,
        out PackedMatrix packed
    )
        where TArcs : IReweightedArcs, allows ref struct
        where T : unmanaged, IBinaryInteger<T>
    {
        ulong cap = ulong.CreateTruncating(Lane<T>.Cap);
        packed = default;
        if (arcs.Longest >= cap)
        {
            return false;
        }

        var layout = LaneLayout.For<T>(size);
        packed = new PackedMatrix(layout, Unsafe.SizeOf<T>(), cap, options.VectorBits);
        Span<T> lanes = packed.Lanes<T>();
        arcs.Fill(lanes, layout);
        for (int vertex = 0; vertex < size; vertex++)
        {
            lanes[(vertex * layout.Stride) + vertex] = T.Zero;
        }

        TiledPass.Run(lanes, layout, pass, options);
        ulong largest = ulong.CreateTruncating(RowKernels.FiniteRange<T>(lanes, Lane<T>.Cap).Greatest);
        packed = packed with { Largest = largest, Unit = arcs.Unit };

        // The shortest entry that was cut off would be a finite entry plus an arc or, in elimination, plus another
        // entry.
        ulong step = pass.IsElimination ? largest : Math.Min(largest, arcs.Longest);
        if (step < cap - largest || cap == ulong.MaxValue || !HasCap<T>(lanes, layout))
        {
            return true;
        }

        packed.Dispose();
        return false;
    }

    [MethodImpl(Compile.Hot)]
    private static bool HasCap<T>(ReadOnlySpan<T> lanes, LaneLayout layout)
        where T : unmanaged, IBinaryInteger<T>
    {
        for (int row = 0; row < layout.Size; row++)
        {
            if (lanes.Slice(row * layout.Stride, layout.Size).Contains(Lane<T>.Cap))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T LaneAt<T>(int index)
        where T : unmanaged =>
        MemoryMarshal.Cast<long, T>(_storage.Span)[(_alignment * (sizeof(long) / Unsafe.SizeOf<T>())) + index];

    private Span<T> Lanes<T>()
        where T : unmanaged => MemoryMarshal.Cast<long, T>(_storage.Span[_alignment..])[.._layout.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRow<T>(int row, Span<T> target)
        where T : unmanaged, IBinaryInteger<T>
    {
        int start = row * _layout.Stride;
        switch (Kernel.LaneBits)
        {
            case 16:
                LaneConversion.Convert<ushort, T>(Lanes<ushort>().Slice(start, Size), target);
                break;
            case 32:
                LaneConversion.Convert<uint, T>(Lanes<uint>().Slice(start, Size), target);
                break;
            default:
                LaneConversion.Convert<ulong, T>(Lanes<ulong>().Slice(start, Size), target);
                break;
        }
    }
}
