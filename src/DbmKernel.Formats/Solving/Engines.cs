using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Solving;

/// <summary>
/// Runs the engines on one problem. A call that gives null leaves the reason in <see cref="Verdict"/>.
/// </summary>
internal sealed class Engines(Problem problem, ISolveWatcher watcher, Variable? objective, SequencerOptions limits)
{
    public Problem Problem => problem;

    public Variable? Objective => objective;

    /// <summary>
    /// Why the last call gave nothing or, after a success, whether the search for an order was stopped.
    /// </summary>
    public Answer Verdict { get; private set; } = new();

    /// <summary>What the last search for an order proved: none has a smaller objective or total.</summary>
    public Int128? Bound { get; private set; }

    /// <summary>The file's system or, if it has alternatives, the system under the order found.</summary>
    /// <param name="costs">What the order should make cheap, in place of the objective.</param>
    public ConstraintSystem? Order(Tariff? costs = null)
    {
        if (problem.System is not DisjunctiveSystem disjunctive)
        {
            return (ConstraintSystem)problem.Chosen;
        }

        using IStageProgress progress = watcher.Begin(Stage.Searching);
        SequencerOptions options = limits with
        {
            Minimize = costs is null ? objective : null,
            Costs = costs?.Model,
            Gap = progress.IsWatched ? new GapReporter(progress, problem.Notation, costs) : null,
            CancellationToken = watcher.Interruption,
        };
        SequencerOutcome outcome = Sequencer.Solve(disjunctive, options);
        Bound = outcome.Bound;
        Verdict = outcome.Status switch
        {
            SequencerStatus.Unbounded when costs is null => throw Unbounded(),
            SequencerStatus.Infeasible => new Answer { Conflict = outcome.Conflict },
            SequencerStatus.Unknown => new Answer { WasStopped = true },
            SequencerStatus.Feasible => new Answer { WasStopped = objective is not null || costs is not null },
            _ => new Answer(),
        };

        return outcome.IsFeasible ? outcome.Value.ToSystem() : null;
    }

    public OptimizerOutcome? Optimize(ConstraintSystem system, CostModel costs)
    {
        using IStageProgress progress = watcher.Begin(Stage.Optimizing);
        OptimizerOutcome outcome = Optimizer.Solve(system, costs, null, new SolveOptions { Progress = progress });
        if (outcome.Status == OptimizerStatus.Unbounded)
        {
            string names = Quoting.Shortened(
                string.Join(", ", outcome.Runaways.Select(variable => $"'{variable}'")),
                200
            );
            throw new UsageException($"there is no best solution: {names} can run away without end, so add a bound");
        }

        if (outcome.Status == OptimizerStatus.Infeasible)
        {
            Verdict = new Answer { Conflict = outcome.Conflict, NeedsFinerStep = FitsFinerStep() };
            return null;
        }

        return outcome;
    }

    /// <summary>What only encodes the text, is a Bool or is up to the world does not give.</summary>
    public Repair? Repair(ConstraintSystem system)
    {
        Document document = problem.Document;
        long? PriceOf(ConstraintId id) =>
            document.Definitions.Contains(id.Row)
            || document.Table.Uncertain.Contains(id.Row)
            || document.RoleOf(document.View.Rows[id.Row].To) == VariableRole.Boolean
                ? null
                : 1;
        using IStageProgress progress = watcher.Begin(Stage.Optimizing);
        return Take(Optimizer.Repair(system, PriceOf, new SolveOptions { Progress = progress }));
    }

    /// <summary>Gives null if no order was found.</summary>
    public Outcome<Dispatcher>? Compile()
    {
        ConstraintSystem? ordered = Order();
        using IStageProgress progress = watcher.Begin(Stage.Compiling);
        var options = new SolveOptions { Progress = progress };
        if (problem.System is UncertainSystem uncertain)
        {
            return Dispatcher.Compile(uncertain, options);
        }

        return ordered is null ? null : Dispatcher.Compile(ordered, options);
    }

    public Network? Solve(ConstraintSystem system)
    {
        using IStageProgress progress = watcher.Begin(Stage.Solving);
        return Take(Network.Solve(system));
    }

    /// <summary>Closes into the storage of an earlier file's matrix, if one is given.</summary>
    public DistanceMatrix? Close(ConstraintSystem system, DistanceMatrix? spare = null) =>
        OnMatrix(Stage.Closing, options =>
            spare is null ? DistanceMatrix.Close(system, options) : DistanceMatrix.CloseInto(system, spare, options)
        );

    public Elimination? Eliminate(ConstraintSystem system) =>
        OnMatrix(Stage.Eliminating, options => Elimination.Run(system, null, options));

    public Octagon? Close(OctagonSystem system) => OnMatrix(Stage.Closing, options => Octagon.Close(system, options));

    /// <summary>Refuses a system that is too large for a matrix, before anything is allocated.</summary>
    public void RequireMatrixFits()
    {
        bool hasSums = problem.System is OctagonSystem;
        int count = problem.View.VariableCount;
        int limit = Limits.MaxMatrixVariables / (hasSums ? 2 : 1);
        if (count > limit)
        {
            string advice = hasSums
                ? "sums need one, and only files without them can use --method network"
                : "'dbm solve --method network' has no such limit";
            throw new UsageException($"{count} variables are too many for a matrix, whose limit is {limit}; {advice}");
        }
    }

    public UsageException Unbounded() => new($"'{objective}' cannot be minimized: nothing bounds it from below");

    private T? OnMatrix<T>(Stage stage, Func<SolveOptions, Outcome<T>> run)
        where T : class
    {
        RequireMatrixFits();
        using IStageProgress progress = watcher.Begin(stage);
        return Take(run(new SolveOptions { Progress = progress, Threads = limits.Threads }));
    }

    private T? Take<T>(Outcome<T> outcome)
        where T : class
    {
        if (outcome.IsFeasible)
        {
            return outcome.Value;
        }

        Verdict = new Answer
        {
            Conflict = outcome.Conflict,
            NeedsFinerStep = outcome.Conflict.IsDueToIntegrality || FitsFinerStep(),
        };
        return null;
    }

    /// <summary>A strict relation holds by a whole step, which may be all that stands in the way.</summary>
    private bool FitsFinerStep()
    {
        if (!problem.Document.HasStrictRelation)
        {
            return false;
        }

        try
        {
            return problem.Reading.Build(isFinest: true).ToSystem() switch
            {
                OctagonSystem sums => Octagon.Close(sums).IsFeasible,
                ConstraintSystem plain => Network.Solve(plain).IsFeasible,
                _ => false,
            };
        }
        catch (Exception error) when (error is OverflowException or ProblemFormatException)
        {
            // On so fine a step the numbers are out of range, and there is no hint to give.
            return false;
        }
    }
}
