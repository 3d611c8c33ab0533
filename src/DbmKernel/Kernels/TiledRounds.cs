using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>Closure and elimination, a tile of pivots per round. All but the diagonal tile's work is min-plus products.</summary>
internal readonly unsafe struct TiledRounds<TOps, TVector, T>(T* matrix, LaneLayout layout, MinPlusProduct<TOps, TVector, T> product, SolveOptions options)
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    private const int Tile = LaneLayout.Tile;

    /// <summary>Below this size, waking a thread costs more than it saves.</summary>
    private const int SmallestSharedSize = 384;

    private int Stride => layout.Stride;

    private bool IsShared => options.Threads > 1 && layout.Size >= SmallestSharedSize;

    /// <summary>Floyd-Warshall. A path through the tile's pivots is one old step to its first pivot, then an entry of the closed pivot rows.</summary>
    public void Close()
    {
        // In a small matrix the diagonal tiles would be much of the work, so they are halved.
        int size = layout.Size;
        int pivots = size is > Tile and < 4 * Tile ? Tile / 2 : Tile;
        for (int first = 0; first < size; first += pivots)
        {
            options.Report((double)first / size);
            int depth = Math.Min(pivots, size - first);
            int end = first + depth;
            CloseTile(At(first, first), Stride, depth);
            if (size > pivots)
            {
                UpdatePivotRows(At(first, first), Stride, first, depth, size);
                Multiply(At(0, first), At(0, 0), first, depth, size);
                Multiply(At(end, first), At(end, 0), size - end, depth, size);
            }
        }

        options.Progress?.Report(1);
    }

    /// <summary>
    /// The backward pass of Fourier-Motzkin. A pivot's row gathers only paths that climb within the tile, and its
    /// column only those that descend, so closing the tile's two triangles gives the entries of the plain pass.
    /// </summary>
    public void Eliminate(int kept, T* spareTile)
    {
        int size = layout.Size;
        for (int first = (size - 1) / Tile * Tile; first >= kept; first -= Tile)
        {
            int depth = Math.Min(Tile, size - first);
            double left = (double)(first + depth) / size;
            options.Report(1 - (left * left * left));
            EliminateTile(At(first, first), depth, spareTile);
            if (first > 0)
            {
                CloseTriangle(At(first, first), depth, spareTile, upper: false);
                product.PackRight(spareTile, Tile, depth, 0, BlocksOf(depth));
                Multiply(At(0, first), At(0, first), first, depth, depth);

                CloseTriangle(At(first, first), depth, spareTile, upper: true);
                UpdatePivotRows(spareTile, Tile, first, depth, first);
                Multiply(At(0, first), At(0, 0), first, depth, first);
            }
        }

        options.Progress?.Report(1);
    }

    private static int BlocksOf(int columns) => MinPlusProduct<TOps, TVector, T>.BlocksOf(columns);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CloseTile(T* tile, int stride, int depth)
    {
        for (int pivot = 0; pivot < depth; pivot++)
        {
            PivotStep<TOps, TVector, T>.Relax(tile, stride, depth, depth, pivot, tile + (pivot * stride));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EliminateTile(T* tile, int depth, T* maskedRow)
    {
        // Infinity from the pivot on keeps whole vectors from writing the columns that are already final.
        new Span<T>(maskedRow, Tile).Fill(Lane<T>.Cap);
        for (int pivot = depth - 1; pivot > 0; pivot--)
        {
            new Span<T>(tile + (pivot * Stride), pivot).CopyTo(new Span<T>(maskedRow, pivot));
            maskedRow[pivot] = Lane<T>.Cap;
            PivotStep<TOps, TVector, T>.Relax(tile, Stride, pivot, pivot, pivot, maskedRow);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseTriangle(T* tile, int depth, T* triangle, bool upper)
    {
        new Span<T>(triangle, Tile * Tile).Fill(Lane<T>.Cap);
        for (int row = 0; row < depth; row++)
        {
            (int start, int length) = upper ? (row, depth - row) : (0, row + 1);
            new Span<T>(tile + (row * Stride) + start, length).CopyTo(new Span<T>(triangle + (row * Tile) + start, length));
        }

        for (int pivot = 0; pivot < depth; pivot++)
        {
            (int firstRow, int rows, int columns) = upper ? (0, pivot, depth) : (pivot + 1, depth - pivot - 1, pivot);
            PivotStep<TOps, TVector, T>.Relax(triangle + (firstRow * Tile), Tile, rows, columns, pivot, triangle + (pivot * Tile));
        }
    }

    private T* At(int row, int column) => matrix + ((nint)row * Stride) + column;

    /// <summary>Multiplies the pivot rows by a closed tile, and leaves them packed as the right factor.</summary>
    private void UpdatePivotRows(T* tile, int tileStride, int first, int depth, int columns)
    {
        if (IsShared)
        {
            SharePivotRows(tile, tileStride, first, depth, BlocksOf(columns));
        }
        else
        {
            UpdatePivotBlocks(tile, tileStride, first, depth, 0, BlocksOf(columns));
        }
    }

    private void UpdatePivotBlocks(T* tile, int tileStride, int first, int depth, int firstBlock, int endBlock)
    {
        product.PackRight(At(first, 0), Stride, depth, firstBlock, endBlock);
        product.Multiply(tile, tileStride, At(first, 0), Stride, depth, depth, firstBlock, endBlock);
        product.PackRight(At(first, 0), Stride, depth, firstBlock, endBlock);
    }

    private void Multiply(T* left, T* target, int rows, int depth, int columns)
    {
        if (IsShared)
        {
            ShareRows(left, target, rows, depth, BlocksOf(columns));
        }
        else
        {
            product.Multiply(left, Stride, target, Stride, rows, depth, 0, BlocksOf(columns));
        }
    }

    // The tile may lie in these rows. It is closed, so the thread that rewrites it stores the values that the others read.
    private void SharePivotRows(T* tile, int tileStride, int first, int depth, int blocks)
    {
        TiledRounds<TOps, TVector, T> rounds = this;
        int parts = Math.Min(options.Threads, blocks);
        Share(parts, part => rounds.UpdatePivotBlocks(tile, tileStride, first, depth, blocks * part / parts, blocks * (part + 1) / parts));
    }

    private void ShareRows(T* left, T* target, int rows, int depth, int blocks)
    {
        const int Chunk = MinPlusProduct<TOps, TVector, T>.ChunkRows;
        MinPlusProduct<TOps, TVector, T> shared = product;
        int stride = Stride;
        Share((rows + Chunk - 1) / Chunk, chunk =>
        {
            nint offset = (nint)chunk * Chunk * stride;
            shared.Multiply(left + offset, stride, target + offset, stride, Math.Min(Chunk, rows - (chunk * Chunk)), depth, 0, blocks);
        });
    }

    private void Share(int parts, Action<int> work) => Parallel.For(0, parts, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, work);
}
