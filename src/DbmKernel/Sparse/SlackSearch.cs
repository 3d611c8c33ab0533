using System.Runtime.CompilerServices;

namespace DbmKernel;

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
internal sealed class SlackSearch(NetworkState state)
{
    public const int NoTarget = -1;

    /// <summary>Both the distance of a vertex that was not reached, and a budget without limit.</summary>
    public const ulong Unreached = ulong.MaxValue;

    private Node[] _nodes = [];
    private int[] _settled = [];
    private int _settledCount;
    private int _round;

    public IndexedHeap Heap { get; } = new();

    public long ArcsScanned { get; private set; }

    /// <summary>The vertices whose distance is final, nearest first.</summary>
    public ReadOnlySpan<int> Settled => _settled.AsSpan(0, _settledCount);

    public ulong DistanceOf(int vertex) => _nodes[vertex].Round == _round ? _nodes[vertex].Distance : Unreached;

    /// <summary>The vertex before this one on its path from the start, and the arc between them.</summary>
    public (int Vertex, int Tag) ParentOf(int vertex) => (_nodes[vertex].Parent, _nodes[vertex].Tag);

    /// <summary>Searches at distances below the budget, and gives the budget as the goal has capped it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Run(int direction, int start, ulong budget, int target, SearchGoal goal)
    {
        Begin(start);
        Adjacency pushed = state.Graph[direction].Pushed;
        ReadOnlySpan<long> values = state.Values;
        (Node[] nodes, int round, int capping) = (_nodes, _round, goal == SearchGoal.Push ? 0 : target);
        (int vertex, ulong distance) = (start, 0);
        if (start == 0)
        {
            return capping == 0 ? 0 : budget;
        }

        do
        {
            Settle(vertex);
            ReadOnlySpan<Arc> arcs = pushed[vertex];
            ArcsScanned += arcs.Length;
            long value = values[vertex];
            foreach (ref readonly Arc arc in arcs)
            {
                // The true slack lies in [0, 2^64), so wrapping arithmetic gets it right.
                ulong slack = (ulong)(arc.Length + (direction * (values[arc.Other] - value)));
                if (slack >= budget - distance)
                {
                    continue;
                }

                ref Node node = ref nodes[arc.Other];
                if (node.Round == round && node.Distance <= distance + slack)
                {
                    continue;
                }

                node = new Node(distance + slack, round, vertex, arc.Tag);
                if (arc.Other == target && goal == SearchGoal.Push)
                {
                    return budget;
                }

                if (arc.Other == capping)
                {
                    budget = node.Distance;
                }
                else if (arc.Other != 0)
                {
                    Heap.Offer(arc.Other, node.Distance);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReachAll(int direction, int start)
    {
        Begin(start);
        Settle(start);
        Adjacency pushed = state.Graph[direction].Pushed;
        for (int next = 0; next < _settledCount; next++)
        {
            foreach (ref readonly Arc arc in pushed[_settled[next]])
            {
                if (arc.Other != 0 && _nodes[arc.Other].Round != _round)
                {
                    _nodes[arc.Other] = new Node(0, _round, _settled[next], arc.Tag);
                    Settle(arc.Other);
                }
            }
        }
    }

    /// <summary>Collects the start alone.</summary>
    public void ReachOnly(int start)
    {
        Begin(start);
        Settle(start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(int start)
    {
        Growth.Ensure(ref _nodes, state.Table.VertexCount);
        Heap.EnsureVertices(state.Table.VertexCount);
        Heap.Clear();
        if (_round == int.MaxValue)
        {
            Array.Clear(_nodes);
            _round = 0;
        }

        _settledCount = 0;
        _nodes[start] = new Node(0, ++_round, start, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(int vertex)
    {
        Growth.Ensure(ref _settled, _settledCount + 1);
        _settled[_settledCount++] = vertex;
    }

    /// <summary>A node counts only in the round that wrote it, so nothing is cleared between searches.</summary>
    private readonly record struct Node(ulong Distance, int Round, int Parent, int Tag);
}
