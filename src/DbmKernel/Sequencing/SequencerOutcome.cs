using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>What the <see cref="Sequencer"/> found: an <see cref="Outcome{T}"/> that can also be undecided.</summary>
public sealed class SequencerOutcome
{
    private readonly Conflict? _conflict;
    private readonly Plan? _plan;
    private readonly ConstraintTable? _source;
    private readonly SystemView _view;
    private readonly Lazy<Network>? _network;

    internal SequencerOutcome(Conflict? conflict, Int128? bound)
    {
        Status = conflict is null ? SequencerStatus.Unknown : SequencerStatus.Infeasible;
        Bound = bound;
        _conflict = conflict;
    }

    internal SequencerOutcome(ConstraintTable source, Standing standing)
    {
        Plan plan = standing.Best!;
        _plan = plan;
        _source = source;
        _view = source.View;
        _network = new(() =>
            Network.FromSolution(new ConstraintSystem(plan.Order.Apply(source, _view)), plan.Values.AsSpan(1))
        );
        Status = standing switch
        {
            _ when plan.Score is null => SequencerStatus.Unbounded,
            { IsSettled: true, Goal.IsAnyOrder: false } => SequencerStatus.Optimal,
            _ => SequencerStatus.Feasible,
        };
        Objective = standing.Goal.Objective is null ? null : (long?)plan.Score;
        Total = standing.Goal.Costs is null ? null : plan.Score;
        Bound = plan.Score is null ? null : standing.Bound;
    }

    /// <summary>How the search ended.</summary>
    public SequencerStatus Status { get; }

    /// <summary>
    /// Tells whether an order was found. False does not prove that there is none: see <see cref="Status"/>.
    /// </summary>
    public bool IsFeasible => _network is not null;

    /// <summary>
    /// The system with each clause replaced, under its id, by its chosen alternative, and each task of a machine
    /// following the one before. It starts at its earliest solution or, with costs, at the earliest of its cheapest.
    /// </summary>
    /// <exception cref="InvalidOperationException">No order was found.</exception>
    public Network Value => _network?.Value ?? throw new InvalidOperationException($"No order was found: {this}");

    /// <summary>
    /// Constraints of the system that are infeasible by themselves. They are not always the fewest that are.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The status is not <see cref="SequencerStatus.Infeasible"/>.
    /// </exception>
    public Conflict Conflict =>
        _conflict ?? throw new InvalidOperationException($"There is no conflict: the status is {Status}.");

    /// <summary>
    /// The objective's least value under the order found. Null without an objective or an order, or when it is
    /// unbounded.
    /// </summary>
    public long? Objective { get; }

    /// <summary>The same for <see cref="SequencerOptions.Costs"/>: the least total under the order found.</summary>
    public Int128? Total { get; }

    /// <summary>What is proved: no order has a smaller objective or total. Null where nothing is.</summary>
    public Int128? Bound { get; }

    /// <summary>
    /// Which alternative of a clause was chosen or, for a task of a machine, its place in the queue. Both count from 0.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The id names no clause or task of the system, or no order was found.
    /// </exception>
    public int AlternativeOf(ConstraintId clause)
    {
        if (_plan is not null && !clause.IsNone && clause.Row < _view.Rows.Length && _view.IdOf(clause.Row) == clause)
        {
            if (ClauseRows.Find(_source!.Clauses, clause.Row) is int index and >= 0)
            {
                return _plan.Order.Alternatives[index];
            }

            if (_source.Tasks.TryGetValue(clause.Row, out (Machine Machine, int Index) task))
            {
                return Array.IndexOf(_plan.Order.Queues[_source.Machines.IndexOf(task.Machine)], task.Index);
            }
        }

        throw new ArgumentException("No alternative was chosen for this constraint.", nameof(clause));
    }

    /// <summary>Writes the status, or explains the conflict.</summary>
    public override string ToString() => _conflict?.ToString() ?? Status.ToString();
}
