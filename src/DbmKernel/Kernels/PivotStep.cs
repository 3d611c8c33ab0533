using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>The recurrence for one pivot, on a block small enough to stay in the first-level cache.</summary>
internal static unsafe class PivotStep<TOps, TVector, T>
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged
{
    /// <summary>
    /// <c>block[i, j] = min(block[i, j], block[i, pivot] + pivotRow[j])</c>, with the columns rounded up to whole
    /// vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Relax(T* block, nint stride, int rows, int columns, nint pivot, T* pivotRow)
    {
        T* end = block + (rows * stride);
        nint column = 0;
        for (; column + TOps.Count < columns; column += 2 * TOps.Count)
        {
            TVector first = TOps.Load(pivotRow + column);
            TVector second = TOps.Load(pivotRow + column + TOps.Count);
            for (T* row = block; row < end; row += stride)
            {
                TVector toPivot = TOps.Broadcast(row[pivot]);
                T* cell = row + column;
                TOps.Store(cell, TOps.Min(TOps.Add(toPivot, first), TOps.Load(cell)));
                TOps.Store(cell + TOps.Count, TOps.Min(TOps.Add(toPivot, second), TOps.Load(cell + TOps.Count)));
            }
        }

        if (column < columns)
        {
            TVector last = TOps.Load(pivotRow + column);
            for (T* row = block; row < end; row += stride)
            {
                TOps.Store(row + column, TOps.Min(TOps.Add(TOps.Broadcast(row[pivot]), last), TOps.Load(row + column)));
            }
        }
    }
}
