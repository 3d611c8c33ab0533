using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Edge finding (Carlier and Pinson 1989): a task that does not fit into the span of some others, together with them,
/// goes after them all. In the mirror image, it goes before them. It is worth its time only at the root.
/// </summary>
internal sealed class EdgeFindingPropagator(Engine engine, Machine machine, Budget budget) : IPropagator
{
    private readonly Trail _trail = engine.Trail;
    private readonly List<Literal> _reasons = [];

    public IEnumerable<int> WakingSides => Interval.SidesOf(machine.Tasks);

    public bool Propagate() => _trail.Level > 0 || (TryOrder(isMirrored: false) && TryOrder(isMirrored: true));

    public void Explain(Literal literal, int data, int moment, List<Literal> reasons) =>
        throw new InvalidOperationException("It gives its reasons in full.");

    private bool TryOrder(bool isMirrored)
    {
        Slot[] slots =
        [
            .. machine
                .Tasks.Index()
                .Where(entry => _trail.IsTrue(entry.Item.Presence))
                .Select(entry => SlotOf(entry.Item, entry.Index, isMirrored))
                .OrderBy(slot => slot.End),
        ];
        List<Slot> inside = [];
        List<long> spare = [];
        foreach (long start in slots.Select(slot => slot.Start).Where(start => start != Ticks.NoMin).Distinct())
        {
            budget.Spend(4L * slots.Length);
            inside.Clear();
            spare.Clear();
            long busyUntil = start;
            long leastSpare = Ticks.NoMax;
            foreach (Slot slot in slots.Where(slot => slot.Start >= start))
            {
                if (
                    slot.Duration > leastSpare
                    && !TryPutLast(slot, inside[..(spare.FindLastIndex(room => room < slot.Duration) + 1)], isMirrored)
                )
                {
                    return false;
                }

                if (slot.End != Ticks.NoMax)
                {
                    busyUntil += slot.Duration;
                    inside.Add(slot);
                    spare.Add(slot.End - busyUntil);
                    leastSpare = Math.Min(leastSpare, spare[^1]);
                }
            }
        }

        return true;
    }

    private Slot SlotOf(in Interval task, int index, bool isMirrored) =>
        isMirrored
            ? new Slot(index, -task.LatestEnd(_trail), -task.EarliestStart(_trail), task.Duration)
            : new Slot(index, task.EarliestStart(_trail), task.LatestEnd(_trail), task.Duration);

    private bool TryPutLast(Slot last, List<Slot> others, bool isMirrored)
    {
        budget.Spend(10L * others.Count);
        _reasons.Clear();
        foreach (Slot other in others)
        {
            Edge wrongWay = isMirrored
                ? machine.Before(other.Index, last.Index)
                : machine.Before(last.Index, other.Index);
            if (engine.Orders.Find(wrongWay) is Literal impossible && !_trail.IsFalse(impossible))
            {
                if (_reasons.Count == 0)
                {
                    NoteReasons([last.Index, .. others.Select(slot => slot.Index)]);
                }

                if (!_trail.TrySet(!impossible, [.. _reasons]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private void NoteReasons(List<int> tasks)
    {
        machine.Blame(tasks);
        foreach (Interval task in tasks.Select(index => machine.Tasks[index]))
        {
            _reasons.Add(task.Presence);
            IEnumerable<Literal> bounds = Enumerable
                .Range(2 * task.Variable, 2)
                .Select(side => new Literal(side, _trail.Bounds[side]));
            _reasons.AddRange(bounds.Where(bound => bound.Bound != Ticks.NoMax));
        }
    }

    /// <summary>A task's earliest start and latest end.</summary>
    private readonly record struct Slot(int Index, long Start, long End, long Duration);
}
