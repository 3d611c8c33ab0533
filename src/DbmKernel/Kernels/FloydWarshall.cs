using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>
/// The closure: for every pivot k and all i and j, <c>a[i,j] = min(a[i,j], a[i,k] + a[k,j])</c>, which leaves the
/// length of every shortest path. The lengths are slacks under a solution, so none is negative and none runs away.
/// </summary>
/// <remarks>
/// A round takes a tile of pivots at once. A path through them is one old step to its first pivot and then an entry of
/// the closed pivot rows, so all but the diagonal tile's work is min-plus products.
/// </remarks>
internal static unsafe class FloydWarshall<TOps, TVector, T>
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    private const int Tile = LaneLayout.Tile;

    public static void Close(in TiledMatrix<TOps, TVector, T> matrix, in SolveOptions options)
    {
        int size = matrix.Size;
        int pivotsPerRound = PivotsPerRound(size);
        for (int first = 0; first < size; first += pivotsPerRound)
        {
            options.Report((double)first / size);
            int depth = Math.Min(pivotsPerRound, size - first);
            T* diagonalTile = matrix.At(first, first);
            CloseTile(diagonalTile, matrix.Stride, depth);
            if (depth == size)
            {
                break;
            }

            int end = first + depth;
            matrix.UpdatePivotRows(diagonalTile, matrix.Stride, first, depth, columns: size);
            matrix.RelaxThroughPivots(firstRow: 0, rows: first, first, depth, columns: size);
            matrix.RelaxThroughPivots(firstRow: end, rows: size - end, first, depth, columns: size);
        }

        options.Progress?.Report(1);
    }

    /// <summary>The recurrence as it is taught, a pivot at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CloseTile(T* tile, int stride, int depth)
    {
        for (int pivot = 0; pivot < depth; pivot++)
        {
            T* pivotRow = tile + (pivot * stride);
            PivotStep<TOps, TVector, T>.Relax(tile, stride, rows: depth, columns: depth, pivot, pivotRow);
        }
    }

    /// <summary>In a small matrix the diagonal tiles would be much of the work, so they are halved.</summary>
    private static int PivotsPerRound(int size) => size is > Tile and < 4 * Tile ? Tile / 2 : Tile;
}
