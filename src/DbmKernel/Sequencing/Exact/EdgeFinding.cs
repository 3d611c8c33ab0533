using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Edge finding (Carlier and Pinson 1989): a task that does not fit into the span of some others, together with them,
/// goes after them all. In the mirror image, it goes before them.
/// </summary>
internal sealed class EdgeFinding(
    BooleanForm form,
    Assignment assignment,
    DifferencePropagator differences,
    Explainer explainer,
    Budget budget
)
{
    private readonly List<int> _literals = [];
    private (int Upper, int Lower) _changesSeen;

    /// <summary>
    /// Sets the literals that follow from the bounds before any decision, and tells whether there were any.
    /// </summary>
    public bool OrdersAny()
    {
        (int, int) changes = (differences.Upper.Count, differences.Lower.Count);
        if (changes == _changesSeen || !form.Shop.IsInRange)
        {
            return false;
        }

        _changesSeen = changes;
        int before = assignment.Count;
        foreach (Resource machine in form.Shop.Resources)
        {
            Order(machine, isMirrored: false);
            Order(machine, isMirrored: true);
        }

        return assignment.Count > before;
    }

    private Slot SlotOf(MachineTask task, int index, bool isMirrored)
    {
        long earliest = -differences.Lower.Distances[task.Vertex];
        long latest = differences.Upper.Distances[task.Vertex];
        long start = earliest == Ticks.NoMin ? earliest : earliest + task.Offset;
        long end = latest == Ticks.NoMax ? latest : latest + task.Offset + task.Duration;
        return isMirrored ? new Slot(index, -end, -start, task.Duration) : new Slot(index, start, end, task.Duration);
    }

    private void Order(Resource machine, bool isMirrored)
    {
        Slot[] slots =
        [
            .. machine.Tasks.Select((task, index) => SlotOf(task, index, isMirrored)).OrderBy(slot => slot.End),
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
            foreach (Slot slot in slots)
            {
                if (slot.Start < start)
                {
                    continue;
                }

                if (slot.Duration > leastSpare)
                {
                    int count = spare.FindLastIndex(room => room < slot.Duration) + 1;
                    PutLast(machine, slot, inside[..count], isMirrored);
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
    }

    private void PutLast(Resource machine, Slot last, List<Slot> others, bool isMirrored)
    {
        budget.Spend(10L * others.Count);
        _literals.Clear();
        foreach (Slot other in others)
        {
            (int first, int second) = isMirrored ? (other.Index, last.Index) : (last.Index, other.Index);
            if (form.LiteralOf(machine, first, second) is int impossible && assignment.IsOpen(impossible))
            {
                _literals.Add(impossible ^ 1);
            }
        }

        if (_literals.Count > 0)
        {
            NoteReasons(machine, [last.Index, .. others.Select(other => other.Index)]);
            _literals.ForEach(SetIfOpen);
        }
    }

    private void SetIfOpen(int literal)
    {
        if (assignment.IsOpen(literal))
        {
            assignment.Set(literal, Reason.None);
        }
    }

    /// <summary>What holds before any decision needs no reason, except for the sake of a conflict's rows.</summary>
    private void NoteReasons(Resource machine, List<int> tasks)
    {
        explainer.NoteTasks(machine, tasks);
        foreach (int vertex in tasks.Select(task => machine.Tasks[task].Vertex))
        {
            foreach (BoundTrail trail in (ReadOnlySpan<BoundTrail>)[differences.Lower, differences.Upper])
            {
                if (trail.Distances[vertex] != Ticks.NoMax)
                {
                    explainer.AddBound(trail, vertex, trail.Distances[vertex], slack: 0);
                }
            }
        }
    }

    /// <summary>A task's earliest start and latest end.</summary>
    private readonly record struct Slot(int Index, long Start, long End, long Duration);
}
