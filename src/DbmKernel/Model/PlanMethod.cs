namespace DbmKernel;

/// <summary>A method by which the planner solves a model.</summary>
public enum PlanMethod
{
    /// <summary>Shortest paths, as in a <see cref="DbmKernel.Network"/>: for bounds and differences.</summary>
    Network,

    /// <summary>Floyd-Warshall, as in a <see cref="DistanceMatrix"/>. It runs only if asked for.</summary>
    Closure,

    /// <summary>Fourier-Motzkin elimination. It runs only if asked for.</summary>
    Elimination,

    /// <summary>The tight closure of an <see cref="DbmKernel.Octagon"/>: for sums.</summary>
    Octagon,

    /// <summary>The network simplex: for costs.</summary>
    Simplex,

    /// <summary>Placing tasks one by one in the order of a list, and local search on that list.</summary>
    ListScheduling,

    /// <summary>Tabu search on the critical path: for machines, and a choice among them.</summary>
    TabuSearch,

    /// <summary>A genetic search on lists, with forward-backward improvement: for capacities.</summary>
    GeneticSearch,

    /// <summary>Annealing on stretches of one queue: for costs on a machine or a runway.</summary>
    SequenceSearch,

    /// <summary>Solving again a part of the best plan.</summary>
    NeighbourhoodSearch,

    /// <summary>Lazy clause generation: the complete search, which proves an optimum or a conflict.</summary>
    ClauseLearning,

    /// <summary>Branch and bound on the simplex: for costs on machines and alternatives.</summary>
    BranchAndBound,

    /// <summary>Dynamic programming over the subsets of one short queue.</summary>
    DynamicProgramming,

    /// <summary>A bound from solving stretches of one queue alone.</summary>
    Decomposition,
}
