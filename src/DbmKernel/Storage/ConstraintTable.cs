using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using DbmKernel.Model;
using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>
/// The storage behind every kind of system. A table made from a view shares its arrays until the first write.
/// </summary>
internal sealed partial class ConstraintTable
{
    private Variable[] _variables;
    private Row[] _rows;
    private Note[] _notes;
    private (Variable[]? Variables, Row[]? Rows, Note[]? Notes, RowPages? Pages) _spare;
    private int _noteCount;
    private bool _ownsNotes;
    private bool _ownsVariables;
    private bool _ownsRows;
    private RowPages? _pages;
    private Stamps _stamps;

    public ConstraintTable()
        : this(new SystemView([Variable.Origin], 1, [], 0)) { }

    public ConstraintTable(SystemView view) => Reset(view);

    public int VertexCount { get; private set; }

    public int RowCount { get; private set; }

    /// <summary>True when every row is the empty bounds of a variable.</summary>
    public bool HasNoConstraints =>
        RowCount == VertexCount - 1 && !_rows.Take(RowCount).Any(row => row.HasMin || row.HasMax);

    public SystemView View => new(_variables, VertexCount, _rows, RowCount, _notes, _noteCount, _pages);

    /// <summary>A view that later calls of <see cref="Set"/> do not reach.</summary>
    public SystemView CopyOfView()
    {
        Row[] rows = _pages?.ToArray(RowCount) ?? (_ownsRows ? _rows[..RowCount] : _rows);
        Note[] notes = _ownsNotes ? _notes[.._noteCount] : _notes;
        return new(CopyOfVariables().VariableArray, VertexCount, rows, RowCount, notes, _noteCount);
    }

    /// <summary>The same, at no cost until the next write, which then copies.</summary>
    public SystemView Share()
    {
        (_ownsVariables, _ownsRows, _ownsNotes) = (false, false, false);
        return View;
    }

    public SystemView CopyOfVariables() =>
        new(_ownsVariables ? _variables[..VertexCount] : _variables, VertexCount, [], 0);

    /// <summary>Starts again from a view. The arrays that it owned serve for the next copies.</summary>
    [MemberNotNull(nameof(_variables), nameof(_rows), nameof(_notes))]
    public void Reset(in SystemView view)
    {
        _spare.Variables = _ownsVariables ? _variables : _spare.Variables;
        _spare.Rows = _ownsRows ? _rows : _spare.Rows;
        _spare.Notes = _ownsNotes ? _notes : _spare.Notes;
        (_spare.Pages, _pages) = (_pages ?? _spare.Pages, null);
        (_ownsVariables, _ownsRows, _ownsNotes) = (false, false, false);
        _variables = view.VariableArray;
        VertexCount = view.VertexCount;
        _rows = view.RowArray;
        RowCount = view.RowCount;
        _notes = view.NoteArray;
        _noteCount = view.NoteCount;
    }

    public long NextStamp() => _stamps.Next();

    public Variable AddVariable(string name, long? min, long? max)
    {
        ArgumentNullException.ThrowIfNull(name);
        ConstraintId bounds = Add(BoundsOfNextVariable(min, max));
        var variable = new Variable(name, VertexCount, bounds.Row, bounds.Stamp);
        Resize(VertexCount + 1);
        SetVariable(variable.Vertex, variable);
        return variable;
    }

    public Row BoundsOfNextVariable(long? min, long? max) => new(0, VertexCount, Ticks.MinOf(min), Ticks.MaxOf(max));

    public void SetVariable(int vertex, in Variable variable)
    {
        MakeWritable(ref _variables, ref _spare.Variables, _ownsVariables, VertexCount, VertexCount);
        _ownsVariables = true;
        _variables[vertex] = variable;
    }

    /// <summary>Adds gaps, or takes away vertices that are gaps.</summary>
    public void Resize(int vertexCount)
    {
        if (vertexCount > VertexCount)
        {
            MakeWritable(ref _variables, ref _spare.Variables, _ownsVariables, VertexCount, vertexCount);
            _ownsVariables = true;
        }

        VertexCount = vertexCount;
    }

    public ConstraintId Add(in Row row)
    {
        var id = new ConstraintId(RowCount, NextStamp());
        Set(id.Row, row with { Stamp = id.Stamp });
        return id;
    }

    public ConstraintId Add(in Row row, in Note note)
    {
        ConstraintId id = Add(row);
        SetNote(id.Row, note);
        return id;
    }

    public void SetNote(int row, in Note note)
    {
        if (row < _noteCount || !note.IsEmpty)
        {
            MakeWritable(ref _notes, ref _spare.Notes, _ownsNotes, _noteCount, row + 1);
            _ownsNotes = true;
            _notes[row] = note;
            _noteCount = Math.Max(_noteCount, row + 1);
        }
    }

    /// <summary>Writes a row, or appends it when the index is <see cref="RowCount"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Set(int index, in Row row)
    {
        if (!_ownsRows || index == _rows.Length)
        {
            MakeWritable(ref _rows, ref _spare.Rows, _ownsRows, RowCount, index + 1);
            _ownsRows = true;
        }

        _rows[index] = row;
        RowCount = Math.Max(RowCount, index + 1);
    }

    /// <summary>
    /// As <see cref="Set"/>, but many shared rows are copied only a page at a time. From then on only this call may
    /// write them, and only a view may read them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetPaged(int index, in Row row)
    {
        if (_ownsRows || RowCount <= 4 * RowPages.Length)
        {
            Set(index, row);
            return;
        }

        (_pages ?? StartPages()).Set(index, row);
        RowCount = Math.Max(RowCount, index + 1);
    }

    /// <summary>Makes room for many rows at once, which spares the copies of growing step by step.</summary>
    public void ReserveRows(int count)
    {
        MakeWritable(ref _rows, ref _spare.Rows, _ownsRows, RowCount, count);
        _ownsRows = true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private RowPages StartPages()
    {
        _pages = _spare.Pages ?? new RowPages();
        _pages.Reset(_rows, RowCount);
        return _pages;
    }

    /// <summary>Past the count, variables are gaps and notes are empty. Only rows can start out arbitrary.</summary>
    private static void MakeWritable<T>(ref T[] items, ref T[]? spare, bool owned, int count, int needed)
    {
        if (owned && needed <= items.Length)
        {
            return;
        }

        T[] larger;
        if (spare?.Length >= Math.Max(needed, count))
        {
            larger = spare;
            larger.AsSpan(count).Clear();
        }
        else
        {
            larger = GC.AllocateUninitializedArray<T>(Math.Max(needed, owned ? 2 * count : count + (count / 8) + 8));
        }

        items.AsSpan(0, count).CopyTo(larger);
        (items, spare) = (larger, null);
    }
}
