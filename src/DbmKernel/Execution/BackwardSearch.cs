using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Execution;

/// <summary>
/// Dijkstra's method against the arcs, through the vertices whose distance is negative. The others are reached, and go
/// no further. A potential makes up for negative arcs.
/// </summary>
internal sealed class BackwardSearch
{
    private readonly Label[] _labels;
    private readonly long[] _potential;
    private readonly IndexedHeap _heap;

    public BackwardSearch(long[] potential)
    {
        _potential = potential;
        _labels = new Label[potential.Length];
        _heap = new IndexedHeap();
        _heap.EnsureVertices(potential.Length);
        Array.Fill(_labels, Label.Unreached);
    }

    /// <summary>Every vertex that has a distance.</summary>
    public List<int> Reached { get; } = [];

    public ref readonly Label this[int vertex] => ref _labels[vertex];

    [MethodImpl(Compile.Hot)]
    public void Clear()
    {
        foreach (int vertex in Reached)
        {
            _labels[vertex] = Label.Unreached;
        }

        Reached.Clear();
        _heap.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int vertex, long distance, int tag, int rest)
    {
        if (distance < _labels[vertex].Distance)
        {
            Lower(vertex, new Label(distance, tag, rest));
        }
    }

    /// <summary>Follows some arcs back from a vertex, all but the one with a given tag.</summary>
    [MethodImpl(Compile.Hot)]
    public void Relax(ReadOnlySpan<Arc> arcs, long distance, int path, int skippedTag)
    {
        Label[] labels = _labels;
        foreach (ref readonly Arc arc in arcs)
        {
            if (distance + arc.Length < labels[arc.Other].Distance && arc.Tag != skippedTag)
            {
                Lower(arc.Other, new Label(distance + arc.Length, arc.Tag, path));
            }
        }
    }

    /// <summary>The next vertex with a negative distance, which is then final.</summary>
    public bool TryNext(out int vertex) => _heap.TryPop(out vertex, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Lower(int vertex, in Label label)
    {
        if (_labels[vertex].Distance == Ticks.NoMax)
        {
            Reached.Add(vertex);
        }

        _labels[vertex] = label;
        if (label.Distance < 0)
        {
            _heap.Offer(vertex, IndexedHeap.KeyFor(label.Distance + _potential[vertex]));
        }
    }

    /// <summary>A distance, with the first arc of its path and the rest, as in <see cref="Derivations"/>.</summary>
    internal readonly record struct Label(long Distance, int Tag, int Rest)
    {
        public static Label Unreached => new(Ticks.NoMax, 0, Derivations.Nothing);
    }
}
