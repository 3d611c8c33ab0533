namespace DbmKernel;

/// <summary>What the <see cref="Sequencer"/> looks for, and for how long.</summary>
public readonly record struct SequencerOptions
{
    /// <summary>The variable to make as small as possible, or null to accept any order that works.</summary>
    public Variable? Minimize { get; init; }

    /// <summary>When to stop and return the best order so far, or null to search to the end.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Breaks ties. A search that is not stopped gives the same result for the same seed.</summary>
    public long Seed { get; init; }

    /// <summary>Hears each better value of <see cref="Minimize"/>, on the caller's thread.</summary>
    public IProgress<long>? Progress { get; init; }

    /// <summary>
    /// Stops the search as the time limit does: the call returns the best order so far, and does not throw.
    /// </summary>
    public CancellationToken CancellationToken { get; init; }
}
