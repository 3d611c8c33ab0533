using System.Runtime.CompilerServices;
using DbmKernel.Closure;
using DbmKernel.Graph;
using DbmKernel.Matrices;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

// Adding constraints to a closed matrix, and remembering them so that a rejection can be explained.
public sealed partial class DistanceMatrix
{
    private AddedArcs _added;
    private bool _isDerived;
    private Conflict? _conflict;
    private Stamps _stamps;

    /// <summary>
    /// Why the last change was rejected, or null if it was not. It is worked out on first read. After
    /// <see cref="HullWith"/> or <see cref="Free"/>, its links are entries of the matrix, and have no ids.
    /// </summary>
    public Conflict? LastConflict => _added.Count == _added.AcceptedCount ? null : _conflict ??= FindConflict();

    /// <summary>
    /// How many rows of its own the matrix has before those that were added: the system's, or its entries.
    /// </summary>
    private int BaseRowCount => _isDerived ? _view.VertexCount * _view.VertexCount : _view.Rows.Length;

    /// <summary>Adds a constraint in O(n^2), or rejects it in O(1) and leaves the matrix as it was.</summary>
    /// <param name="constraint">The constraint.</param>
    /// <param name="id">Names it in later conflicts.</param>
    /// <exception cref="OverflowException">A distance would lie beyond <see cref="Limits.MaxValue"/>.</exception>
    [MethodImpl(Compile.Hot)]
    public bool TryAdd(Constraint constraint, out ConstraintId id)
    {
        int from = _view.VertexOf(constraint.From);
        int to = _view.VertexOf(constraint.To);
        (long forth, long back) = _isPacked ? PackedLengths(from, to) : _lengths.BothWays(from, to);
        if (Math.Max(constraint.Low, -back) > Math.Min(constraint.High, forth))
        {
            Reject(constraint);
            id = default;
            return false;
        }

        int row = _view.RowCount + _added.AcceptedCount;
        long stamp = _stamps.Next();
        bool lowersMax = constraint.High < forth;
        if (lowersMax != (-constraint.Low < back))
        {
            int tail = lowersMax ? from : to;
            int head = lowersMax ? to : from;
            long length = lowersMax ? constraint.High : -constraint.Low;
            Lengths.AddArc(tail, head, length);
            _added.ForgetRejected();
            _added.Add(new AddedArc(length, stamp, row, tail, head), constraint.Note);
        }
        else if (lowersMax)
        {
            AddBothSides(constraint, row, stamp);
        }
        else
        {
            _added.ForgetRejected();
        }

        AcceptNewArcs();
        id = new ConstraintId(row, stamp);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private (long Forth, long Back) PackedLengths(int from, int to) => (_packed![from, to], _packed[to, from]);

    /// <summary>The entries of a derived matrix speak for themselves, so it keeps no arcs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AcceptNewArcs()
    {
        if (_isDerived)
        {
            _added.Clear();
        }

        _added.Accept();
        _conflict = null;
    }

    /// <summary>Only 64-bit entries can overflow, and the second side must not leave the first written.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private void AddBothSides(Constraint constraint, int index, long stamp)
    {
        Row row = _view.ToRow(constraint) with { Stamp = stamp };
        using PooledMatrix before = Lengths.IsWide ? new PooledMatrix(_lengths, sizeof(long)) : default;
        try
        {
            _lengths.AddArc(row.From, row.To, row.Max);
            _lengths.AddArc(row.To, row.From, -row.Min);
        }
        catch (OverflowException)
        {
            _lengths.CopyFrom(before.Matrix);
            throw;
        }

        _added.ForgetRejected();
        AddSides(row, index, constraint.Note, unlessImplied: false);
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private void Reject(Constraint constraint)
    {
        ForgetRejection();
        AddSides(_view.ToRow(constraint), 0, constraint.Note, unlessImplied: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSides(in Row row, int index, in Note note, bool unlessImplied)
    {
        for (int side = 0; side < 2; side++)
        {
            (int tail, int head, long length) = row.ArcOf(side);
            if (length != Ticks.NoMax && (!unlessImplied || length < Length(tail, head)))
            {
                _added.Add(new AddedArc(length, row.Stamp, index, tail, head), note);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ForgetRejection()
    {
        _added.ForgetRejected();
        _conflict = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ForgetAdded(bool isDerived)
    {
        _isDerived = isDerived;
        _added.Clear();
        _conflict = null;
    }

    /// <summary>Rows whose closure is this matrix, with the first few added arcs.</summary>
    private Pooled<Row> ListRows(int addedCount)
    {
        var storage = new Pooled<Row>(BaseRowCount + addedCount);
        Span<Row> rows = storage.Span;
        int size = _view.VertexCount;
        for (int index = 0; _isDerived && index < size * size; index++)
        {
            (int tail, int head) = Math.DivRem(index, size);
            rows[index] = tail == head ? Row.Empty : Row.Arc(tail, head, Length(tail, head));
        }

        _view.Rows[..(_isDerived ? 0 : BaseRowCount)].CopyTo(rows);
        for (int index = 0; index < addedCount; index++)
        {
            AddedArc arc = _added[index];
            rows[BaseRowCount + index] = new Row(arc.Tail, arc.Head, Ticks.NoMin, arc.Length, arc.Stamp);
        }

        return storage;
    }

    private Conflict FindConflict()
    {
        using Pooled<Row> rows = ListRows(_added.Count);
        long[] values = new long[_view.VertexCount];
        List<int> cycle = ExtremeSolution.Find(rows.Span, values, latest: false, CancellationToken.None)!;
        return Conflict.FromCycle(cycle.ConvertAll(tag => LinkOf(rows.Span[tag >> 1], tag)));
    }

    private Link LinkOf(in Row row, int tag)
    {
        int added = (tag >> 1) - BaseRowCount;
        if (added >= 0)
        {
            return _view.LinkOf(row, 2 * _added[added].Row, _added.NoteOf(added));
        }

        return _isDerived ? _view.LinkOf(row, 0, default) : _view.LinkOf(tag);
    }
}
