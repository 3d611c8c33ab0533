namespace DbmKernel;

/// <summary>What the <see cref="Optimizer"/> found.</summary>
public enum OptimizerStatus
{
    /// <summary>A cheapest solution.</summary>
    Optimal,

    /// <summary>The system has no solution.</summary>
    Infeasible,

    /// <summary>Solutions get cheaper without end.</summary>
    Unbounded,
}
