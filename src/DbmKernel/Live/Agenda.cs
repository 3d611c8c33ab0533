using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// The variables still to come, soonest first, so that advancing the present looks only at those that it passes. A key
/// may be earlier than its variable's value, and a variable that has happened may linger: both are put right when it
/// comes up.
/// </summary>
internal sealed class Agenda
{
    private readonly IndexedHeap _heap = new();

    public Agenda(ReadOnlySpan<Arc> floors, ReadOnlySpan<long> values)
    {
        foreach (Arc floor in floors)
        {
            Include(floor.Other, values[floor.Other]);
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Include(int vertex, long value)
    {
        _heap.EnsureVertices(vertex + 1);
        if (!_heap.Contains(vertex) || KeyOf(value) < _heap.KeyOf(vertex))
        {
            _heap.Offer(vertex, KeyOf(value));
        }
    }

    /// <summary>Takes out a vertex that may lie before a time.</summary>
    public bool TryTakeBefore(long time, out int vertex)
    {
        vertex = 0;
        return _heap.HasKeyBelow(KeyOf(time)) && _heap.TryPop(out vertex, out _);
    }

    private static ulong KeyOf(long value) => (ulong)(value - long.MinValue);
}
