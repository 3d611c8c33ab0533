using System.Buffers;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// The values that a forward pass has chosen so far, in both widths that a matrix may have. Slots are written in rising
/// order.
/// </summary>
internal struct ChosenValues(long[] wide, int[] narrow)
{
    /// <summary>A matrix that a forward pass reads has lanes of one of these two widths.</summary>
    public const int LeastLaneBytes = sizeof(int);

    private int _narrowCount;

    public readonly long[] Wide => wide;

    public static ChosenValues Rent(int slots) =>
        new(ArrayPool<long>.Shared.Rent(slots), ArrayPool<int>.Shared.Rent(slots));

    /// <summary>
    /// The least <c>matrix[row, i] + sign * values[i]</c> over the first <paramref name="count"/> columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly long MinAlongRow(in SquareMatrix matrix, int row, int count, int sign)
    {
        int start = row * matrix.Stride;
        if (matrix.IsWide)
        {
            return RowKernels.MinOfSums<long>(matrix.Entries<long>().Slice(start, count), wide, sign);
        }

        if (count <= _narrowCount)
        {
            return SquareMatrix.LengthOf(
                RowKernels.MinOfSums<int>(matrix.Entries<int>().Slice(start, count), narrow, sign)
            );
        }

        long least = Ticks.NoMax;
        for (int column = 0; column < count; column++)
        {
            long length = matrix[row, column];
            least = Math.Min(least, length == Ticks.NoMax ? length : length + (sign * wide[column]));
        }

        return least;
    }

    public void Set(int slot, long value)
    {
        wide[slot] = Ticks.Result(value);
        narrow[slot] = (int)value;
        if (slot <= _narrowCount)
        {
            _narrowCount = Math.Abs(value) <= SquareMatrix.NarrowLimit ? slot + 1 : slot;
        }
    }

    public readonly void Return()
    {
        ArrayPool<long>.Shared.Return(wide);
        ArrayPool<int>.Shared.Return(narrow);
    }
}
