namespace DbmKernel;

/// <summary>What the planner found.</summary>
public enum PlanStatus
{
    /// <summary>It was stopped before it found a plan or proved that there is none.</summary>
    Unknown,

    /// <summary>No plan exists or, in a check, this one breaks a constraint.</summary>
    Infeasible,

    /// <summary>A plan works. If there is an objective, the plan is not proved to be the best.</summary>
    Feasible,

    /// <summary>A plan works, and none has a smaller objective.</summary>
    Optimal,

    /// <summary>Plans get better without end.</summary>
    Unbounded,
}
