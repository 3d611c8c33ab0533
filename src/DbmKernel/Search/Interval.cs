using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>A task's time on a resource, in the engine's variables.</summary>
/// <param name="Variable">It starts at this variable,</param>
/// <param name="Offset">plus this.</param>
/// <param name="Duration">How long it takes.</param>
/// <param name="Amount">How much of the resource it takes.</param>
/// <param name="Presence">True if it takes place.</param>
/// <param name="Row">The row that states it, or -1.</param>
internal readonly record struct Interval(
    int Variable,
    long Offset,
    long Duration,
    long Amount,
    Literal Presence,
    int Row
)
{
    /// <summary>
    /// Where its modes differ in length: the variable and the offset of its end, whichever mode it runs in.
    /// </summary>
    public (int Variable, long Offset)? End { get; init; }

    /// <summary><see cref="Ticks.NoMin"/> if there is none.</summary>
    public long EarliestStart(Trail trail) =>
        trail.Lower(Variable) is not Ticks.NoMin and long lower ? lower + Offset : Ticks.NoMin;

    /// <summary><see cref="Ticks.NoMax"/> if there is none.</summary>
    public long LatestEnd(Trail trail) =>
        trail.Upper(Variable) is not Ticks.NoMax and long upper ? upper + Offset + Duration : Ticks.NoMax;

    public long StartAt(long[] values) => values[Variable] + Offset;

    public Literal StartsFrom(long time) => Literal.AtLeast(Variable, time - Offset);

    public Literal StartsBy(long time) => Literal.AtMost(Variable, time - Offset);

    /// <summary>The edge that has it end at least a gap before another starts. It has no enabler yet.</summary>
    public Edge Before(in Interval other, long gap = 0)
    {
        (int variable, long offset) = End ?? (Variable, Offset + Duration);
        return new Edge(other.Variable, variable, other.Offset - offset - gap, Literal.True);
    }

    /// <summary>The sides whose changes can narrow some tasks' windows or make one present.</summary>
    public static IEnumerable<int> SidesOf(Interval[] tasks) =>
        tasks.SelectMany(task => (int[])[2 * task.Variable, (2 * task.Variable) + 1, task.Presence.Side]);

    /// <summary>The indexes of those that take place, by start and then by duration.</summary>
    public static int[] Queue(Interval[] tasks, Trail trail, long[] values)
    {
        int[] queue = [.. Enumerable.Range(0, tasks.Length).Where(index => trail.IsTrue(tasks[index].Presence))];
        Array.Sort(Array.ConvertAll(queue, index => (tasks[index].StartAt(values), tasks[index].Duration)), queue);
        return queue;
    }
}
