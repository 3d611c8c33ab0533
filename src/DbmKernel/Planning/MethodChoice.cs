using DbmKernel.Graph;
using DbmKernel.Ordering;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

/// <summary>What one run of the engines gave.</summary>
/// <param name="Table">The constraints that it had.</param>
/// <param name="Status">How it ended.</param>
/// <param name="Methods">What ran.</param>
internal sealed record Run(ConstraintTable Table, PlanStatus Status, PlanMethod[] Methods)
{
    /// <summary>Boxed, since no method that touches a class with a 128-bit field can be precompiled.</summary>
    private readonly object? _bound;

    /// <summary>By vertex, if there is a plan.</summary>
    public long[]? Values { get; init; }

    /// <summary>The choices made, if the table has any.</summary>
    public Order? Order { get; init; }

    public Conflict? Conflict { get; init; }

    public Int128? Bound
    {
        get => (Int128?)_bound;
        init => _bound = value;
    }

    public IReadOnlyList<Variable> Runaways { get; init; } = [];

    /// <summary>By variable, if the method gave them.</summary>
    public Window[]? Windows { get; init; }

    public Octagon? Octagon { get; init; }

    /// <summary>The graph methods are scalar, on 64 bits.</summary>
    public KernelInfo Kernel { get; init; } = new(0, 64);

    /// <summary>The plain constraints that the choices leave.</summary>
    public ConstraintTable Ordered() => Order?.Apply(Table, namesResources: true) ?? new ConstraintTable(Table.View);
}

/// <summary>Gives a table to the engine that its constraints and its goal need.</summary>
internal static class MethodChoice
{
    /// <summary>A closure's matrix serves again for the next, unless the collector has taken it.</summary>
    [ThreadStatic]
    private static WeakReference<DistanceMatrix>? _spareMatrix;

    public static Run Solve(
        ConstraintTable table,
        Goal goal,
        PlanOptions options,
        bool hasSums = false,
        Draft? draft = null
    )
    {
        if (table.HasChoices)
        {
            Run found = Search(table, goal, options, draft);
            return options.HoldsObjective && found.Values is not null ? Held(found, goal) : found;
        }

        try
        {
            Run run =
                hasSums ? CloseSums(table, goal, options)
                : goal.Costs is null ? SolveDifferences(table, goal, options)
                : SolveCosts(table, goal.Costs, options);
            return options.HoldsObjective && run.Values is not null && !hasSums ? Held(run, goal) : run;
        }
        catch (OperationCanceledException) when (options.CancellationToken.IsCancellationRequested)
        {
            return new Run(table, PlanStatus.Unknown, []);
        }
    }

    /// <exception cref="NotSupportedException">There are too many variables.</exception>
    public static void RequireMatrixFits(ConstraintTable table, bool hasSums)
    {
        int limit = Limits.MaxMatrixVariables / (hasSums ? 2 : 1);
        string advice = hasSums ? "sums need one" : "a plain solve (--method network in the tool) has no such limit";
        Combinations.Require(
            table.View.VariableCount > limit
                ? FormattableString.Invariant(
                    $"{table.View.VariableCount} variables are too many for a matrix, whose limit is {limit}; {advice}"
                )
                : null
        );
    }

    private static Run Search(ConstraintTable table, Goal goal, PlanOptions options, Draft? draft)
    {
        OrderOutcome outcome = OrderSearch.Solve(table, goal, options, draft);
        var run = new Run(table, outcome.Status, outcome.Methods)
        {
            Conflict = outcome.Conflict,
            Bound = outcome.Bound,
            Order = outcome.Best?.Order,
        };
        return outcome.Status switch
        {
            PlanStatus.Unbounded when goal.Objective is int objective => run with
            {
                Runaways = [table.View[objective]],
            },
            PlanStatus.Unbounded => run with { Runaways = SolveCosts(run.Ordered(), goal.Costs!, default).Runaways },
            _ => run with { Values = outcome.Best?.Values },
        };
    }

    private static Run SolveCosts(ConstraintTable table, CostModel costs, PlanOptions options)
    {
        OptimizerOutcome outcome = Optimizer.Solve(new ConstraintSystem(table), costs, null, options.ForKernels);
        var run = new Run(table, PlanStatus.Optimal, [PlanMethod.Simplex]);
        return outcome.Status switch
        {
            OptimizerStatus.Optimal => run with { Values = [0, .. outcome.Solution.Values], Bound = outcome.Total },
            OptimizerStatus.Infeasible => run with { Status = PlanStatus.Infeasible, Conflict = outcome.Conflict },
            _ => run with { Status = PlanStatus.Unbounded, Runaways = outcome.Runaways },
        };
    }

    private static Run SolveDifferences(ConstraintTable table, Goal goal, PlanOptions options)
    {
        var system = new ConstraintSystem(table);
        var run = new Run(table, PlanStatus.Feasible, [options.Method]);
        if (options.Method != PlanMethod.Network)
        {
            RequireMatrixFits(table, hasSums: false);
        }

        run = options.Method switch
        {
            PlanMethod.Network => Take(run, Network.Solve(system, options.ForKernels), network =>
                run with
                {
                    Values = [0, .. network.Values],
                }
            ),
            PlanMethod.Closure => Take(run, Close(system, options.ForKernels), matrix =>
                With(run, matrix.Earliest(), matrix.WindowOf, matrix.Kernel)
            ),
            _ => Take(run, Elimination.Run(system, null, options.ForKernels), passed =>
                With(run, passed.Earliest(), passed.WindowOf, passed.Kernel)
            ),
        };
        return run.Values is null || goal.Objective is null
            ? run
            : Minimized(
                run with
                {
                    Windows = run.Windows ?? AllWindows.Of(table.View.Rows, run.Values.AsSpan(1)),
                },
                goal
            );
    }

    private static Run CloseSums(ConstraintTable table, Goal goal, PlanOptions options)
    {
        RequireMatrixFits(table, hasSums: true);
        var start = new Run(table, PlanStatus.Feasible, [PlanMethod.Octagon]);
        return Take(start, Octagon.Close(new OctagonSystem(table), options.ForKernels), octagon =>
        {
            Run run = Minimized(With(start, null, octagon.WindowOf, octagon.Kernel), goal);
            if (run.Bound is Int128 least)
            {
                // Earliest values need not hold together, so the objective is given its own first.
                octagon.TryAdd(table.View[goal.Objective!.Value] <= Ticks.Within(least, Limits.MaxConstant), out _);
            }

            return run.Status == PlanStatus.Unbounded
                ? run
                : run with
                {
                    Values = [0, .. octagon.Choose(Choice.Earliest).Values],
                    Windows = options.HoldsObjective ? WindowsOf(table, octagon.WindowOf) : run.Windows,
                    Octagon = run.Bound is null ? octagon : null,
                };
        });
    }

    private static Outcome<DistanceMatrix> Close(ConstraintSystem system, SolveOptions options)
    {
        Outcome<DistanceMatrix> closed =
            _spareMatrix?.TryGetTarget(out DistanceMatrix? spare) == true
                ? DistanceMatrix.CloseInto(system, spare, options)
                : DistanceMatrix.Close(system, options);
        _spareMatrix = closed.IsFeasible ? new(closed.Value) : _spareMatrix;
        return closed;
    }

    private static Run Take<T>(Run run, Outcome<T> outcome, Func<T, Run> read)
        where T : class =>
        outcome.IsFeasible
            ? read(outcome.Value)
            : run with
            {
                Status = PlanStatus.Infeasible,
                Conflict = outcome.Conflict,
            };

    private static Run With(Run run, Solution? solution, Func<Variable, Window> windowOf, KernelInfo kernel) =>
        run with
        {
            Values = solution is null ? null : [0, .. solution.Values],
            Windows = WindowsOf(run.Table, windowOf),
            Kernel = kernel,
        };

    private static Window[] WindowsOf(ConstraintTable table, Func<Variable, Window> windowOf) =>
        [.. table.View.Variables.Select(variable => variable.IsGap ? default : windowOf(variable))];

    private static Run Minimized(Run run, Goal goal) =>
        goal.Objective switch
        {
            null => run,
            int objective when run.Windows![objective - 1].Min is long least => run with
            {
                Status = PlanStatus.Optimal,
                Bound = least,
            },
            int objective => run with
            {
                Status = PlanStatus.Unbounded,
                Values = null,
                Runaways = [run.Table.View[objective]],
            },
        };

    /// <summary>Narrows the windows to those of the plans that make the same choices and are as good.</summary>
    private static Run Held(Run run, Goal goal)
    {
        ConstraintTable held = run.Ordered();
        if (goal.Objective is int objective)
        {
            held.Add(Row.Arc(0, objective, Ticks.Within(run.Values![objective], Limits.MaxConstant)));
        }
        else if (goal.Costs is not null)
        {
            CostModel costs = goal.Costs.Without(variable =>
                run.Table.NamesAbsent([Row.Arc(0, variable.Vertex, 0)], run.Order?.Modes)
            );
            held = Optimizer.Solve(new ConstraintSystem(held), costs).ToSystem().Table;
        }

        return run with
        {
            Windows = AllWindows.Of(held.View.Rows, run.Values.AsSpan(1)),
        };
    }
}
