using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>What ends a search early, besides its budget.</summary>
internal enum SearchGoal
{
    /// <summary>The origin cannot move, so its distance caps the budget. Any path to the target within the budget ends the search.</summary>
    Push,

    /// <summary>The target's distance caps the budget. The origin is only noted.</summary>
    Measure,
}

/// <summary>
/// Dijkstra over slacks, from a vertex that is to rise. A vertex at distance d must follow once the start has risen by
/// d, so the smallest distance is the largest displacement, and is final. The search changes no value, never passes
/// through the origin, and touches only the vertices within its budget.
/// </summary>
internal sealed class Dijkstra(NetworkState state)
{
    public const int NoTarget = -1;

    /// <summary>Both the distance of a vertex that was not reached, and a budget without limit.</summary>
    public const ulong Unreached = ulong.MaxValue;

    private const int Batch = 128;

    private readonly int[] _selected = new int[Batch];
    private ulong[] _distances = [];
    private (int Vertex, int Tag)[] _parents = [];
    private int[] _reached = [];
    private int[] _settled = [];
    private int _reachedCount;
    private int _settledCount;

    public IndexedHeap Heap { get; } = new();

    public long ArcsScanned { get; private set; }

    /// <summary>The vertices whose distance is final, nearest first.</summary>
    public ReadOnlySpan<int> Settled => _settled.AsSpan(0, _settledCount);

    public ulong DistanceOf(int vertex) => _distances[vertex];

    /// <summary>The vertex before this one on its path from the start, and the arc between them.</summary>
    public (int Vertex, int Tag) ParentOf(int vertex) => _parents[vertex];

    /// <summary>Searches at distances below the budget, and gives the budget as the goal has capped it.</summary>
    public ulong Run(int direction, int start, ulong budget, int target, SearchGoal goal)
    {
        Begin(start);
        Adjacency pushed = state.Graph[direction].Pushed;
        ReadOnlySpan<long> values = state.Values;
        (int capping, int ending) = goal == SearchGoal.Push ? (0, target) : (target, NoTarget);
        int vertex = start;
        ulong distance = 0;
        if (start == 0)
        {
            return capping == 0 ? 0 : budget;
        }

        do
        {
            _settled[_settledCount++] = vertex;
            ArcsScanned += pushed[vertex].Length;
            long height = direction * values[vertex];
            for (ReadOnlySpan<Arc> arcs = pushed[vertex]; !arcs.IsEmpty; arcs = arcs[Math.Min(Batch, arcs.Length)..])
            {
                foreach (int index in SelectShortening(arcs[..Math.Min(Batch, arcs.Length)], values, direction, (long)distance - height, budget))
                {
                    // The true slack lies in [0, 2^64), so wrapping arithmetic gets it right.
                    (long length, int other, int tag) = arcs[index];
                    ulong slack = (ulong)(length + (direction * values[other]) - height);
                    if (slack >= budget - distance || distance + slack >= _distances[other])
                    {
                        continue;
                    }

                    Reach(other, distance + slack, vertex, tag);
                    if (other == ending)
                    {
                        return budget;
                    }

                    if (other == capping)
                    {
                        budget = distance + slack;
                    }
                    else if (other != 0)
                    {
                        Heap.Offer(other, distance + slack);
                    }
                }
            }
        }
        while (Heap.TryPop(out vertex, out distance) && distance < budget);

        // From this far out one more slack may pass 2^64, and a path that exists would look like none.
        if (budget == Unreached && DistanceOf(Settled[^1]) >= 7UL << 60)
        {
            Ticks.ThrowOverflow();
        }

        return budget;
    }

    /// <summary>Collects, all at distance 0, the vertices that the start could ever push, other than through the origin.</summary>
    public void ReachAll(int direction, int start)
    {
        ReachOnly(start);
        Adjacency pushed = state.Graph[direction].Pushed;
        for (int next = 0; next < _settledCount; next++)
        {
            foreach (ref readonly Arc arc in pushed[_settled[next]])
            {
                if (arc.Other != 0 && _distances[arc.Other] == Unreached)
                {
                    Reach(arc.Other, 0, _settled[next], arc.Tag);
                    _settled[_settledCount++] = arc.Other;
                }
            }
        }
    }

    /// <summary>Collects the start alone.</summary>
    public void ReachOnly(int start)
    {
        Begin(start);
        _settled[_settledCount++] = start;
    }

    /// <summary>Lists, without a branch, every arc that shortens a distance within the budget, and perhaps some whose sum wraps.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ReadOnlySpan<int> SelectShortening(ReadOnlySpan<Arc> arcs, ReadOnlySpan<long> values, long direction, long offset, ulong budget)
    {
        int[] selected = _selected;
        ulong[] distances = _distances;
        int count = 0;
        for (int index = 0; index < arcs.Length; index++)
        {
            int other = arcs[index].Other;
            ulong distance = (ulong)(offset + arcs[index].Length + (direction * values[other]));
            selected[count] = index;
            count += (distance < budget ? 1 : 0) & (distance < distances[other] ? 1 : 0);
        }

        return selected.AsSpan(0, count);
    }

    /// <summary>Forgets the last search, in time for what that touched.</summary>
    private void Begin(int start)
    {
        if (_distances.Length < state.Table.VertexCount)
        {
            int old = _distances.Length;
            Growth.Ensure(ref _distances, state.Table.VertexCount);
            _distances.AsSpan(old).Fill(Unreached);
            Growth.Ensure(ref _parents, _distances.Length);
            Growth.Ensure(ref _reached, _distances.Length);
            Growth.Ensure(ref _settled, _distances.Length);
            Heap.EnsureVertices(_distances.Length);
        }

        foreach (int vertex in _reached.AsSpan(0, _reachedCount))
        {
            _distances[vertex] = Unreached;
        }

        Heap.Clear();
        _reachedCount = 0;
        _settledCount = 0;
        Reach(start, 0, start, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int vertex, ulong distance, int parent, int tag)
    {
        if (_distances[vertex] == Unreached)
        {
            _reached[_reachedCount++] = vertex;
        }

        _distances[vertex] = distance;
        _parents[vertex] = (parent, tag);
    }
}
