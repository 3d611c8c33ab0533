namespace DbmKernel;

/// <summary>What the <see cref="Sequencer"/> found: an <see cref="Outcome{T}"/> that can also be undecided.</summary>
public sealed class SequencerOutcome
{
    private readonly Network? _network;
    private readonly Conflict? _conflict;
    private readonly Dictionary<ConstraintId, int> _alternatives = [];

    internal SequencerOutcome(Conflict? conflict)
    {
        Status = conflict is null ? SequencerStatus.Unknown : SequencerStatus.Infeasible;
        _conflict = conflict;
    }

    internal SequencerOutcome(
        SequencerStatus status,
        Network network,
        Dictionary<ConstraintId, int> alternatives,
        long? objective
    )
    {
        Status = status;
        _network = network;
        _alternatives = alternatives;
        Objective = objective;
    }

    /// <summary>How the search ended.</summary>
    public SequencerStatus Status { get; }

    /// <summary>
    /// Tells whether an order was found. False does not prove that there is none: see <see cref="Status"/>.
    /// </summary>
    public bool IsFeasible => _network is not null;

    /// <summary>
    /// The system with each clause replaced, under its id, by its chosen alternative. It starts at its earliest
    /// solution.
    /// </summary>
    /// <exception cref="InvalidOperationException">No order was found.</exception>
    public Network Value => _network ?? throw new InvalidOperationException($"No order was found: {this}");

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

    /// <summary>Which alternative of a clause was chosen, counting from 0.</summary>
    /// <exception cref="ArgumentException">The id is not a clause of the system, or no order was found.</exception>
    public int AlternativeOf(ConstraintId clause)
    {
        if (!_alternatives.TryGetValue(clause, out int index))
        {
            throw new ArgumentException("No alternative was chosen for this constraint.", nameof(clause));
        }

        return index;
    }

    /// <summary>Writes the status, or explains the conflict.</summary>
    public override string ToString() => _conflict?.ToString() ?? Status.ToString();
}
