using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Support;

namespace DbmKernel.Kernels;

/// <summary>
/// Closes a sparse matrix a block of rows at a time, from the last block up. No arc leaves a block for an earlier row,
/// so its rows first take in the finished ones along their arcs: <c>row[i] = min(length + row[j])</c>. Its own cycles
/// are then settled by its own pivots or, if it is large and has few arcs, by more such sweeps.
/// </summary>
/// <remarks>
/// It gains most when arcs run from earlier rows to later ones. The last vertex is kept for the end, since the origin
/// stands there and would tie all rows into one cycle.
/// </remarks>
internal unsafe ref struct SparseSweeps<TOps, TVector, T>
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    // With more arcs than this, cycles take so many sweeps that pivots are faster.
    private const int ArcsPerRow = 8;

    // With more than this share of the entries finite, listing the arcs is not worth it.
    private const int EntriesPerArc = 12;

    // Up to this many rows, pivots go one at a time; up to the next, they cost less than sweeps however few the arcs.
    private const int SmallBlock = 36;
    private const int MiddleBlock = 200;

    // Pivots in tiles combine rows^2 rows, at about three times the speed.
    private const int WorkShare = 4;

    private TiledMatrix<TOps, TVector, T> _matrix;
    private ArcRows<TOps, TVector, T> _rows;

    /// <summary>Gives false, with the matrix as it was, if that is dense.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryClose(in TiledMatrix<TOps, TVector, T> matrix, in SolveOptions options)
    {
        int size = matrix.Size;
        int mostArcs = size * Math.Max(ArcsPerRow, size / EntriesPerArc);
        using var steps = new Pooled<ArcRows<TOps, TVector, T>.Step>(mostArcs + (2 * size) + LaneLayout.Tile);
        using var states = new Pooled<ArcRows<TOps, TVector, T>.State>(size);
        fixed (ArcRows<TOps, TVector, T>.Step* arcs = steps.Span)
        fixed (ArcRows<TOps, TVector, T>.State* rows = states.Span)
        {
            var sweeps = new SparseSweeps<TOps, TVector, T>
            {
                _matrix = matrix,
                _rows = new(matrix.At(0, 0), matrix.Stride, size, arcs, rows),
            };
            if (!sweeps._rows.TryList(mostArcs))
            {
                return false;
            }

            sweeps.Settle(options);
            return true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(in SolveOptions options)
    {
        int last = _matrix.Size - 1;
        int end = last;
        while (end > 0)
        {
            options.Report((double)(last - end) / last);
            int first = _rows.FirstRowOfBlock(end);
            SettleBlock(first, end, options);
            end = first;
        }

        _rows.Visit(last, firstHead: 0, firstColumn: 0);
        for (int row = 0; row < last; row++)
        {
            _rows.TakeIn(row, last);
        }

        options.Progress?.Report(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SettleBlock(int first, int end, in SolveOptions options)
    {
        int rows = end - first;
        bool isThin = rows > MiddleBlock && _rows.ArcCount(first, end) <= ArcsPerRow * rows;
        if (isThin && TrySweep(first, end, options))
        {
            return;
        }

        for (int row = first; row < end; row++)
        {
            _rows.Visit(row, firstHead: end, firstColumn: end);
        }

        if (rows > SmallBlock)
        {
            PivotInTiles(first, end, options);
        }
        else if (rows > 1)
        {
            PivotOneByOne(first, end);
        }
    }

    /// <summary>Sweeps up and down in turn until nothing changes. False if that takes too long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySweep(int first, int end, in SolveOptions options)
    {
        int rows = end - first;
        long limit = _rows.Combined + ((long)rows * rows / WorkShare);
        for (int sweep = 0; _rows.Combined < limit; sweep++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            bool changed = false;
            for (int step = 0; step < rows; step++)
            {
                int row = sweep % 2 == 0 ? end - 1 - step : first + step;
                changed |= _rows.Visit(row, firstHead: first, firstColumn: first);
            }

            if (!changed)
            {
                return true;
            }

            limit -= rows / 8;
        }

        return false;
    }

    /// <summary>
    /// A few rows before the block may take part, which does no harm: every entry stays the length of a path.
    /// </summary>
    private readonly void PivotInTiles(int first, int end, in SolveOptions options)
    {
        int corner = first & -LaneLayout.Tile;
        int start = first & -LaneLayout.StripRows;
        bool isMostOfTheWork = 2 * (end - first) > _matrix.Size;
        SolveOptions own = isMostOfTheWork ? options : options with { Progress = null };
        FloydWarshall<TOps, TVector, T>.Close(_matrix.From(corner), start - corner, end - corner, own);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void PivotOneByOne(int first, int end)
    {
        int firstColumn = first & -TOps.Count;
        int width = _matrix.Size - firstColumn;
        T* block = _matrix.At(first, firstColumn);
        for (int pivot = first; pivot < end; pivot++)
        {
            T* pivotRow = _matrix.At(pivot, firstColumn);
            PivotStep<TOps, TVector, T>.Relax(block, _matrix.Stride, end - first, width, pivot - firstColumn, pivotRow);
        }
    }
}
