using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Support;

namespace DbmKernel.Kernels;

/// <summary>
/// Closes a sparse matrix by combining whole rows along its arcs: <c>row[i] = min(length + row[j])</c>. An acyclic part
/// takes one visit per arc, and a cycle a few sweeps. It gains most when arcs run from earlier rows to later ones.
/// The last vertex is kept for the end, since the origin stands there and would tie all rows into one cycle.
/// </summary>
internal unsafe ref struct SparseSweeps<TOps, TVector, T>
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    // With more arcs than this, cycles take so many sweeps that the tiled pass is faster.
    private const int ArcsPerRow = 8;
    private const int SmallEntriesPerArc = 16;
    private const int LargeEntriesPerArc = 96;

    // Up to this many rows, trying every pivot costs less than sweeping until nothing changes.
    private const int SmallBlock = 36;

    // The tiled pass combines size^2 rows, at about three times the speed.
    private const int WorkShare = 4;

    private T* _matrix;
    private nint _stride;
    private int _size;
    private Step* _arcs;
    private Step* _due;
    private RowState* _rows;
    private int _clock;
    private long _budget;

    /// <summary>
    /// Gives false if the matrix is dense or slow to settle. Its entries are then still lengths of paths, so the tiled
    /// pass can take over.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryClose(T* matrix, LaneLayout layout, in SolveOptions options)
    {
        int size = layout.Size;
        int mostArcs = size * Math.Clamp(ArcsPerRow, size / LargeEntriesPerArc, size / SmallEntriesPerArc);
        using var steps = new Pooled<Step>(mostArcs + (2 * size) + LaneLayout.Tile);
        using var states = new Pooled<RowState>(size + 1);
        fixed (Step* arcs = steps.Span)
        fixed (RowState* rows = states.Span)
        {
            var sweeps = new SparseSweeps<TOps, TVector, T>
            {
                _matrix = matrix,
                _stride = layout.Stride,
                _size = size,
                _due = arcs,
                _arcs = arcs + size,
                _rows = rows,
                _budget = (long)size * size / WorkShare,
            };
            return sweeps.TryListArcs(mostArcs) && sweeps.TrySettle(options);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly bool TryListArcs(int mostArcs)
    {
        TVector caps = TOps.Broadcast(Lane<T>.Cap);
        int count = 0;
        for (int row = 0; row < _size; row++)
        {
            T* entries = _matrix + (row * _stride);
            _rows[row] = new RowState { FirstArc = count, Visited = -1 };
            for (int column = 0; column < _size; column += TOps.Count)
            {
                TVector lanes = TOps.Load(entries + column);
                if (TOps.Equal(lanes, caps))
                {
                    continue;
                }

                for (ulong finite = TOps.DifferingLanes(lanes, caps); finite != 0; finite &= finite - 1)
                {
                    int head = column + BitOperations.TrailingZeroCount(finite);
                    bool isKept = head != row & head != _size - 1;
                    _arcs[count] = new Step(entries[head], head);
                    count += isKept ? 1 : 0;
                }
            }

            if (count > mostArcs)
            {
                return false;
            }
        }

        _rows[_size].FirstArc = count;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySettle(in SolveOptions options)
    {
        int last = _size - 1;
        int end = last;
        while (end > 0)
        {
            int first = FirstRowOfBlock(end);
            if (!TrySettleBlock(first, end, options))
            {
                return false;
            }

            end = first;
        }

        Visit(last, 0);
        for (int row = 0; row < last; row++)
        {
            _due[0] = new Step(_matrix[(row * _stride) + last], last);
            if (_due[0].Length != Lane<T>.Cap)
            {
                Combine(_matrix + (row * _stride), 0, 1);
            }
        }

        options.Progress?.Report(1);
        return true;
    }

    /// <summary>
    /// A block reaches up to the earliest row that any of its rows has an arc to. Arcs are listed in rising order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int FirstRowOfBlock(int end)
    {
        int first = end - 1;
        for (int row = first; row >= first; row--)
        {
            if (_rows[row].FirstArc < _rows[row + 1].FirstArc)
            {
                first = Math.Min(first, _arcs[_rows[row].FirstArc].Head);
            }
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TrySettleBlock(int first, int end, in SolveOptions options)
    {
        int rows = end - first;
        for (int sweep = 0; _budget > 0; sweep++)
        {
            options.Report((double)(_size - end) / _size);
            bool changed = false;
            for (int step = 0; step < rows; step++)
            {
                int row = sweep % 2 == 0 ? end - 1 - step : first + step;
                changed |= Visit(row, first);
            }

            bool isSettled = !changed || rows == 1;
            if (!isSettled && rows <= SmallBlock)
            {
                PivotWithin(first, end);
                return true;
            }

            _budget -= rows / 8;
            if (isSettled)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Floyd-Warshall over a block's own pivots, once its rows have taken in all that lies beyond it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void PivotWithin(int first, int end)
    {
        int firstColumn = first & -TOps.Count;
        T* columns = _matrix + firstColumn;
        T* block = columns + (first * _stride);
        int width = _size - firstColumn;
        for (int pivot = first; pivot < end; pivot++)
        {
            T* pivotRow = columns + (pivot * _stride);
            PivotStep<TOps, TVector, T>.Relax(block, _stride, end - first, width, pivot - firstColumn, pivotRow);
        }
    }

    /// <summary>
    /// Combines a row with those of its heads that have changed since its last visit, and tells whether that changed
    /// it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Visit(int row, int firstColumn)
    {
        RowState* rows = _rows;
        Step* due = _due;
        int count = 0;
        int visited = rows[row].Visited;
        Step* end = _arcs + rows[row + 1].FirstArc;
        for (Step* arc = _arcs + rows[row].FirstArc; arc < end; arc++)
        {
            due[count] = *arc;
            count += rows[arc->Head].Changed > visited ? 1 : 0;
        }

        _budget -= count;
        rows[row].Visited = ++_clock;
        bool changed = count > 0 && Combine(_matrix + (row * _stride), firstColumn, count);
        rows[row].Changed = changed ? _clock : rows[row].Changed;
        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly bool Combine(T* row, int firstColumn, int count)
    {
        nint stride = _stride;
        Step* end = _due + count;
        bool changed = false;
        for (int column = firstColumn & -(2 * TOps.Count); column < _size; column += 2 * TOps.Count)
        {
            T* columns = _matrix + column;
            TVector first = TOps.Load(row + column);
            TVector second = TOps.Load(row + column + TOps.Count);
            for (Step* step = _due; step < end; step++)
            {
                TVector length = TOps.Broadcast(step->Length);
                T* source = columns + (step->Head * stride);
                first = TOps.Min(TOps.Add(length, TOps.Load(source)), first);
                second = TOps.Min(TOps.Add(length, TOps.Load(source + TOps.Count)), second);
            }

            bool firstIsSame = TOps.Equal(first, TOps.Load(row + column));
            bool secondIsSame = TOps.Equal(second, TOps.Load(row + column + TOps.Count));
            changed |= !(firstIsSame & secondIsSame);
            TOps.Store(row + column, first);
            TOps.Store(row + column + TOps.Count, second);
        }

        return changed;
    }

    private readonly record struct Step(T Length, int Head);

    /// <summary>Visited and Changed are readings of the clock, which ticks once per visit.</summary>
    private struct RowState
    {
        public int FirstArc;
        public int Visited;
        public int Changed;
    }
}
