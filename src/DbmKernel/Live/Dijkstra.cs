using System.Numerics;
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

    private const int Batch = 64;

    /// <summary>From this far out one more slack may pass 2^64, and a path that exists would look like none.</summary>
    private const ulong FarthestSafeDistance = 7UL << 60;

    private long _scansReported;

    public IndexedHeap Heap { get; } = new();

    public long ArcsScanned { get; private set; }

    /// <summary>Searches at distances below the budget, and gives the budget as the goal has capped it.</summary>
    [MethodImpl(Compile.Hot)]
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
        bool skipsImplied = MaySkipImplied(pushed);
        ReadOnlySpan<long> values = state.Values;
        int vertex = start;
        ulong distance = 0;
        int scanned = 1;
        Settle(start);
        do
        {
            long height = direction * values[vertex];
            ReadOnlySpan<Arc> arcs = skipsImplied ? pushed.Kept(vertex) : pushed[vertex];
            ArcsScanned += arcs.Length;
            while (!arcs.IsEmpty)
            {
                ReadOnlySpan<Arc> batch = arcs[..Math.Min(Batch, arcs.Length)];
                arcs = arcs[batch.Length..];
                ulong marked = MarkShortening(batch, values, direction, (long)distance - height, budget);
                for (; marked != 0; marked &= marked - 1)
                {
                    // The true slack lies in [0, 2^64), so wrapping arithmetic gets it right.
                    (long length, int other, int tag) = batch[BitOperations.TrailingZeroCount(marked)];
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
                        Queue(other, reached, isFinal: slack == 0);
                    }
                }
            }
        } while (TryTakeNext(ref scanned, ref vertex, ref distance, budget));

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
    /// Marks, without a branch, every arc that shortens a distance within the budget, and perhaps some whose sum wraps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong MarkShortening(
        ReadOnlySpan<Arc> arcs,
        ReadOnlySpan<long> values,
        long direction,
        long offset,
        ulong budget
    )
    {
        ulong[] distances = Distances;
        ulong marked = 0;
        for (int index = 0; index < arcs.Length; index++)
        {
            int other = arcs[index].Other;
            ulong distance = (ulong)(offset + arcs[index].Length + (direction * values[other]));
            marked |= (ulong)((distance < budget ? 1 : 0) & (distance < distances[other] ? 1 : 0)) << index;
        }

        return marked;
    }

    /// <summary>
    /// Many arcs have no slack. A vertex reached by one is as near as any can be, and need not wait in the heap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Queue(int vertex, ulong distance, bool isFinal)
    {
        if (isFinal && !Heap.Contains(vertex))
        {
            Settle(vertex);
        }
        else
        {
            Heap.Offer(vertex, distance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTakeNext(ref int scanned, ref int vertex, ref ulong distance, ulong budget)
    {
        if (scanned == Settled.Length)
        {
            if (!Heap.TryPop(out int nearest, out ulong key) || key >= budget)
            {
                return false;
            }

            distance = key;
            Settle(nearest);
        }

        vertex = Settled[scanned++];
        return distance < budget;
    }

    /// <summary>
    /// The values are a solution whenever a search starts, so this is also the time to look for shortcuts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MaySkipImplied(Adjacency pushed)
    {
        LiveGraph graph = state.Graph;
        graph.AdvanceShortcuts(pushed.Count, ArcsScanned - _scansReported, state.Values);
        _scansReported = ArcsScanned;
        return graph.ShortcutsHold;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(int start)
    {
        Restart(start, state.Table.VertexCount);
        Heap.EnsureVertices(state.Table.VertexCount);
        Heap.Clear();
    }
}
