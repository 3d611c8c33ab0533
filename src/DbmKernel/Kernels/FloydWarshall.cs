using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Support;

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

    public static void Close(in TiledMatrix<TOps, TVector, T> matrix, in SolveOptions options) =>
        Close(matrix, 0, matrix.Size, options);

    /// <summary>
    /// Takes some vertices as pivots, for their own rows only. The first is a multiple of the strip's height.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static void Close(in TiledMatrix<TOps, TVector, T> matrix, int start, int stop, in SolveOptions options)
    {
        int size = matrix.Size;
        int pivotsPerRound = PivotsPerRound(stop - start);
        int first = start;
        while (first < stop)
        {
            options.Report((double)(first - start) / (stop - start));
            int end = Math.Min(stop, LaneLayout.RoundUp(first + 1, pivotsPerRound));
            int depth = end - first;
            CloseTile(matrix, first, depth);
            if (depth == size)
            {
                break;
            }

            matrix.UpdatePivotRows(matrix.At(first, first), matrix.Stride, first, depth, columns: size);
            matrix.RelaxThroughPivots(firstRow: start, rows: first - start, first, depth, columns: size);
            matrix.RelaxThroughPivots(firstRow: end, rows: stop - end, first, depth, columns: size);
            first = end;
        }

        options.Progress?.Report(1);
    }

    /// <summary>The recurrence as it is taught, a pivot at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CloseTile(in TiledMatrix<TOps, TVector, T> matrix, int first, int depth)
    {
        int skipped = first % TOps.Count;
        T* tile = matrix.At(first, first - skipped);
        int stride = matrix.Stride;
        for (int pivot = 0; pivot < depth; pivot++)
        {
            T* pivotRow = tile + (pivot * stride);
            PivotStep<TOps, TVector, T>.Relax(tile, stride, rows: depth, skipped + depth, skipped + pivot, pivotRow);
        }
    }

    /// <summary>In a small matrix the diagonal tiles would be much of the work, so they are halved.</summary>
    private static int PivotsPerRound(int size) => size is > Tile and < 4 * Tile ? Tile / 2 : Tile;
}
