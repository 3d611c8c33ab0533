using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// Closed matrices of one size as sets of points. Where lanes differ, a scratch copy takes the wider.
/// </summary>
internal static class SetOperations
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Includes(in this SquareMatrix matrix, in SquareMatrix other) =>
        (matrix.LaneBytes | other.LaneBytes) == sizeof(short)
            ? MatrixKernels.AllAtMost<short>(other.Entries<short>(), matrix.Entries<short>())
            : IncludesWide(matrix, other);

    public static void HullWith(ref this SquareMatrix matrix, in SquareMatrix other)
    {
        matrix.Widen(other.LaneBytes);
        if (other.LaneBytes < matrix.LaneBytes)
        {
            using var widened = new PooledMatrix(other, matrix.LaneBytes);
            matrix.HullWith(widened.Matrix);
        }
        else if (matrix.LaneBytes == sizeof(short))
        {
            MatrixKernels.Raise<short>(matrix.Entries<short>(), other.Entries<short>());
        }
        else if (matrix.IsWide)
        {
            MatrixKernels.Raise<long>(matrix.Entries<long>(), other.Entries<long>());
        }
        else
        {
            MatrixKernels.Raise<int>(matrix.Entries<int>(), other.Entries<int>());
        }
    }

    /// <summary>Takes values that are indexed by variable, without the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Contains(in this SquareMatrix matrix, ReadOnlySpan<long> values)
    {
        (long least, long greatest) = RowKernels.FiniteRange(values, mark: 0);
        if (least < -Limits.MaxValue || greatest > Limits.MaxValue)
        {
            return ContainsHuge(matrix, values);
        }

        int laneBytes = SquareMatrix.LaneBytesFor((ulong)Math.Max(-least, greatest));
        if (laneBytes > matrix.LaneBytes)
        {
            using var widened = new PooledMatrix(matrix, laneBytes);
            return widened.Matrix.Contains(values);
        }

        return matrix.LaneBytes switch
        {
            sizeof(short) => Contains<short>(matrix, values),
            sizeof(int) => Contains<int>(matrix, values),
            _ => Contains<long>(matrix, values),
        };
    }

    /// <summary>Takes every bound off a vertex.</summary>
    public static void Free(in this SquareMatrix matrix, int vertex)
    {
        switch (matrix.LaneBytes)
        {
            case sizeof(short):
                Free(matrix.Entries<short>(), matrix.Stride, vertex);
                break;
            case sizeof(int):
                Free(matrix.Entries<int>(), matrix.Stride, vertex);
                break;
            default:
                Free(matrix.Entries<long>(), matrix.Stride, vertex);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool IncludesWide(in SquareMatrix matrix, in SquareMatrix other)
    {
        if (matrix.LaneBytes != other.LaneBytes)
        {
            return IncludesMixed(matrix, other);
        }

        return matrix.IsWide
            ? MatrixKernels.AllAtMost<long>(other.Entries<long>(), matrix.Entries<long>())
            : MatrixKernels.AllAtMost<int>(other.Entries<int>(), matrix.Entries<int>());
    }

    private static bool IncludesMixed(in SquareMatrix matrix, in SquareMatrix other)
    {
        bool isWider = matrix.LaneBytes > other.LaneBytes;
        using var widened = new PooledMatrix(isWider ? other : matrix, Math.Max(matrix.LaneBytes, other.LaneBytes));
        return isWider ? IncludesWide(matrix, widened.Matrix) : IncludesWide(widened.Matrix, other);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Contains<T>(in SquareMatrix matrix, ReadOnlySpan<long> values)
        where T : unmanaged, IBinaryInteger<T>
    {
        using var storage = new Pooled<T>(matrix.Stride);
        Span<T> point = storage.Span;
        point.Clear();
        LaneConversion.Convert(values, point[1..]);
        return MatrixKernels.Bound<T>(matrix.Entries<T>(), point);
    }

    /// <summary>For values whose differences need more than 64 bits.</summary>
    private static bool ContainsHuge(in SquareMatrix matrix, ReadOnlySpan<long> values)
    {
        for (int index = 0; index < matrix.Size * matrix.Size; index++)
        {
            (int from, int to) = Math.DivRem(index, matrix.Size);
            if (!Row.Arc(from, to, matrix[from, to]).HoldsAt(values))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Free<T>(Span<T> entries, int stride, int vertex)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        entries.Slice(vertex * stride, stride).Fill(T.MaxValue);
        for (int at = vertex; at < entries.Length; at += stride)
        {
            entries[at] = T.MaxValue;
        }

        entries[(vertex * stride) + vertex] = T.Zero;
    }
}
