using System.Runtime.CompilerServices;
using DbmKernel.Closure;
using DbmKernel.Matrices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

// The matrix as a set of points. Two matrices can be combined when they have the same variables.
public sealed partial class DistanceMatrix
{
    /// <summary>An intersection that touches more vertices than this is closed anew, by the tiled kernels.</summary>
    private const int MostPivots = 256;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DistanceMatrix(DistanceMatrix other)
    {
        _lengths.CopyFrom(other.Lengths);
        _view = other._view;
        _added.CopyFrom(other._added);
        _isDerived = other._isDerived;
        Kernel = other.Kernel;
    }

    /// <summary>Makes an independent copy.</summary>
    [MethodImpl(Compile.Hot)]
    public DistanceMatrix Copy() => new(this);

    /// <summary>
    /// Makes another matrix a copy of this one, whatever it held before. That allocates nothing once warm.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void CopyTo(DistanceMatrix target)
    {
        ArgumentNullException.ThrowIfNull(target);
        if (target == this)
        {
            return;
        }

        target._lengths.CopyFrom(Lengths);
        target._isPacked = false;
        target.StartFrom(_view, Kernel, _isDerived);
        target._added.CopyFrom(_added);
    }

    /// <summary>Tells whether a point is a solution, in O(n^2).</summary>
    /// <param name="values">One value for each variable, by <see cref="Variable.Index"/>.</param>
    public bool Contains(ReadOnlySpan<long> values)
    {
        _view.RequireOneValueEach(values);
        return Lengths.Contains(values);
    }

    /// <summary>Tells whether every solution of the other matrix is one of this, in O(n^2).</summary>
    /// <exception cref="ArgumentException">The matrices have different variables.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Includes(DistanceMatrix other)
    {
        RequireSameVariables(other);
        return Lengths.Includes(other.Lengths);
    }

    /// <summary>Tells whether both matrices have the same solutions, in O(n^2).</summary>
    /// <exception cref="ArgumentException">The matrices have different variables.</exception>
    public bool SetEquals(DistanceMatrix other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Includes(other) && other.Includes(this);
    }

    /// <summary>
    /// Keeps only the solutions that both matrices have, in O(n^2) for each variable on which the other has a tighter
    /// constraint. If there are none, nothing changes and <see cref="LastConflict"/> says why.
    /// </summary>
    /// <exception cref="ArgumentException">The matrices have different variables.</exception>
    [MethodImpl(Compile.Hot)]
    public bool TryIntersectWith(DistanceMatrix other)
    {
        RequireSameVariables(other);
        ForgetRejection();
        AddTighterArcsOf(other);
        try
        {
            if (_added.Count > _added.AcceptedCount && !TryCloseOverNewArcs())
            {
                return false;
            }
        }
        catch (OverflowException)
        {
            ForgetRejection();
            throw;
        }

        AcceptNewArcs();
        return true;
    }

    /// <summary>
    /// Grows to the smallest matrix that includes both: their convex hull among difference-bound matrices. O(n^2).
    /// </summary>
    /// <exception cref="ArgumentException">The matrices have different variables.</exception>
    [MethodImpl(Compile.Hot)]
    public void HullWith(DistanceMatrix other)
    {
        RequireSameVariables(other);
        Lengths.HullWith(other.Lengths);
        ForgetAdded(isDerived: true);
    }

    /// <summary>Lets a variable take any value, in O(n). What it implied about the others stays.</summary>
    [MethodImpl(Compile.Hot)]
    public void Free(Variable variable)
    {
        int vertex = _view.FreeVertexOf(variable);
        Lengths.Free(vertex);
        ForgetAdded(isDerived: true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RequireEqual(in SystemView view, DistanceMatrix other)
    {
        if (!view.Vertices.SequenceEqual(other._view.Vertices))
        {
            throw new ArgumentException("The matrices have different variables.", nameof(other));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireSameVariables(DistanceMatrix other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (!_view.SharesVariablesWith(other._view))
        {
            RequireEqual(_view, other);
        }
    }

    /// <summary>What this matrix implies already is left out, so repeated intersections do not pile arcs up.</summary>
    [MethodImpl(Compile.Hot)]
    private void AddTighterArcsOf(DistanceMatrix other)
    {
        int size = _view.VertexCount;
        for (int tail = 0; other._isDerived && tail < size; tail++)
        {
            for (int head = 0; head < size; head++)
            {
                AddSides(Row.Arc(tail, head, other.Length(tail, head)), 0, default, unlessImplied: true);
            }
        }

        ReadOnlySpan<Row> rows = other._isDerived ? [] : other._view.Rows;
        bool sharesRows = !_isDerived && _view.RowArray == other._view.RowArray;
        for (int index = sharesRows ? _view.RowCount : 0; index < rows.Length; index++)
        {
            AddSides(rows[index], index, other._view.NoteOf(index), unlessImplied: true);
        }

        for (int index = 0; index < other._added.AcceptedCount; index++)
        {
            AddedArc arc = other._added[index];
            if (arc.Length < Length(arc.Tail, arc.Head))
            {
                _added.Add(arc, other._added.NoteOf(index));
            }
        }
    }

    /// <summary>
    /// Between two new arcs a shortest path is one old entry, so only the ends of new arcs need be pivots. From lanes
    /// narrower than 64 bits, no entry can overflow on the way.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TryCloseOverNewArcs()
    {
        using var storage = new Pooled<bool>(_view.VertexCount);
        Span<bool> isPivot = storage.Span;
        isPivot.Clear();
        long longest = 0;
        for (int index = _added.AcceptedCount; index < _added.Count; index++)
        {
            AddedArc arc = _added[index];
            isPivot[arc.Tail] = true;
            isPivot[arc.Head] = true;
            longest = Math.Max(longest, Math.Abs(arc.Length));
        }

        if (isPivot.Count(true) > MostPivots || longest > SquareMatrix.NarrowLimit || Lengths.IsWide)
        {
            using Pooled<Row> rows = ListRows(_added.Count);
            return CloseRows(rows.Span, _view.VertexCount, default, out _) is null;
        }

        using var before = new PooledMatrix(_lengths, _lengths.LaneBytes);
        _lengths.Widen(SquareMatrix.LaneBytesFor((ulong)longest));
        for (int index = _added.AcceptedCount; index < _added.Count; index++)
        {
            AddedArc arc = _added[index];
            _lengths.Set(arc.Tail, arc.Head, Math.Min(arc.Length, _lengths[arc.Tail, arc.Head]));
        }

        for (int pivot = 0; pivot < isPivot.Length; pivot++)
        {
            if (_lengths[pivot, pivot] < 0)
            {
                _lengths.CopyFrom(before.Matrix);
                return false;
            }

            if (isPivot[pivot])
            {
                _lengths.RelaxThrough(pivot, pivot, 0);
            }
        }

        return true;
    }
}
