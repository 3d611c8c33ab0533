using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// The arcs of a changing network, seen from both directions of movement. Each side is listed when it is first needed,
/// and kept in step from then on.
/// </summary>
internal sealed class LiveGraph
{
    private readonly ConstraintTable _table;
    private readonly GraphSide _up;
    private readonly GraphSide _down;
    private Shortcuts? _shortcuts;

    public LiveGraph(ConstraintTable table)
    {
        _table = table;
        _up = new GraphSide(Direction.Up, this);
        _down = new GraphSide(Direction.Down, this);
    }

    public SystemView View => _table.View;

    public int RowCount => _table.RowCount;

    public Adjacency Up => _up.Pushed;

    public Adjacency Down => _down.Pushed;

    /// <summary>Whether a search may pass over the arcs that have been set aside.</summary>
    public bool ShortcutsHold => _shortcuts is null or { Hold: true };

    public GraphSide this[int direction] => direction == Direction.Up ? _up : _down;

    /// <summary>Lists a side that is not yet listed, which is work enough for one call.</summary>
    public bool TryListOneSide() => _up.TryList() || _down.TryList();

    /// <summary>Forgets all arcs, and keeps the memory.</summary>
    public void Clear()
    {
        _up.Clear();
        _down.Clear();
        _shortcuts?.Clear();
    }

    /// <summary>Takes over what is known of a graph with the same rows, given its solution.</summary>
    public void CopyFrom(LiveGraph other, ReadOnlySpan<long> values)
    {
        _shortcuts = other._shortcuts?.Copy(other, values);
        _up.CopyFrom(other._up);
        _down.CopyFrom(other._down);
    }

    /// <inheritdoc cref="Shortcuts.Advance"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceShortcuts(int arcs, long scanned, ReadOnlySpan<long> values)
    {
        if (_shortcuts is not null || Shortcuts.MayPay(values.Length, arcs))
        {
            (_shortcuts ??= new Shortcuts()).Advance(this, arcs, scanned, values);
        }
    }

    public void AddVertex(int vertex)
    {
        _up.AddVertex(vertex);
        _down.AddVertex(vertex);
    }

    [MethodImpl(Compile.Hot)]
    public void Attach(int index, in Row row)
    {
        for (int tag = 2 * index; tag < 2 * (index + 1); tag++)
        {
            if (row.ArcOf(tag) is (int tail, int head, long length and not Ticks.NoMax))
            {
                _up.Add(head, new Arc(length, tail, tag));
                _down.Add(tail, new Arc(length, head, tag));
                _shortcuts?.NoteAdded(tag, tail, head, length);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Detach(int index, in Row row)
    {
        for (int tag = 2 * index; tag < 2 * (index + 1); tag++)
        {
            if (row.ArcOf(tag) is (int tail, int head, long length and not Ticks.NoMax))
            {
                _up.Remove(head, tail, tag);
                _down.Remove(tail, head, tag);
                _shortcuts?.NoteRemoved(tag, tail, head, length);
            }
        }
    }
}
