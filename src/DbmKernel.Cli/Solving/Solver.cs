using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using DbmKernel.Cli.Commands;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Cli.Solving;

/// <summary>Hands a file to the engine that its kind of system needs.</summary>
internal sealed class Solver(Request request)
{
    private readonly Problem _problem = request.Problem;
    private readonly TimeSpan? _timeLimit = CommonOptions.ReadSeconds(request.TimeLimit);
    private readonly Variable? _objective = request.Minimize is string name ? request.VariableNamed(name) : request.Problem.Objective;

    /// <summary>Why the last Try call gave nothing or, after a success, whether the search for an order was stopped.</summary>
    public Answer Verdict { get; private set; } = new();

    /// <summary>Windows and one solution. The method applies to plain systems; sums and either/or have one engine each.</summary>
    public Answer Solve(string method)
    {
        long started = Stopwatch.GetTimestamp();
        Answer answer = _problem.System is OctagonSystem ? SolveSums() : SolveDifferences(_problem.System is DisjunctiveSystem ? "sequencer" : method);
        if (_objective is Variable objective && answer.Values is not null)
        {
            answer = answer with { Objective = (objective, answer.Windows[objective.Index].Min ?? throw Unbounded(objective)) };
        }

        return answer with { WasStopped = Verdict.WasStopped, SolveTime = Stopwatch.GetElapsedTime(started) };
    }

    /// <summary>The file's system or, if it has alternatives, the system under the order found.</summary>
    public bool TryOrder([NotNullWhen(true)] out ConstraintSystem? system)
    {
        system = _problem.System as ConstraintSystem;
        if (_problem.System is not DisjunctiveSystem disjunctive)
        {
            return system is not null;
        }

        using IDisposable? interruptible = request.Terminal.CatchInterrupt();
        using var progress = new ProgressLine(request, "searching for an order");
        SequencerOutcome outcome = Sequencer.Solve(disjunctive, new SequencerOptions
        {
            Minimize = _objective,
            TimeLimit = _timeLimit,
            Progress = progress,
            CancellationToken = request.Terminal.Interruption,
        });
        Verdict = outcome.Status == SequencerStatus.Infeasible
            ? new Answer { Conflict = outcome.Conflict }
            : new Answer { WasStopped = outcome.Status == SequencerStatus.Unknown || (outcome.Status == SequencerStatus.Feasible && _objective is not null) };
        if (outcome.Status == SequencerStatus.Unbounded)
        {
            throw Unbounded(_objective!.Value);
        }

        system = outcome.IsFeasible ? outcome.Value.ToSystem() : null;
        return system is not null;
    }

    public bool TryNetwork(ConstraintSystem system, [NotNullWhen(true)] out Network? network) => Take(Network.Solve(system), out network);

    public bool TryClose(ConstraintSystem system, [NotNullWhen(true)] out DistanceMatrix? matrix) =>
        TryMatrix("closing", options => DistanceMatrix.Close(system, options), out matrix);

    public bool TryEliminate(ConstraintSystem system, [NotNullWhen(true)] out Elimination? elimination) =>
        TryMatrix("eliminating", options => Elimination.Run(system, null, options), out elimination);

    public bool TryCloseSums([NotNullWhen(true)] out Octagon? octagon) =>
        TryMatrix("closing", options => Octagon.Close((OctagonSystem)_problem.System, options), out octagon);

    private static UsageException Unbounded(Variable objective) => new($"'{objective}' cannot be minimized: nothing bounds it from below");

    private static bool IsFeasible(SystemBase? system) =>
        system is OctagonSystem sums ? Octagon.Close(sums).IsFeasible : system is ConstraintSystem plain && Network.Solve(plain).IsFeasible;

    private Answer SolveDifferences(string method)
    {
        if (!TryOrder(out ConstraintSystem? system))
        {
            return Verdict;
        }

        SystemView view = system.Table.View;
        return method switch
        {
            "closure" => TryClose(system, out DistanceMatrix? matrix) ? Answer.Of(new Engine(method, matrix.Kernel), view, matrix.WindowOf, matrix.Earliest().Values) : Verdict,
            "elimination" => TryEliminate(system, out Elimination? passed) ? Answer.Of(new Engine(method, passed.Kernel), view, passed.WindowOf, passed.Earliest().Values) : Verdict,
            _ => SolveNetwork(system, method),
        };
    }

    private Answer SolveNetwork(ConstraintSystem system, string method)
    {
        using var progress = new ProgressLine(request, "solving");
        return TryNetwork(system, out Network? network) ? Answer.Of(method, network, system.Table.View) : Verdict;
    }

    private Answer SolveSums()
    {
        if (!TryCloseSums(out Octagon? octagon))
        {
            return Verdict;
        }

        Answer answer = Answer.Of(new Engine("octagon", octagon.Kernel), _problem.View, octagon.WindowOf, []);
        if (_objective is Variable objective && octagon.WindowOf(objective).Min is long least)
        {
            // Earliest values need not hold together, so the objective is given its own first.
            octagon.TryAdd(objective <= Ticks.Within(least, Limits.MaxConstant), out _);
        }

        return answer with { Values = [.. octagon.Choose(Choice.Earliest).Values] };
    }

    private bool TryMatrix<T>(string activity, Func<SolveOptions, Outcome<T>> run, [NotNullWhen(true)] out T? solved)
        where T : class
    {
        request.RequireMatrixFits();
        using var progress = new ProgressLine(request, activity);
        return Take(run(new SolveOptions { Progress = progress }), out solved);
    }

    private bool Take<T>(Outcome<T> outcome, [NotNullWhen(true)] out T? solved)
        where T : class
    {
        solved = outcome.IsFeasible ? outcome.Value : null;
        Verdict = outcome.IsFeasible ? Verdict : new Answer { Conflict = outcome.Conflict, NeedsFinerStep = outcome.Conflict.IsDueToIntegrality || FitsFinerStep() };
        return solved is not null;
    }

    /// <summary>A strict relation holds by a whole step, which may be all that stands in the way.</summary>
    private bool FitsFinerStep()
    {
        try
        {
            return _problem.HasStrictRelation && IsFeasible(_problem.OnFinestStep()?.System);
        }
        catch (OverflowException)
        {
            return false;
        }
    }
}
