using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>What the <see cref="Planner"/> found: a plan with its windows, or why there is none.</summary>
/// <remarks>
/// Windows, ranges and samples are those under the choices made: every plan within them keeps to every resource. A
/// member that needs a plan throws an <see cref="InvalidOperationException"/> unless <see cref="HasPlan"/>.
/// </remarks>
public sealed class PlanResult
{
    private const int ShortestReach = 10;

    private readonly PlanModel _model;
    private readonly Run _run;
    private readonly int[] _modes;

    // Boxed, as the bound of a run is.
    private readonly object? _objective;
    private readonly object? _change;
    private LivePlan? _plan;

    internal PlanResult(PlanModel model, Run run, int[]? modes = null)
    {
        _model = model;
        _run = run;
        HasSums = model.HasSums;
        _modes = modes ?? (run.Order?.Modes is [_, ..] chosen ? chosen : new int[run.Table.VertexCount]);
        if (run.Values is not null && !model.Goal.IsAnyOrder)
        {
            (_objective, Missed) = Evaluate();
        }
    }

    /// <summary>How it ended.</summary>
    public PlanStatus Status => _run.Status;

    /// <summary>Whether there is a plan. False does not prove that none exists: see <see cref="Status"/>.</summary>
    public bool HasPlan => _run.Values is not null;

    /// <summary>The plan's objective, or null if there is no plan or no objective.</summary>
    public Int128? Objective => (Int128?)_objective;

    /// <summary>
    /// What is proved: no plan has a smaller objective or, in a replan, a smaller change. Null where nothing is.
    /// </summary>
    public Int128? Bound => _run.Bound;

    /// <summary>The proof that the model is infeasible, or null.</summary>
    public Conflict? Conflict => _run.Conflict;

    /// <summary>After a check: the constraints that the schedule violates.</summary>
    public IReadOnlyList<ConstraintId> Violated { get; internal init; } = [];

    /// <summary>
    /// If it is unbounded: variables that can run away together, and make the objective better without end.
    /// </summary>
    public IReadOnlyList<Variable> Runaways => _run.Runaways;

    /// <summary>The preferences that the plan misses.</summary>
    public IReadOnlyList<Miss> Missed { get; } = [];

    /// <summary>After a repair: each constraint that gives, and by how many ticks.</summary>
    public IReadOnlyList<(ConstraintId Id, long By)> Loosened { get; internal init; } = [];

    /// <summary>After a replan: the starts that moved.</summary>
    public IReadOnlyList<Variable> Moved { get; internal init; } = [];

    /// <summary>After a replan: the sum of how far they moved.</summary>
    public Int128? Change
    {
        get => (Int128?)_change;
        internal init => _change = value;
    }

    /// <summary>The methods that ran.</summary>
    public IReadOnlyList<PlanMethod> Methods => _run.Methods.AsReadOnly();

    /// <summary>The kernel of a matrix method. The others are scalar, on 64 bits.</summary>
    public KernelInfo Kernel => _run.Kernel;

    /// <summary>The times and modes: the earliest of the best under the choices made.</summary>
    public Schedule Schedule => field ??= NewSchedule();

    /// <summary>The plan as one that takes facts, and follows the model as that changes.</summary>
    /// <exception cref="NotSupportedException">The model has sums.</exception>
    public LivePlan Plan
    {
        get => _plan ??= new LivePlan(_model, NewSchedule(), Now);
        internal set => _plan = value;
    }

    /// <summary>
    /// The bounds and differences in force under the choices made, with those by which resources are handed on.
    /// </summary>
    public IReadOnlyList<(ConstraintId Id, Constraint Constraint)> Constraints =>
        [
            .. Enumerable
                .Range(0, Ordered.RowCount)
                .Where(row => Ordered.View.RowAt(row) is { IsSum: false, To: not 0 })
                .Select(Ordered.View.IdOf)
                .Select(id => (id, Ordered.View.ConstraintOf(id))),
        ];

    internal long? Now { get; init; }

    private long[] Values => _run.Values ?? throw NoPlan();

    private ConstraintTable Ordered => field ??= HasPlan ? _run.Ordered() : throw NoPlan();

    private Window[] Windows => field ??= _run.Windows ?? AllWindows.Of(Ordered.View.Rows, Values.AsSpan(1));

    private bool HasSums { get; }

    private Octagon Octagon => field ??= _run.Octagon ?? Octagon.Close(new OctagonSystem(Ordered)).Value;

    private Network Network => field ??= ToNetwork();

    /// <summary>The earliest and latest time of a variable.</summary>
    public Window WindowOf(Variable variable)
    {
        Term term = AsSolved(variable);
        int vertex = _run.Table.View.VertexOf(term.Variable);
        return vertex == 0 ? new Window(0, 0) : Windows[vertex - 1].Shifted(term.Offset);
    }

    /// <summary>The tightest range of a difference, as in <c>RangeOf(b.Start - a.End)</c>.</summary>
    public Window RangeOf(Difference difference)
    {
        Difference solved = (AsSolved(difference.To) + difference.Offset) - AsSolved(difference.From);
        return HasSums ? Octagon.RangeOf(solved) : Network.RangeOf(solved);
    }

    /// <summary>
    /// Endless random plans, which depend only on the model, the choices and the seed. A variable with an open window
    /// ranges about as far as the model's longest lag.
    /// </summary>
    /// <exception cref="NotSupportedException">
    /// There are more variables than <see cref="Limits.MaxMatrixVariables"/>.
    /// </exception>
    public IEnumerable<Schedule> Sample(long seed)
    {
        MethodChoice.RequireMatrixFits(Ordered, HasSums);
        Func<Choice, Solution> choose = HasSums ? Octagon.Choose : Elimination.Run(ToSystem()).Value.Choose;
        IEnumerable<long> lags = _run
            .Table.View.Rows.ToArray()
            .Where(row => row.From != 0)
            .SelectMany(row => (long[])[row.Min, row.Max]);
        long reach = lags.Select(lag => Math.Abs(Ticks.OrNull(lag) ?? 0)).Append(ShortestReach).Max();
        return Draw();

        IEnumerable<Schedule> Draw()
        {
            var random = Choice.Random(seed, reach);
            while (true)
            {
                yield return new Schedule(_model, _run.Table.View.Vertices, [0, .. choose(random).Values], _modes);
            }
        }
    }

    /// <summary>
    /// The queues of the machines that the model does not state, but that its either/or constraints amount to.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Booking>> FindImpliedMachines() =>
        _run.Table.Clauses.Count == 0 ? [] : Bookings.OnImpliedMachines(_run.Table, Values);

    /// <summary>
    /// The <see cref="Constraints"/> under the model's own handles, for the kernels and the <see cref="Dispatcher"/>.
    /// </summary>
    /// <exception cref="NotSupportedException">The model has sums.</exception>
    public ConstraintSystem ToSystem()
    {
        Combinations.Require(Combinations.OfNetwork(HasSums));
        return Ordered.View.Variables.Any(variable => variable.IsGap)
            ? Network.FromStored(Ordered.View, Values.AsSpan(1)).ToSystem()
            : new ConstraintSystem(new ConstraintTable(Ordered.View));
    }

    /// <summary>
    /// The same as a network that starts at this plan. A script's Bool variables are no times, and are free in it.
    /// </summary>
    /// <inheritdoc cref="ToSystem" path="/exception"/>
    public Network ToNetwork()
    {
        Combinations.Require(Combinations.OfNetwork(HasSums));
        var table = new ConstraintTable(Ordered.View);
        foreach (
            int row in Enumerable
                .Range(0, _model.Truths.Count == 0 ? 0 : table.RowCount)
                .Where(row => _model.Truths.Contains(table.View.RowAt(row).To))
        )
        {
            table.Rewrite(row, table.View.RowAt(row) with { Min = Ticks.NoMin, Max = Ticks.NoMax });
        }

        return Network.FromStored(table.View, Values.AsSpan(1));
    }

    /// <summary>Writes the status with the objective, or explains the conflict.</summary>
    public override string ToString() =>
        Conflict?.ToString()
        ?? (Objective is null ? $"{Status}" : FormattableString.Invariant($"{Status} at {Objective}"));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private (object Total, List<Miss> Missed) Evaluate() =>
        new Checker(_model.Table, Values, _modes).Evaluate(_model.Costs);

    private InvalidOperationException NoPlan() => new($"There is no plan: {this}");

    private Schedule NewSchedule() => new(_model, _run.Table.View.Vertices, Values, _modes);

    /// <summary>A file's task may have been given its end only after it was solved.</summary>
    private Term AsSolved(Variable variable) =>
        variable.Vertex >= _run.Table.VertexCount
        && _model.ActivityOfVertex.GetValueOrDefault(variable.Vertex) is Activity activity
        && activity.End == variable
        && _run.Table.Activities.TryGetValue(activity.Start.Vertex, out ActivityRows? solved)
            ? activity.Start + solved.Durations[0]
            : variable;
}
