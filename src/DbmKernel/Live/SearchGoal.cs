namespace DbmKernel.Live;

/// <summary>What ends a search early, besides its budget.</summary>
internal enum SearchGoal
{
    /// <summary>
    /// The origin cannot move, so its distance caps the budget. Any path to the target within the budget ends the
    /// search.
    /// </summary>
    Push,

    /// <summary>The target's distance caps the budget. The origin is only noted.</summary>
    Measure,
}
