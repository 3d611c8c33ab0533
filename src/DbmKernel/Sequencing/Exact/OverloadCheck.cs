using DbmKernel.Sequencing.Shops;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Finds tasks on one machine whose durations add up to more than the time from their earliest start to their latest
/// end. The clauses on pairs imply this too, but only by trying exponentially many orders.
/// </summary>
internal sealed class OverloadCheck(
    BooleanForm form,
    DifferencePropagator differences,
    Explainer explainer,
    Budget budget
)
{
    private readonly List<int> _overloading = [];
    private readonly (Resource Machine, Slot[] Slots)[] _machines =
    [
        .. form.Shop.Resources.Select(machine => (machine, SlotsOf(machine))),
    ];

    /// <summary>Gives false, and leaves the reason with the explainer, if a machine is overloaded.</summary>
    public bool Passes()
    {
        foreach ((Resource machine, Slot[] slots) in _machines)
        {
            if (Refresh(slots) && IsOverloaded(machine, slots))
            {
                slots[0].EarliestStart = Ticks.NoMax;
                return false;
            }
        }

        return true;
    }

    private static Slot[] SlotsOf(Resource machine) =>
        [.. machine.Tasks.Select((task, index) => new Slot(index, task.Vertex, task.Offset, task.Duration))];

    private bool IsOverloaded(Resource machine, Slot[] slots)
    {
        foreach (Slot first in slots)
        {
            long start = first.EarliestStart;
            if (start == Ticks.NoMin)
            {
                continue;
            }

            budget.Spend(slots.Length / 2);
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
            long earliest = -differences.Lower.Distances[slot.Vertex];
            long start = earliest == Ticks.NoMin ? earliest : earliest + slot.Offset;
            long end = latest == Ticks.NoMax ? latest : latest + slot.Offset + slot.Duration;
            changed |= start != slot.EarliestStart || end != slot.LatestEnd;
            int place = index;
            while (place > 0 && slots[place - 1].LatestEnd > end)
            {
                slots[place] = slots[place - 1];
                place--;
            }

            budget.Spend(2 + index - place);
            slots[place] = slot with { EarliestStart = start, LatestEnd = end };
        }

        return changed;
    }

    private void Explain(Resource machine, ReadOnlySpan<Slot> slots, long start, long end)
    {
        explainer.StartConflict();
        _overloading.Clear();
        foreach (Slot slot in slots)
        {
            if (slot.EarliestStart < start)
            {
                continue;
            }

            long startSlack = Math.Min(slot.EarliestStart - start, Limits.MaxConstant);
            long endSlack = (long)Int128.Min((Int128)end - 1 - slot.LatestEnd, Limits.MaxConstant);
            explainer.AddBound(differences.Lower, slot.Vertex, slot.Offset - slot.EarliestStart, startSlack);
            explainer.AddBound(differences.Upper, slot.Vertex, slot.LatestEnd - slot.Duration - slot.Offset, endSlack);
            _overloading.Add(slot.Index);
        }

        explainer.NoteTasks(machine, _overloading);
    }

    /// <summary>
    /// An earliest start of <see cref="Ticks.NoMax"/>, which no bound gives, marks a machine that has yet to pass.
    /// </summary>
    private record struct Slot(
        int Index,
        int Vertex,
        long Offset,
        long Duration,
        long EarliestStart = Ticks.NoMax,
        long LatestEnd = 0
    );
}
