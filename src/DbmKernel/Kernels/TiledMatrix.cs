using System.Numerics;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>
/// The block operations of a round, as min-plus products that threads may share. A round's pivots are the
/// <c>depth</c> vertices from <c>first</c> on.
/// </summary>
internal readonly unsafe struct TiledMatrix<TOps, TVector, T>(
    T* lanes,
    LaneLayout layout,
    MinPlusProduct<TOps, TVector, T> product,
    int threads
)
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>Below this size, waking a thread costs more than it saves.</summary>
    private const int SmallestSharedSize = 384;

    public int Size => layout.Size;

    public int Stride => layout.Stride;

    private bool IsShared => threads > 1 && layout.Size >= SmallestSharedSize;

    public T* At(int row, int column) => lanes + ((nint)row * Stride) + column;

    /// <summary>The rows and columns from a multiple of the tile size on.</summary>
    public TiledMatrix<TOps, TVector, T> From(int corner) =>
        new(At(corner, corner), layout with { Size = Size - corner }, product, threads);

    /// <summary>
    /// Multiplies the pivot rows by a closed tile, and leaves them packed for <see cref="RelaxThroughPivots"/>.
    /// </summary>
    public void UpdatePivotRows(T* tile, int tileStride, int first, int depth, int columns)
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

    /// <summary>
    /// Multiplies the pivot columns of the rows above the pivots by a closed tile that lies outside the matrix.
    /// </summary>
    public void UpdatePivotColumns(T* tile, int first, int depth)
    {
        product.PackRight(tile, LaneLayout.Tile, depth, 0, BlocksOf(depth));
        Multiply(At(0, first), At(0, first), rows: first, depth, columns: depth);
    }

    /// <summary>Lowers some rows by their pivot columns times the packed pivot rows.</summary>
    public void RelaxThroughPivots(int firstRow, int rows, int first, int depth, int columns) =>
        Multiply(At(firstRow, first), At(firstRow, 0), rows, depth, columns);

    private static int BlocksOf(int columns) => MinPlusProduct<TOps, TVector, T>.BlocksOf(columns);

    private void UpdatePivotBlocks(T* tile, int tileStride, int first, int depth, int firstBlock, int endBlock)
    {
        T* pivotRows = At(first, 0);
        product.PackRight(pivotRows, Stride, depth, firstBlock, endBlock);
        product.Multiply(tile, tileStride, pivotRows, Stride, depth, depth, firstBlock, endBlock);
        product.PackRight(pivotRows, Stride, depth, firstBlock, endBlock);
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

    // The tile may lie in these rows. It is closed, so the thread that rewrites it stores the values that the others
    // read.
    private void SharePivotRows(T* tile, int tileStride, int first, int depth, int blocks)
    {
        TiledMatrix<TOps, TVector, T> matrix = this;
        int parts = Math.Min(threads, blocks);
        Share(parts, part =>
        {
            int firstBlock = blocks * part / parts;
            int endBlock = blocks * (part + 1) / parts;
            matrix.UpdatePivotBlocks(tile, tileStride, first, depth, firstBlock, endBlock);
        });
    }

    private void ShareRows(T* left, T* target, int rows, int depth, int blocks)
    {
        const int Chunk = MinPlusProduct<TOps, TVector, T>.ChunkRows;
        MinPlusProduct<TOps, TVector, T> shared = product;
        int stride = Stride;
        int chunks = (rows + Chunk - 1) / Chunk;
        Share(chunks, chunk =>
        {
            nint offset = (nint)chunk * Chunk * stride;
            int chunkRows = Math.Min(Chunk, rows - (chunk * Chunk));
            shared.Multiply(left + offset, stride, target + offset, stride, chunkRows, depth, 0, blocks);
        });
    }

    private void Share(int parts, Action<int> work) =>
        Parallel.For(0, parts, new ParallelOptions { MaxDegreeOfParallelism = threads }, work);
}
