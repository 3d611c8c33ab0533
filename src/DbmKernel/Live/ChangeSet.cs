using System.Runtime.CompilerServices;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// The difference between two states as it is kept. Most of it is a byte or two for each value that moved.
/// </summary>
internal sealed record PackedChanges(byte[] Numbers, Change<Note>[] Notes, Change<Variable>[] Variables);

/// <summary>
/// The difference between two states of a network, in reused lists. A value's change is kept as from 0 to the amount by
/// which it moved, which serves in both directions.
/// </summary>
internal sealed class ChangeSet
{
    private readonly ChangeList<long> _values = new();
    private readonly ChangeList<Row> _rows = new();
    private readonly ChangeList<Note> _notes = new();
    private readonly ChangeList<Variable> _variables = new();
    private readonly NumberWriter _writer = new();
    private int _oldVertices;
    private int _newVertices;

    public void Clear()
    {
        _values.Clear();
        _rows.Clear();
        _notes.Clear();
        _variables.Clear();
        _oldVertices = 0;
    }

    /// <summary>Empties a journal, and keeps what differs between its start and the store.</summary>
    [MethodImpl(Compile.Hot)]
    public void Take(Trails journal, NetworkStore store, int oldVertices)
    {
        SystemView view = store.Table.View;
        _oldVertices = oldVertices;
        _newVertices = view.VertexCount;
        while (journal.Values.Length > 0)
        {
            long old = journal.Values.Pop(out int vertex);
            long now = vertex < view.VertexCount ? store.Values[vertex] : 0;
            if (now != old)
            {
                _values.Add(vertex, 0, now - old);
            }
        }

        while (journal.Rows.Length > 0)
        {
            Row old = journal.Rows.Pop(out int index);
            _rows.Add(index, old, store.RowAt(index));
        }

        while (journal.Notes.Length > 0)
        {
            Note old = journal.Notes.Pop(out int index);
            _notes.Add(index, old, view.NoteOf(index));
        }

        while (journal.Variables.Length > 0)
        {
            Variable old = journal.Variables.Pop(out int vertex);
            Variable now = vertex < view.VertexCount ? view[vertex] : default;
            if (now != old)
            {
                _variables.Add(vertex, old, now);
            }
        }
    }

    /// <summary>Adds changes that follow those here.</summary>
    [MethodImpl(Compile.Hot)]
    public void Append(PackedChanges packed)
    {
        var reader = new NumberReader(packed.Numbers);
        int oldVertices = (int)reader.Read();
        _oldVertices = _oldVertices == 0 ? oldVertices : _oldVertices;
        _newVertices = (int)reader.Read();
        int vertex = 0;
        for (long left = reader.Read(); left > 0; left--)
        {
            vertex += (int)reader.Read();
            _values.Add(vertex, 0, reader.Read());
        }

        while (!reader.IsAtEnd)
        {
            _rows.Add((int)reader.Read(), reader.ReadRow(), reader.ReadRow());
        }

        _notes.AddAll(packed.Notes);
        _variables.AddAll(packed.Variables);
    }

    [MethodImpl(Compile.Hot)]
    public PackedChanges Pack()
    {
        _values.Net(static (moved, further) => moved + further.New);
        _rows.Net(static (_, further) => further.New);
        _notes.Net(static (_, further) => further.New);
        _variables.Net(static (_, further) => further.New);
        _writer.Write(_oldVertices);
        _writer.Write(_newVertices);
        _writer.Write(_values.Items.Length);
        int previous = 0;
        foreach (ref readonly Change<long> change in _values.Items)
        {
            _writer.Write(change.Slot - previous);
            _writer.Write(change.New);
            previous = change.Slot;
        }

        foreach (ref readonly Change<Row> change in _rows.Items)
        {
            _writer.Write(change.Slot);
            _writer.Write(change.Old);
            _writer.Write(change.New);
        }

        return new PackedChanges(_writer.Finish(), _notes.Items.ToArray(), _variables.Items.ToArray());
    }

    /// <summary>Makes the changes, or undoes them. Each slot must have only one.</summary>
    [MethodImpl(Compile.Hot)]
    public void Apply(NetworkState state, bool isForwards)
    {
        state.Store.Resize(Math.Max(_oldVertices, _newVertices));
        foreach (ref readonly Change<Row> change in _rows.Items)
        {
            state.SetRow(change.Slot, isForwards ? change.New : change.Old);
        }

        foreach (ref readonly Change<long> change in _values.Items)
        {
            state.SetValue(change.Slot, state.Values[change.Slot] + (isForwards ? change.New : -change.New));
        }

        foreach (ref readonly Change<Note> change in _notes.Items)
        {
            state.SetNote(change.Slot, isForwards ? change.New : change.Old);
        }

        foreach (ref readonly Change<Variable> change in _variables.Items)
        {
            state.SetVariable(change.Slot, isForwards ? change.New : change.Old);
        }

        state.Shrink(isForwards ? _newVertices : _oldVertices);
    }
}
