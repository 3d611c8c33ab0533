namespace DbmKernel.Search;

/// <summary>Tasks of which no two may overlap, in the engine's variables.</summary>
/// <param name="Tasks">The tasks.</param>
/// <param name="Blame">Notes that an explanation rests on some of them, by index, being kept apart.</param>
internal sealed record Machine(Interval[] Tasks, Action<List<int>> Blame)
{
    /// <summary>By the indexes of two tasks: the least time between them, whatever else comes between.</summary>
    public Func<int, int, long> GapOf { get; init; } = static (_, _) => 0;

    public long LongestGap { get; init; }

    public Edge Before(int first, int second) => Tasks[first].Before(Tasks[second], GapOf(first, second));

    public void Separate(OrderLiterals orders, int one, int other, double? urgency = null) =>
        orders.Separate(Tasks[one], Tasks[other], GapOf(one, other), GapOf(other, one), urgency);
}
