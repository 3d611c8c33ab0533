using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>A precedence that a resource adds, and the row of the usage that it holds back or hurries.</summary>
internal readonly record struct Handover(Row Arc, int Row);

/// <summary>
/// Turns a schedule into precedences under which a resource cannot be overloaded, however the tasks then move: each
/// unit of capacity is handed from one task to the next (Policella, Cesta, Oddi and Smith 2007).
/// </summary>
internal static class Chaining
{
    /// <summary>
    /// Adds a resource's handovers. The values need not respect it. False if it cannot supply some task.
    /// </summary>
    /// <param name="table">The table.</param>
    /// <param name="resource">One of its resources.</param>
    /// <param name="values">By variable.</param>
    /// <param name="modes">By vertex, or none if no activity has a choice.</param>
    /// <param name="handovers">Gets the precedences.</param>
    /// <param name="includes">Leaves some usages out, as if they were not there.</param>
    public static bool TryAdd(
        ConstraintTable table,
        ResourceTable resource,
        ReadOnlySpan<long> values,
        ReadOnlySpan<int> modes,
        List<Handover> handovers,
        Func<Usage, bool>? includes = null
    )
    {
        int[] indexes = Usage.Queue(resource.Tasks, values, modes);
        var queue = new Usage[indexes.Length];
        int count = 0;
        foreach (int index in indexes)
        {
            Usage task = resource.Tasks[index];
            if (resource.IsHeldBy(task) && task.Amount > resource.Capacity.Greatest)
            {
                return false;
            }

            queue[count] = task;
            count += resource.IsHeldBy(task) && includes?.Invoke(task) != false ? 1 : 0;
        }

        if (resource.Setups is { HoldsForAllPairs: true })
        {
            SeparateAll(table, resource, queue.AsSpan(0, count), values, handovers);
        }
        else if (resource.IsUnary)
        {
            for (int place = 1; place < count; place++)
            {
                (Usage first, Usage second) = (queue[place - 1], queue[place]);
                handovers.Add(
                    new Handover(first.Before(second, table.SetupBetween(resource, first, second)), second.Row)
                );
            }
        }

        return !resource.IsCumulative || TryPassUnits(resource, queue.AsSpan(0, count), values, handovers);
    }

    /// <summary>
    /// A task is kept from each before it, as far back as the arcs between neighbours leave that in doubt.
    /// </summary>
    private static void SeparateAll(
        ConstraintTable table,
        ResourceTable resource,
        ReadOnlySpan<Usage> queue,
        ReadOnlySpan<long> values,
        List<Handover> handovers
    )
    {
        // By place: the least time from the start of the task before, or null if the two were put the other way round.
        long?[] steps = new long?[queue.Length];
        for (int place = 1; place < queue.Length; place++)
        {
            Usage second = queue[place];
            long? sinceNext = 0;
            for (
                int earlier = place - 1;
                earlier >= 0 && !(earlier < place - 1 && sinceNext >= resource.Setups!.Longest);
                earlier--
            )
            {
                Usage first = queue[earlier];
                long gap = table.SetupBetween(resource, first, second);
                Row arc = first.Before(second, gap);
                Row reversed = second.Before(first, table.SetupBetween(resource, second, first));
                bool isReversed = !arc.HoldsAt(values) && reversed.HoldsAt(values);
                if (earlier == place - 1)
                {
                    steps[place] = isReversed ? null : first.Duration + gap;
                }

                bool isImplied = earlier < place - 1 && sinceNext + steps[earlier + 1] >= first.Duration + gap;
                if (!isImplied)
                {
                    handovers.Add(new Handover(isReversed ? reversed : arc, second.Row));
                }

                sinceNext += steps[earlier + 1];
            }
        }
    }

    /// <summary>
    /// Each task, and each drop in capacity, takes the units that came free first. Those of a rise in capacity are held
    /// by the origin until then.
    /// </summary>
    private static bool TryPassUnits(
        ResourceTable resource,
        ReadOnlySpan<Usage> queue,
        ReadOnlySpan<long> values,
        List<Handover> handovers
    )
    {
        ReadOnlySpan<CapacityStep> steps = resource.Capacity.Steps;
        PriorityQueue<Usage, long> holders = new();
        holders.Enqueue(new Usage(0, Ticks.NoMin, 0, 0, steps[0].Amount), Ticks.NoMin);
        int step = 1;
        int place = 0;
        while (place < queue.Length || step < steps.Length)
        {
            long start = place < queue.Length ? (long)queue[place].StartAt(values) : Ticks.NoMax;
            if (step < steps.Length && steps[step].From <= start)
            {
                long rise = steps[step].Amount - steps[step - 1].Amount;
                var change = new Usage(0, steps[step++].From, 0, 0, Math.Abs(rise));
                if (rise > 0)
                {
                    holders.Enqueue(change, change.Offset);
                }
                else
                {
                    // Every unit of the capacity before the drop has a holder.
                    _ = TryTake(change);
                }
            }
            else if (queue[place++] is { Duration: > 0 } task)
            {
                if (!TryTake(task))
                {
                    return false;
                }

                holders.Enqueue(task, start + task.Duration);
            }
        }

        return true;

        bool TryTake(in Usage taker)
        {
            long wanted = taker.Amount;
            while (wanted > 0 && holders.TryDequeue(out Usage holder, out long end))
            {
                bool areTasks = holder.Vertex != 0 && taker.Vertex != 0;
                bool needsArc = areTasks ? !resource.IsUnary : holder.Vertex + taker.Vertex != 0;
                if (needsArc && end != Ticks.NoMin)
                {
                    Row arc = holder.Before(taker);
                    handovers.Add(taker.Vertex == 0 ? new(arc.Reversed(), holder.Row) : new(arc, taker.Row));
                }

                if (holder.Amount > wanted)
                {
                    holders.Enqueue(holder with { Amount = holder.Amount - wanted }, end);
                }

                wanted -= holder.Amount;
            }

            return wanted <= 0;
        }
    }
}
