namespace DbmKernel;

/// <summary>How the planner works, and for how long. The limits apply only to a search among choices.</summary>
public readonly record struct PlanOptions
{
    private readonly int _extraThreads;

    /// <summary>When to stop and return the best plan so far, or null to search to the end.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// Stops as the time limit does, but after so many steps on each thread, and so at the same point on every machine.
    /// A second is some hundreds of millions.
    /// </summary>
    public long? WorkLimit { get; init; }

    /// <summary>
    /// How many threads work; by default 1, the caller's. With more, the plan found may differ by run.
    /// </summary>
    public int Threads
    {
        get => _extraThreads + 1;
        init => _extraThreads = new SolveOptions { Threads = value }.Threads - 1;
    }

    /// <summary>
    /// Breaks ties. On one thread, the same seed gives the same plan unless time or cancellation stops the search.
    /// </summary>
    public long Seed { get; init; }

    /// <summary>
    /// For a model of bounds and differences with no costs: <see cref="PlanMethod.Network"/>, which is the default,
    /// <see cref="PlanMethod.Closure"/> or <see cref="PlanMethod.Elimination"/>. Other models have no such choice.
    /// </summary>
    public PlanMethod Method { get; init; }

    /// <summary>Leaves the objective out, and takes the first plan found.</summary>
    public bool AcceptsAnyPlan { get; init; }

    /// <summary>
    /// Keeps the objective at the value found, so that each of the result's windows is an event's float.
    /// </summary>
    public bool HoldsObjective { get; init; }

    /// <summary>Has a replan minimise the model's own objective, in place of the change.</summary>
    public bool ReplansForObjective { get; init; }

    /// <summary>Hears each change in the best objective and in the proved bound, on the caller's thread.</summary>
    public IProgress<(Int128 Best, Int128? Bound)>? Gap { get; init; }

    /// <summary>Hears what share of a matrix pass or of the simplex is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>
    /// Stops the work as the time limit does: the call returns the best plan so far, and does not throw.
    /// </summary>
    public CancellationToken CancellationToken { get; init; }

    internal SolveOptions ForKernels =>
        new()
        {
            Threads = Threads,
            Progress = Progress,
            CancellationToken = CancellationToken,
        };

    /// <summary>The same, less the time that has passed since a timestamp.</summary>
    internal PlanOptions Since(long started) =>
        this with
        {
            TimeLimit = TimeLimit - System.Diagnostics.Stopwatch.GetElapsedTime(started) is TimeSpan left
                ? new TimeSpan(Math.Max(0, left.Ticks))
                : null,
        };
}
