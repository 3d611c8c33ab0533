namespace DbmKernel;

/// <summary>How a search ended.</summary>
public enum SequencerStatus
{
    /// <summary>It was stopped before it found an order or proved that there is none.</summary>
    Unknown,

    /// <summary>No choice of alternatives works.</summary>
    Infeasible,

    /// <summary>
    /// An order works. If there is an objective, the search was stopped before it proved this order the best.
    /// </summary>
    Feasible,

    /// <summary>An order works, and none has a smaller objective.</summary>
    Optimal,

    /// <summary>An order works in which the objective can be as small as one likes.</summary>
    Unbounded,
}
