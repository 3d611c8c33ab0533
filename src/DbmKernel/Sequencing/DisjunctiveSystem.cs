using DbmKernel.Sequencing;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// Variables with bounds, differences, either/or clauses and machines, for the <see cref="Sequencer"/>.
/// </summary>
public sealed class DisjunctiveSystem : SystemBase
{
    private const int MostTasksInPairs = 1000;

    private readonly HashSet<string> _machineNames = [];

    /// <summary>Makes an empty system.</summary>
    public DisjunctiveSystem()
        : base(new ConstraintTable()) { }

    internal DisjunctiveSystem(ConstraintTable table)
        : base(table) => _machineNames.UnionWith(table.Resources.Select(machine => machine.Name));

    /// <summary>
    /// Adds alternatives, of which at least one must hold. The first label among them is the clause's.
    /// </summary>
    /// <exception cref="ArgumentException">A variable belongs to another system.</exception>
    public ConstraintId Add(Clause clause)
    {
        ArgumentNullException.ThrowIfNull(clause);
        ConstraintId id = Table.AddClause([
            .. clause.Alternatives.Select(alternative => Table.View.ToRow(alternative)),
        ]);
        Table.SetNote(id.Row, clause.Note);
        return id;
    }

    /// <summary>Keeps two events apart, in either order. Alternative 0 has <paramref name="a"/> first.</summary>
    /// <param name="a">One event.</param>
    /// <param name="b">The other.</param>
    /// <param name="gapAfterA">The least time from a to b, when a goes first.</param>
    /// <param name="gapAfterB">The least time from b to a, when b goes first; by default the same.</param>
    public ConstraintId AddSeparation(Term a, Term b, long gapAfterA, long? gapAfterB = null) =>
        Add(a + gapAfterA <= b | b + (gapAfterB ?? gapAfterA) <= a);

    /// <summary>
    /// Adds a machine, or a runway or a room, whose tasks may not overlap. It takes memory for each task, not for each
    /// pair.
    /// </summary>
    /// <returns>
    /// An id for each task. In the order found, it names the constraint that the task follows the one before it.
    /// </returns>
    /// <exception cref="ArgumentException">The name is taken, or a duration is negative.</exception>
    public IReadOnlyList<ConstraintId> AddMachine(
        string name,
        params IEnumerable<(Variable Start, long Duration)> tasks
    )
    {
        (Variable Start, long Duration)[] all = Checked(tasks);
        ResourceTable machine = Table.AddMachine(ClaimName(name));
        return [.. all.Select(task => Table.AddTask(machine, task.Start.Vertex, 0, task.Duration))];
    }

    /// <summary>
    /// Keeps tasks from overlapping, with a constraint for each pair. Above 1,000 tasks it stores a machine instead, in
    /// memory that grows with the tasks: a pair's id can then be described and asked for its alternative, but is not in
    /// a network or a conflict.
    /// </summary>
    /// <returns>A separation for each pair, in the order (0, 1), (0, 2), ..., (1, 2), ...</returns>
    /// <exception cref="ArgumentOutOfRangeException">A duration is negative.</exception>
    public IReadOnlyList<ConstraintId> AddNoOverlap(params IEnumerable<(Variable Start, long Duration)> tasks)
    {
        (Variable Start, long Duration)[] all = Checked(tasks);
        if (all.Length > MostTasksInPairs)
        {
            ResourceTable machine = Table.AddMachine(FormattableString.Invariant($"no-overlap {Table.RowCount}"));
            return new PairIds([.. all.Select(task => Table.AddTask(machine, task.Start.Vertex, 0, task.Duration))]);
        }

        List<ConstraintId> separations = [];
        for (int index = 0; index < all.Length; index++)
        {
            (Variable start, long duration) = all[index];
            foreach ((Variable otherStart, long otherDuration) in all.AsSpan(index + 1))
            {
                separations.Add(AddSeparation(start, otherStart, duration, otherDuration));
            }
        }

        return separations;
    }

    internal string ClaimName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (!_machineNames.Add(name))
        {
            throw new ArgumentException($"There is a machine or a point named '{name}' already.", nameof(name));
        }

        return name;
    }

    private (Variable Start, long Duration)[] Checked(IEnumerable<(Variable Start, long Duration)> tasks)
    {
        ArgumentNullException.ThrowIfNull(tasks);
        (Variable Start, long Duration)[] all = [.. tasks];
        foreach ((Variable start, long duration) in all)
        {
            Table.View.VertexOf(start);
            ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(duration), nameof(tasks));
        }

        return all;
    }
}
