namespace DbmKernel.Formats;

/// <summary>A task in a schedule, or a summary of tasks.</summary>
/// <param name="Variable">The variable for its start, which has its name.</param>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends.</param>
/// <param name="Mode">How it runs. Null for a summary, which spans the tasks under it.</param>
public readonly record struct TaskTimes(Variable Variable, long Start, long End, Mode? Mode)
{
    /// <summary>The variable of the summary that it is directly under, if any.</summary>
    public Variable? Parent { get; init; }
}
