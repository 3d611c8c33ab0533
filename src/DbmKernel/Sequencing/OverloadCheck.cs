using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing;

/// <summary>
/// Finds tasks on one machine whose durations add up to more than the time from their earliest start to their latest
/// end. The clauses on pairs imply this too, but only by trying exponentially many orders.
/// </summary>
internal sealed class OverloadCheck(BooleanForm form, DifferencePropagator differences, Explainer explainer)
{
    private readonly (Machine Machine, Slot[] Slots)[] _machines =
    [
        .. form.Machines.Select(machine => (machine, SlotsOf(machine))),
    ];

    /// <summary>Gives false, and leaves the reason with the explainer, if a machine is overloaded.</summary>
    public bool Passes()
    {
        foreach ((Machine machine, Slot[] slots) in _machines)
        {
            if (Refresh(slots) && IsOverloaded(machine, slots))
            {
                slots[0].EarliestStart = Ticks.NoMax;
                return false;
            }
        }

        return true;
    }

    private static Slot[] SlotsOf(Machine machine) =>
        [.. machine.Tasks.Select((task, index) => new Slot(index, task.Vertex, task.Duration))];

    private bool IsOverloaded(Machine machine, Slot[] slots)
    {
        foreach (Slot first in slots)
        {
            long start = first.EarliestStart;
            if (start == Ticks.NoMin)
            {
                continue;
            }

            long end = start;
            for (int last = 0; last < slots.Length; last++)
            {
                ref readonly Slot slot = ref slots[last];
                if (slot.LatestEnd == Ticks.NoMax)
                {
                    break;
                }

                end += slot.EarliestStart >= start ? slot.Duration : 0;
                if (end > slot.LatestEnd && slot.EarliestStart >= start)
                {
                    Explain(machine, slots.AsSpan(0, last + 1), start, end);
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Reads the bounds, keeps the slots in order of latest end, and tells whether any has changed since they last
    /// passed.
    /// </summary>
    private bool Refresh(Slot[] slots)
    {
        bool changed = false;
        for (int index = 0; index < slots.Length; index++)
        {
            Slot slot = slots[index];
            long latest = differences.Upper.Distances[slot.Vertex];
            long start = -differences.Lower.Distances[slot.Vertex];
            long end = latest == Ticks.NoMax ? latest : latest + slot.Duration;
            changed |= start != slot.EarliestStart || end != slot.LatestEnd;
            int place = index;
            while (place > 0 && slots[place - 1].LatestEnd > end)
            {
                slots[place] = slots[place - 1];
                place--;
            }

            slots[place] = slot with { EarliestStart = start, LatestEnd = end };
        }

        return changed;
    }

    private void Explain(Machine machine, ReadOnlySpan<Slot> slots, long start, long end)
    {
        explainer.StartConflict();
        foreach (Slot slot in slots)
        {
            if (slot.EarliestStart < start)
            {
                continue;
            }

            long startSlack = Math.Min(slot.EarliestStart - start, Limits.MaxConstant);
            long endSlack = (long)Int128.Min((Int128)end - 1 - slot.LatestEnd, Limits.MaxConstant);
            explainer.AddBound(differences.Lower, slot.Vertex, -slot.EarliestStart, startSlack);
            explainer.AddBound(differences.Upper, slot.Vertex, slot.LatestEnd - slot.Duration, endSlack);
            foreach (Slot other in slots)
            {
                if (other.EarliestStart >= start && other.Index < slot.Index)
                {
                    explainer.NoteRow(machine.RowOfPair(other.Index, slot.Index));
                }
            }
        }
    }

    /// <summary>
    /// An earliest start of <see cref="Ticks.NoMax"/>, which no bound gives, marks a machine that has yet to pass.
    /// </summary>
    private record struct Slot(
        int Index,
        int Vertex,
        long Duration,
        long EarliestStart = Ticks.NoMax,
        long LatestEnd = 0
    );
}
