using System.Diagnostics;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Answers;

/// <summary>Puts a request to the <see cref="Planner"/>, with its limits and a progress line.</summary>
internal sealed class Solver(Request request)
{
    private const int MostRunawaysNamed = 20;

    private readonly Problem _problem = request.Problem;
    private readonly PlanOptions _limits = request.ReadLimits();

    private bool HasChoices => _problem.System is DisjunctiveSystem;

    private bool HasObjective => _problem is not { Objective: null, Costs: null, Priorities: [] };

    /// <param name="method">The engine for plain differences.</param>
    public Answer Solve(PlanMethod method = PlanMethod.Network)
    {
        if (request.Holds && !HasObjective)
        {
            throw new UsageException("--hold needs an objective: add a 'minimize' line, or --minimize NAME");
        }

        PlanModel model = _problem.Model;
        long started = Stopwatch.GetTimestamp();
        Answer answer = Run(
            options => Planner.Solve(model, options),
            _limits with
            {
                Method = method,
                HoldsObjective = request.Holds,
            }
        );

        if (answer.Schedule is not null && _problem.Variables is [Variable first, ..])
        {
            // The windows are found when the first is asked for, and belong in the time.
            answer.WindowOf(first);
        }

        return answer with
        {
            IsHeld = request.Holds,
            SolveTime = Stopwatch.GetElapsedTime(started),
        };
    }

    /// <summary>
    /// Makes the file's choices, for a command that then asks about the constraints that these leave.
    /// </summary>
    public Answer Order()
    {
        bool usesCosts =
            request.Minimize is not null || _problem.Model.Activities.Any(activity => activity.SkipPrice is not null);
        PlanOptions options = _limits with
        {
            AcceptsAnyPlan = !HasChoices || (_problem.Costs is not null && !usesCosts),
        };
        return Run(limits => Planner.Solve(_problem.Model, limits), options) with { Objective = null };
    }

    public Answer Repair()
    {
        Answer answer = Run(options => Planner.Repair(_problem.Model, options), _limits);
        IEnumerable<Shortfall> loosened = answer.Result!.Loosened.Select(entry => new Shortfall(
            _problem.SourceOf(entry.Id),
            entry.By
        ));
        return answer with { Loosened = answer.Schedule is null ? null : Shortfall.ByLine(loosened) };
    }

    public Answer Replan(Schedule before, long now, bool forObjective)
    {
        if (forObjective && !HasObjective)
        {
            throw new UsageException("--best needs an objective: add a 'minimize' line, or --minimize NAME");
        }

        long started = Stopwatch.GetTimestamp();
        PlanOptions options = _limits with { ReplansForObjective = forObjective };
        Answer answer = Run(
            limits => Planner.Replan(_problem.Model, before, now, limits),
            options,
            forObjective ? null : ScoreKind.Change
        );
        return answer with { SolveTime = Stopwatch.GetElapsedTime(started) };
    }

    public DistanceMatrix Close(Answer ordered)
    {
        using ProgressLine progress = request.Begin(Stage.Closing);
        return DistanceMatrix.Close(ordered.Result!.ToSystem(), new SolveOptions { Progress = progress }).Value;
    }

    /// <summary>The dispatcher for the file's uncertain durations or, if it has none, for the order found.</summary>
    public Outcome<Dispatcher> Compile(Answer? ordered)
    {
        using ProgressLine progress = request.Begin(Stage.Compiling);
        var options = new SolveOptions { Progress = progress };
        return ordered is null
            ? Dispatcher.Compile((UncertainSystem)_problem.System, options)
            : Dispatcher.Compile(ordered.Result!.ToSystem(), options);
    }

    private Answer Run(Func<PlanOptions, PlanResult> plan, PlanOptions options, ScoreKind? minimized = null)
    {
        PlanResult result;
        using (ProgressLine progress = request.Begin(StageOf(options)))
        {
            result = plan(
                options with
                {
                    Progress = progress,
                    Gap = progress.IsWatched
                        ? new GapLine(progress, _problem, minimized ?? Score.KindOf(_problem))
                        : null,
                    CancellationToken = HasChoices ? request.Terminal.Interruption : default,
                }
            );
        }

        if (result.Status == PlanStatus.Unbounded)
        {
            throw Unbounded(result);
        }

        bool seeksBest = minimized is not null || (HasObjective && !options.AcceptsAnyPlan);
        bool wasStopped = result.Status == PlanStatus.Unknown || (result.Status == PlanStatus.Feasible && seeksBest);
        return new Answer
        {
            Result = result,
            Schedule = result.HasPlan ? result.Schedule : null,
            WindowOf = result.WindowOf,
            Engine = EngineOf(result),
            Conflict = result.Conflict,
            NeedsFinerStep =
                result.Conflict is not null
                && !HasChoices
                && minimized is null
                && (result.Conflict.IsDueToIntegrality || FitsFinerStep()),
            Objective = result.Objective is Int128 value
                ? ObjectiveOf(
                    value,
                    minimized is null ? result.Bound : null,
                    isProved: minimized is null && !wasStopped
                )
                : null,
            Change =
                minimized is ScoreKind kind && result.Change is Int128 change
                    ? new Score(_problem, kind, change, result.Bound)
                    : null,
            WasStopped = wasStopped,
        };
    }

    private Score ObjectiveOf(Int128 value, Int128? bound, bool isProved)
    {
        Int128? limit = isProved ? _problem.InfimumOf(value) : null;
        return new Score(_problem, Score.KindOf(_problem), value, limit ?? bound) { Limit = limit };
    }

    private Stage StageOf(PlanOptions options) =>
        options.Method switch
        {
            _ when HasChoices => Stage.Searching,
            _ when _problem.System is OctagonSystem => Stage.Closing,
            _ when _problem.Costs is not null && !options.AcceptsAnyPlan => Stage.Optimizing,
            PlanMethod.Closure => Stage.Closing,
            PlanMethod.Elimination => Stage.Eliminating,
            _ => Stage.Solving,
        };

    private string EngineOf(PlanResult result) =>
        result.Methods switch
        {
            _ when HasChoices => Answer.Search,
            [] or [PlanMethod.Network] => "network",
            [.., PlanMethod last] => string.Concat($"{last}".Select(char.ToLowerInvariant)),
        };

    private UsageException Unbounded(PlanResult result)
    {
        string names =
            string.Join(", ", result.Runaways.Take(MostRunawaysNamed).Select(variable => $"'{variable}'"))
            + (result.Runaways.Count > MostRunawaysNamed ? " and others" : "");
        return new(
            _problem is { Objective: not null, Priorities: [] }
                ? $"{names} cannot be minimized: nothing bounds it from below"
                : $"there is no best solution: {names} can run away without end, so add a bound"
        );
    }

    /// <summary>A strict relation holds by a whole step, which may be all that stands in the way.</summary>
    private bool FitsFinerStep()
    {
        try
        {
            return _problem.OnFinestStep() is Problem finest
                && Planner.Solve(finest.Model, new PlanOptions { AcceptsAnyPlan = true }).HasPlan;
        }
        catch (Exception error) when (error is OverflowException or ProblemFormatException)
        {
            // On so fine a step the numbers are out of range, and there is no hint to give.
            return false;
        }
    }

    private sealed class GapLine(ProgressLine line, Problem problem, ScoreKind kind)
        : IProgress<(Int128 Best, Int128? Bound)>
    {
        public void Report((Int128 Best, Int128? Bound) value)
        {
            var score = new Score(problem, kind, value.Best, value.Bound);
            line.ReportBest(score.Show(value.Best), score.Gap);
        }
    }
}
