namespace DbmKernel;

/// <summary>What the <see cref="Sequencer"/> looks for, and for how long.</summary>
public readonly record struct SequencerOptions
{
    private readonly int _extraThreads;

    /// <summary>The variable to make as small as possible, or null to accept any order that works.</summary>
    public Variable? Minimize { get; init; }

    /// <summary>What to make as cheap as possible, in place of <see cref="Minimize"/>.</summary>
    public CostModel? Costs { get; init; }

    /// <summary>When to stop and return the best order so far, or null to search to the end.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// Stops as the time limit does, but after so many steps on each thread, and so at the same point on every machine.
    /// A second is some hundreds of millions.
    /// </summary>
    public long? WorkLimit { get; init; }

    /// <summary>
    /// How many threads search; by default 1, the caller's. With more, the order found may differ by run.
    /// </summary>
    public int Threads
    {
        get => _extraThreads + 1;
        init => _extraThreads = new SolveOptions { Threads = value }.Threads - 1;
    }

    /// <summary>
    /// Breaks ties. On one thread, the same seed gives the same result unless time or cancellation stops the search.
    /// </summary>
    public long Seed { get; init; }

    /// <summary>Hears ever better values of <see cref="Minimize"/>, on the caller's thread.</summary>
    public IProgress<long>? Progress { get; init; }

    /// <summary>
    /// Hears each change in the best objective or total, and in the proved bound, on the caller's thread.
    /// </summary>
    public IProgress<(Int128 Best, Int128? Bound)>? Gap { get; init; }

    /// <summary>
    /// Stops the search as the time limit does: the call returns the best order so far, and does not throw.
    /// </summary>
    public CancellationToken CancellationToken { get; init; }
}
