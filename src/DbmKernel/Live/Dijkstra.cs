using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Dijkstra over slacks, from a vertex that is to rise. A vertex at distance d must follow once the start has risen by
/// d, so the smallest distance is the largest displacement, and is final. The search changes no value, never passes
/// through the origin, and touches only the vertices within its budget.
/// </summary>
internal sealed class Dijkstra(NetworkState state) : SearchTree
{
    public const int NoTarget = -1;

    private const int Batch = 128;

    /// <summary>From this far out one more slack may pass 2^64, and a path that exists would look like none.</summary>
    private const ulong FarthestSafeDistance = 7UL << 60;

    private readonly int[] _selected = new int[Batch];

    public IndexedHeap Heap { get; } = new();

    public long ArcsScanned { get; private set; }

    /// <summary>Searches at distances below the budget, and gives the budget as the goal has capped it.</summary>
    public ulong Run(int direction, int start, ulong budget, int target, SearchGoal goal)
    {
        Begin(start);
        int capping = goal == SearchGoal.Push ? 0 : target;
        int ending = goal == SearchGoal.Push ? target : NoTarget;
        if (start == 0)
        {
            return capping == 0 ? 0 : budget;
        }

        Adjacency pushed = state.Graph[direction].Pushed;
        ReadOnlySpan<long> values = state.Values;
        int vertex = start;
        ulong distance = 0;
        do
        {
            Settle(vertex);
            long height = direction * values[vertex];
            ReadOnlySpan<Arc> arcs = pushed[vertex];
            ArcsScanned += arcs.Length;
            while (!arcs.IsEmpty)
            {
                ReadOnlySpan<Arc> batch = arcs[..Math.Min(Batch, arcs.Length)];
                arcs = arcs[batch.Length..];
                foreach (int index in SelectShortening(batch, values, direction, (long)distance - height, budget))
                {
                    // The true slack lies in [0, 2^64), so wrapping arithmetic gets it right.
                    (long length, int other, int tag) = batch[index];
                    ulong slack = (ulong)(length + (direction * values[other]) - height);
                    ulong reached = distance + slack;
                    if (slack >= budget - distance || reached >= DistanceOf(other))
                    {
                        continue;
                    }

                    Reach(other, reached, vertex, tag);
                    if (other == ending)
                    {
                        return budget;
                    }

                    if (other == capping)
                    {
                        budget = reached;
                    }
                    else if (other != 0)
                    {
                        Heap.Offer(other, reached);
                    }
                }
            }
        } while (Heap.TryPop(out vertex, out distance) && distance < budget);

        if (budget == Unreached && DistanceOf(Settled[^1]) >= FarthestSafeDistance)
        {
            Ticks.ThrowOverflow();
        }

        return budget;
    }

    /// <summary>
    /// Collects, all at distance 0, the vertices that the start could ever push, other than through the origin.
    /// </summary>
    public void ReachAll(int direction, int start)
    {
        ReachOnly(start);
        Adjacency pushed = state.Graph[direction].Pushed;
        for (int next = 0; next < Settled.Length; next++)
        {
            int vertex = Settled[next];
            foreach (ref readonly Arc arc in pushed[vertex])
            {
                if (arc.Other != 0 && DistanceOf(arc.Other) == Unreached)
                {
                    Reach(arc.Other, 0, vertex, arc.Tag);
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

    /// <summary>
    /// Lists, without a branch, every arc that shortens a distance within the budget, and perhaps some whose sum wraps.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ReadOnlySpan<int> SelectShortening(
        ReadOnlySpan<Arc> arcs,
        ReadOnlySpan<long> values,
        long direction,
        long offset,
        ulong budget
    )
    {
        int[] selected = _selected;
        ulong[] distances = Distances;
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

    private void Begin(int start)
    {
        Restart(start, state.Table.VertexCount);
        Heap.EnsureVertices(state.Table.VertexCount);
        Heap.Clear();
    }
}
