using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Graph;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Takes vertices out of a network. Bypassing one first is a step of Fourier-Motzkin elimination: each arc into it
/// joins each arc out of it.
/// </summary>
internal sealed class Retirement(NetworkState state)
{
    private const string Joint = " + ";

    private readonly List<Arc> _into = [];
    private readonly List<Arc> _outOf = [];
    private readonly List<(int Tail, int Head, long Length, string? Label)> _bypasses = [];

    /// <summary>
    /// Adds the arcs that say what a vertex implies for the others. If one is too long, nothing changes.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Bypass(int vertex)
    {
        long latest = Gather(vertex, Direction.Up, _into);
        long earliest = -Gather(vertex, Direction.Down, _outOf);
        _bypasses.Clear();
        foreach (Arc into in _into)
        {
            // A path through a fixed vertex is no shorter than its two halves through the origin.
            bool needsOnlyBounds = earliest == latest && into.Other != 0;
            foreach (
                Arc outOf in needsOnlyBounds
                    ? CollectionsMarshal.AsSpan(_outOf)[..1]
                    : CollectionsMarshal.AsSpan(_outOf)
            )
            {
                if (into.Other != outOf.Other)
                {
                    long length = Ticks.Within(into.Length + outOf.Length, Limits.MaxConstant);
                    _bypasses.Add((into.Other, outOf.Other, length, LabelOf(into, outOf)));
                }
            }
        }

        string name = state.Table.View[vertex].Name;
        foreach ((int tail, int head, long length, string? label) in _bypasses)
        {
            Leave(tail, head, length, new Note(label, name, IsHard: true));
        }
    }

    /// <summary>Removes a vertex with all its rows.</summary>
    [MethodImpl(Compile.Hot)]
    public void Remove(int vertex)
    {
        RemoveRows(state.Graph[Direction.Up].Pushed, vertex);
        RemoveRows(state.Graph[Direction.Down].Pushed, vertex);
        RemoveRows(state.Store.IdleRows, vertex);
        state.SetValue(vertex, 0);
        state.SetVariable(vertex, default);
    }

    private void RemoveRows(Adjacency arcs, int vertex)
    {
        while (arcs[vertex] is [.., Arc last])
        {
            state.RemoveRow(last.Tag >> 1);
        }
    }

    /// <summary>
    /// Lists a vertex's arcs on one side, with its tightest bound first and no other, and gives that bound. The present
    /// counts as the bound that it is now.
    /// </summary>
    private long Gather(int vertex, int direction, List<Arc> arcs)
    {
        int now = state.Store.Now;
        var bound = new Arc(Ticks.NoMax, 0, 0);
        arcs.Clear();
        foreach (Arc arc in state.Graph[direction].Pushed[vertex])
        {
            if (arc.Other == 0 || arc.Other == now)
            {
                long length = arc.Length + (direction * state.Values[arc.Other]);
                bound = length < bound.Length ? new Arc(length, 0, arc.Tag) : bound;
            }
            else if (arc.Other != vertex)
            {
                arcs.Add(arc);
            }
        }

        if (bound.Length != Ticks.NoMax)
        {
            arcs.Insert(0, bound);
        }

        return bound.Length;
    }

    /// <summary>Both labels, in the order of time. Of a long chain of retirements, the two ends are kept.</summary>
    private string? LabelOf(Arc into, Arc outOf)
    {
        SystemView view = state.Table.View;
        string? first = view.NoteOf(into.Tag >> 1).Label;
        string? second = view.NoteOf(outOf.Tag >> 1).Label;
        if (first is null || second is null || first == second)
        {
            return first ?? second;
        }

        return $"{second.Split(Joint)[0]}{Joint}{first.Split(Joint)[^1]}";
    }

    /// <summary>
    /// Between two vertices only the tightest arc of this kind is kept. The caller's own may yet be removed, so they do
    /// not count.
    /// </summary>
    private void Leave(int tail, int head, long length, in Note note)
    {
        ReadOnlySpan<Arc> parallel =
            tail == 0 ? state.Graph[Direction.Up].Pushed[head] : state.Graph[Direction.Down].Pushed[tail];
        foreach (Arc arc in parallel)
        {
            Row old = state.Table.View.RowAt(arc.Tag >> 1);
            bool isLeftOver = state.Table.View.NoteOf(arc.Tag >> 1).Through is not null && !(old.HasMin && old.HasMax);
            if (arc.Other == (tail == 0 ? 0 : head) && isLeftOver && state.Table.View[old.To].BoundsRow != arc.Tag >> 1)
            {
                if (arc.Length <= length)
                {
                    return;
                }

                state.RemoveRow(arc.Tag >> 1);
                break;
            }
        }

        state.AddRow(head == 0 ? new Row(0, tail, -length, Ticks.NoMax) : Row.Arc(tail, head, length), note);
    }
}
