using DbmKernel.Ordering;
using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>What the <see cref="Sequencer"/> found: an <see cref="Outcome{T}"/> that can also be undecided.</summary>
public sealed class SequencerOutcome
{
    private readonly Conflict? _conflict;
    private readonly Candidate? _best;
    private readonly ConstraintTable _source;
    private readonly Lazy<Network>? _network;

    internal SequencerOutcome(ConstraintTable source, Goal goal, OrderOutcome outcome)
    {
        _source = source;
        _conflict = outcome.Conflict;
        _best = outcome.Best;
        _network = outcome.Best is Candidate best
            ? new(() =>
                Network.FromSolution(
                    new ConstraintSystem(best.Order.Apply(source, namesResources: true)),
                    best.Values.AsSpan(1)
                )
            )
            : null;

        // The two enumerations have the same members in the same order.
        Status = (SequencerStatus)outcome.Status;
        Objective = goal.Objective is null ? null : (long?)_best?.Score;
        Total = goal.Costs is null ? null : _best?.Score;
        Bound = outcome.Bound;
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

    /// <summary>By the row of a task: its place in its queue.</summary>
    private Dictionary<int, int> Places =>
        field ??= _source
            .Resources.SelectMany(machine =>
                Usage
                    .Queue(machine.Tasks, _best!.Values.AsSpan(1), _best.Order.Modes)
                    .Select((task, place) => (machine.Tasks[task].Row, place))
            )
            .ToDictionary();

    /// <summary>
    /// Which alternative of a clause was chosen or, for a task of a machine, its place in the queue. Both count from 0.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The id names no clause or task of the system, or no order was found.
    /// </exception>
    public int AlternativeOf(ConstraintId clause)
    {
        if (_best is not null && _source.View.Has(clause))
        {
            if (ClauseRows.Find(_source.Clauses, clause.Row) is int index and >= 0)
            {
                return _best.Order.Alternatives[index];
            }

            if (Places.TryGetValue(clause.Row, out int place))
            {
                return clause.Partner == 0 ? place : (place < Places[clause.Partner] ? 0 : 1);
            }
        }

        throw new ArgumentException("No alternative was chosen for this constraint.", nameof(clause));
    }

    /// <summary>Writes the status, or explains the conflict.</summary>
    public override string ToString() => _conflict?.ToString() ?? Status.ToString();
}
