using System.Runtime.CompilerServices;
using DbmKernel.Model;
using DbmKernel.Support;

namespace DbmKernel.Closure;

/// <summary>One side of a constraint, under its id. An entry of a matrix has none.</summary>
internal readonly record struct AddedArc(long Length, long Stamp, int Row, int Tail, int Head);

/// <summary>
/// The arcs that have tightened a matrix since it was closed, and after them those of a rejected change. The first is
/// kept in place, so that a copy that takes one constraint allocates no list.
/// </summary>
internal struct AddedArcs
{
    private AddedArc _first;
    private AddedArc[]? _others;
    private Note[]? _notes;

    /// <summary>With the rejected ones.</summary>
    public int Count { get; private set; }

    public int AcceptedCount { get; private set; }

    public readonly AddedArc this[int index] => index == 0 ? _first : _others![index - 1];

    public readonly Note NoteOf(int index) => index < _notes?.Length ? _notes[index] : default;

    /// <summary>The arc counts as rejected until <see cref="Accept"/> is called.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(AddedArc arc, Note note)
    {
        if (Count == 0 && _notes is null && note.IsEmpty)
        {
            _first = new AddedArc(arc.Length, arc.Stamp, arc.Row, arc.Tail, arc.Head);
        }
        else
        {
            Put(arc, note);
        }

        Count++;
    }

    public void Accept() => AcceptedCount = Count;

    public void ForgetRejected() => Count = AcceptedCount;

    public void Clear() => (Count, AcceptedCount) = (0, 0);

    /// <summary>Takes the accepted arcs of another list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyFrom(in AddedArcs other)
    {
        Clear();
        if (other.AcceptedCount > 0)
        {
            Append(other);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private void Append(in AddedArcs other)
    {
        if (other.AcceptedCount > 1)
        {
            _others ??= [];
            Growth.Ensure(ref _others, other.AcceptedCount + 1);
        }

        for (int index = 0; index < other.AcceptedCount; index++)
        {
            Add(other[index], other.NoteOf(index));
        }

        Accept();
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private void Put(AddedArc arc, Note note)
    {
        if (Count == 0)
        {
            _first = arc;
        }
        else
        {
            _others ??= [];
            Growth.Ensure(ref _others, Count);
            _others[Count - 1] = arc;
        }

        if (!note.IsEmpty || Count < _notes?.Length)
        {
            _notes ??= [];
            Growth.Ensure(ref _notes, Count + 1);
            _notes[Count] = note;
        }
    }
}
