using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels;

namespace DbmKernel.Matrices;

/// <summary>The short path for a caller's own 32-bit matrix: into a <see cref="SmallPass{T}"/>, and back.</summary>
internal static class SmallMatrix
{
    private const int MaxSize = 64;

    /// <summary>Gives false, with the matrix as it was, if it is too large, an entry is, or it is infeasible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static bool TryRun(Span<int> matrix, int size, Pass pass)
    {
        if (size > MaxSize)
        {
            return false;
        }

        Span<int> lanes = SmallPass<int>.Start(stackalloc byte[SmallPass<int>.BytesFor(size)], size);
        int stride = SmallPass<int>.StrideOf(size);
        int longest = (int)SmallPass<int>.LongestArc(size);
        for (int row = 0; row < size; row++)
        {
            if (!TryLower(lanes.Slice(row * stride, size), matrix.Slice(row * size, size), longest))
            {
                return false;
            }
        }

        if (!SmallPass<int>.TryRun(lanes, size, pass.IsElimination))
        {
            return false;
        }

        for (int row = 0; row < size; row++)
        {
            lanes.Slice(row * stride, size).CopyTo(matrix[(row * size)..]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryLower(Span<int> lanes, ReadOnlySpan<int> entries, int longest)
    {
        Vector<int> isTooLong = Vector<int>.Zero;
        int at = 0;
        for (; at <= entries.Length - Vector<int>.Count; at += Vector<int>.Count)
        {
            var lengths = new Vector<int>(entries[at..]);
            Vector<int> finite = Vector.AndNot(lengths, Vector.Equals(lengths, new(int.MaxValue)));
            isTooLong |= Vector.GreaterThan(finite, new(longest)) | Vector.LessThan(finite, new(-longest));
            Vector.Min(lengths, new Vector<int>(lanes[at..])).CopyTo(lanes[at..]);
        }

        for (; at < entries.Length; at++)
        {
            if (entries[at] != int.MaxValue && (uint)(entries[at] + longest) > 2 * (uint)longest)
            {
                return false;
            }

            lanes[at] = Math.Min(lanes[at], entries[at]);
        }

        return isTooLong == Vector<int>.Zero;
    }
}
