using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>
/// The backward pass of elimination: for k from the last vertex down, <c>a[i,j] = min(a[i,j], a[i,k] + a[k,j])</c> over
/// i and j below k only. Row k and column k are never written again, and are what the forward pass reads. Stopping
/// early leaves the projection of the system onto the vertices not yet eliminated.
/// </summary>
/// <remarks>
/// A round takes a tile of pivots at once. A pivot's column gathers only paths that descend within the tile, and its
/// row only those that climb, so closing the tile's two triangles gives the entries of the plain pass.
/// </remarks>
internal static unsafe class FourierMotzkin<TOps, TVector, T>
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    private const int Tile = LaneLayout.Tile;

    /// <summary>
    /// Eliminates the vertices from <paramref name="kept"/> on, which is a multiple of the tile size.
    /// </summary>
    public static void Eliminate(
        in TiledMatrix<TOps, TVector, T> matrix,
        int kept,
        T* spareTile,
        in SolveOptions options
    )
    {
        int size = matrix.Size;
        int lastTile = (size - 1) / Tile * Tile;
        for (int first = lastTile; first >= kept; first -= Tile)
        {
            int depth = Math.Min(Tile, size - first);
            double shareLeft = (double)(first + depth) / size;
            options.Report(1 - (shareLeft * shareLeft * shareLeft));

            T* diagonalTile = matrix.At(first, first);
            EliminateTile(diagonalTile, matrix.Stride, depth, spareTile);
            if (first == 0)
            {
                break;
            }

            CloseDescendingPaths(diagonalTile, matrix.Stride, depth, spareTile);
            matrix.UpdatePivotColumns(spareTile, first, depth);

            CloseClimbingPaths(diagonalTile, matrix.Stride, depth, spareTile);
            matrix.UpdatePivotRows(spareTile, Tile, first, depth, columns: first);

            matrix.RelaxThroughPivots(firstRow: 0, rows: first, first, depth, columns: first);
        }

        options.Progress?.Report(1);
    }

    /// <summary>The backward pass as it is taught, a pivot at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EliminateTile(T* tile, int stride, int depth, T* maskedRow)
    {
        // Infinity from the pivot on keeps whole vectors from writing the columns that are already final.
        new Span<T>(maskedRow, Tile).Fill(Lane<T>.Cap);
        for (int pivot = depth - 1; pivot > 0; pivot--)
        {
            Copy(tile + (pivot * stride), maskedRow, pivot);
            maskedRow[pivot] = Lane<T>.Cap;
            PivotStep<TOps, TVector, T>.Relax(tile, stride, rows: pivot, columns: pivot, pivot, maskedRow);
        }
    }

    /// <summary>Writes the closure of the tile's lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CloseDescendingPaths(T* tile, int stride, int depth, T* triangle)
    {
        new Span<T>(triangle, Tile * Tile).Fill(Lane<T>.Cap);
        for (int row = 0; row < depth; row++)
        {
            Copy(tile + (row * stride), triangle + (row * Tile), row + 1);
        }

        for (int pivot = 0; pivot < depth; pivot++)
        {
            T* pivotRow = triangle + (pivot * Tile);
            int rowsBelow = depth - pivot - 1;
            PivotStep<TOps, TVector, T>.Relax(pivotRow + Tile, Tile, rowsBelow, columns: pivot, pivot, pivotRow);
        }
    }

    /// <summary>Writes the closure of the tile's upper triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CloseClimbingPaths(T* tile, int stride, int depth, T* triangle)
    {
        new Span<T>(triangle, Tile * Tile).Fill(Lane<T>.Cap);
        for (int row = 0; row < depth; row++)
        {
            Copy(tile + (row * stride) + row, triangle + (row * Tile) + row, depth - row);
        }

        for (int pivot = 0; pivot < depth; pivot++)
        {
            T* pivotRow = triangle + (pivot * Tile);
            PivotStep<TOps, TVector, T>.Relax(triangle, Tile, rows: pivot, columns: depth, pivot, pivotRow);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(T* source, T* target, int count) =>
        new Span<T>(source, count).CopyTo(new Span<T>(target, count));
}
