using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using DbmKernel.Model;
using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>
/// The storage behind every kind of system. A table made from a view shares its arrays until the first write.
/// </summary>
internal sealed class ConstraintTable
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

    /// <summary>
    /// The either/or constraints, in row order. Each holds its place, and so its id, with an empty row.
    /// </summary>
    public List<ClauseRows> Clauses => field ??= [];

    public List<Machine> Machines => field ??= [];

    public UncertainRows Uncertain => field ??= new();

    /// <summary>By row.</summary>
    public Dictionary<int, (Machine Machine, int Index)> Tasks => field ??= [];

    /// <summary>How many either/or constraints there are, with those that the machines stand for.</summary>
    public long ChoiceCount => Clauses.Count + Machines.Sum(machine => machine.PairCount);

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

    public ConstraintId AddClause(Row[] alternatives)
    {
        Clauses.Add(new ClauseRows(RowCount, alternatives));
        return Add(Row.Empty);
    }

    /// <summary>Adds what <see cref="AlternativesOf"/> gave: one alternative alone is a plain row.</summary>
    public ConstraintId AddAlternatives(Row[] alternatives) =>
        alternatives is [Row only] ? Add(only) : AddClause(alternatives);

    public Machine AddMachine(string name, long? separation = null)
    {
        Machines.Add(new Machine(name, separation));
        return Machines[^1];
    }

    public ConstraintId AddTask(Machine machine, int vertex, long offset, long duration)
    {
        Tasks.Add(RowCount, (machine, machine.Tasks.Length));
        machine.Add(new MachineTask(vertex, offset, duration, RowCount));
        return Add(Row.Empty);
    }

    /// <summary>
    /// A table with the same choices and uncertain rows too, which later additions to this one do not reach.
    /// </summary>
    public ConstraintTable Copy()
    {
        var copy = new ConstraintTable(View);
        copy.Clauses.AddRange(Clauses);
        Uncertain.Indexes.ForEach(index => copy.Uncertain.Add(index, _rows[index]));
        foreach (Machine machine in Machines)
        {
            Machine twin = copy.AddMachine(machine.Name, machine.Separation);
            foreach (MachineTask task in machine.Tasks)
            {
                copy.Tasks.Add(task.Row, (twin, twin.Tasks.Length));
                twin.Add(task);
            }
        }

        return copy;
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

    /// <summary>A clause's alternatives, or a plain row alone.</summary>
    public Row[] AlternativesOf(int row)
    {
        bool isEmpty = _rows[row] is { HasMin: false, HasMax: false };
        int clause = isEmpty ? ClauseRows.Find(Clauses, row) : -1;
        return clause < 0 ? [_rows[row]] : Clauses[clause].Alternatives;
    }

    /// <summary>Each row's alternatives, and then the clauses that the machines stand for.</summary>
    public IEnumerable<Row[]> AllAlternatives() =>
        Enumerable.Range(0, RowCount).Select(AlternativesOf).Concat(Machines.SelectMany(machine => machine.Clauses()));

    public IReadOnlyList<ConstraintId> Violations(ReadOnlySpan<long> values)
    {
        View.RequireOneValueEach(values);
        List<ConstraintId> violated = [];
        int nextClause = 0;
        for (int row = 0; row < RowCount; row++)
        {
            bool isClause = nextClause < Clauses.Count && Clauses[nextClause].Row == row;
            bool holds = isClause ? Clauses[nextClause++].HoldsAt(values) : View.RowAt(row).HoldsAt(values);
            if (!holds)
            {
                violated.Add(View.IdOf(row));
            }
        }

        foreach (Machine machine in Machines)
        {
            violated.AddRange(machine.Overlaps(values).Select(pair => View.IdOf(machine.Tasks[pair.Intruder].Row)));
        }

        violated.Sort((one, other) => one.Row - other.Row);
        return violated;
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
