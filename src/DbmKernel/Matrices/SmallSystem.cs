using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// The short path from a system's rows to its matrix: a <see cref="SmallPass{T}"/> on the narrowest lanes that prove
/// exact. It needs no graph and no first solution.
/// </summary>
internal readonly ref struct SmallSystem(ReadOnlySpan<Row> rows, int size, bool eliminates, int leastLaneBytes)
{
    public const int MaxSize = 168;

    private const int StackBytes = 2304;

    private readonly ReadOnlySpan<Row> _rows = rows;

    /// <summary>
    /// Gives false, with the target as it was, if the system is too large, its constants are, or it is infeasible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRun(ref SquareMatrix target, in SolveOptions options, out KernelInfo kernel)
    {
        kernel = default;
        return options.TakesSmallPass
            && (
                TryRun<short>(ref target, options, ref kernel)
                || TryRun<int>(ref target, options, ref kernel)
                || TryRun<long>(ref target, options, ref kernel)
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryLower<T>(ref T lane, long length, long longest)
        where T : unmanaged, IBinaryInteger<T>
    {
        lane = T.CreateTruncating(Math.Min(long.CreateTruncating(lane), length));
        return (ulong)(length + longest) <= (ulong)(2 * longest);
    }

    /// <summary>
    /// Past this size, reweighting onto narrow lanes and passing over missing arcs wins. Elimination is a third of the
    /// work, and so goes further.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LargestOn<T>()
    {
        int largest = Unsafe.SizeOf<T>() switch
        {
            sizeof(short) => MaxSize,
            sizeof(int) => 132,
            _ => 60,
        };
        return eliminates ? largest : 2 * largest / 3;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private bool TryRun<T>(ref SquareMatrix target, in SolveOptions options, ref KernelInfo kernel)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        if (size > LargestOn<T>())
        {
            return false;
        }

        int bytes = SmallPass<T>.BytesFor(size);
        using var pooled = bytes > StackBytes ? new Pooled<byte>(bytes) : default;
        Span<T> lanes = SmallPass<T>.Start(bytes > StackBytes ? pooled.Span : stackalloc byte[StackBytes], size);
        if (!TryFill(lanes) || !SmallPass<T>.TryRun(lanes, size, eliminates))
        {
            return false;
        }

        options.Report(1);
        target.Load<T>(lanes, size, SmallPass<T>.StrideOf(size), leastLaneBytes);
        kernel = new KernelInfo(8 * Vector<byte>.Count, 8 * Unsafe.SizeOf<T>());
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryFill<T>(Span<T> lanes)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        int stride = SmallPass<T>.StrideOf(size);
        long longest = SmallPass<T>.LongestArc(size);
        foreach (ref readonly Row row in _rows)
        {
            if (row.HasMax && !TryLower(ref lanes[(row.From * stride) + row.To], row.Max, longest))
            {
                return false;
            }

            if (row.HasMin && !TryLower(ref lanes[(row.To * stride) + row.From], -row.Min, longest))
            {
                return false;
            }
        }

        return true;
    }
}
