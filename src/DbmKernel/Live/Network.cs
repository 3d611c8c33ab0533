using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Live;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// A solved system that stays solved while it changes. It keeps one solution, in O(n + m) memory, and each move or edit
/// costs time only for the part that it touches. The first query or change builds its lists of arcs, once, in O(n + m).
/// </summary>
/// <remarks>
/// A network belongs to one thread at a time, even for queries; <see cref="Copy"/> gives another thread its own.
/// A call that would put a value beyond <see cref="Limits.MaxValue"/> throws an <see cref="OverflowException"/>, and
/// one with a foreign, removed or rolled-back handle an <see cref="ArgumentException"/>. Neither changes anything.
/// </remarks>
public sealed partial class Network
{
    private readonly NetworkState _state;

    private Network(NetworkState state) => _state = state;

    /// <summary>
    /// The variables as they are now, in order of <see cref="Variable.Index"/>. Ask again after adding or rolling back.
    /// </summary>
    public IReadOnlyList<Variable> Variables => View.Variables;

    /// <summary>
    /// The current solution, by <see cref="Variable.Index"/>. The span is good until the next change.
    /// </summary>
    public ReadOnlySpan<long> Values => _state.Values[1..];

    internal Dijkstra Search => field ??= new Dijkstra(_state);

    private SystemView View => _state.Table.View;

    /// <summary>
    /// Finds the earliest solution of a system, or its conflict: O(nm) at worst, and close to O(n + m) on usual input.
    /// </summary>
    public static Outcome<Network> Solve(ConstraintSystem system, SolveOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        SystemView view = system.Table.View;
        long[] values = new long[view.VertexCount];
        return ExtremeSolution.Find(view.Rows, values, latest: false, options.CancellationToken) is { } cycle
            ? new(view.ConflictOf(cycle))
            : new(new Network(new NetworkState(view, values)));
    }

    /// <summary>Starts from the caller's own solution.</summary>
    /// <param name="system">The system.</param>
    /// <param name="values">One value for each variable, by <see cref="Variable.Index"/>.</param>
    /// <exception cref="ArgumentException">The values are not a solution.</exception>
    public static Network FromSolution(ConstraintSystem system, ReadOnlySpan<long> values)
    {
        ArgumentNullException.ThrowIfNull(system);
        system.Table.View.RequireSolution(values);
        return new Network(new NetworkState(system.Table.View, [0, .. values]));
    }

    /// <summary>
    /// Makes an independent network with the same solution and handles, and no open checkpoint. It copies arrays and
    /// solves nothing.
    /// </summary>
    public Network Copy() => new(_state.Copy());

    /// <summary>
    /// The variables and constraints as they are now, under the same handles, for another engine to solve.
    /// </summary>
    public ConstraintSystem ToSystem() => new(new ConstraintTable(_state.Table.CopyOfView()));

    /// <summary>A lasting copy of the current solution.</summary>
    public Solution ToSolution() => _state.Table.CopyOfVariables().SolutionOf(_state.Values.ToArray());

    /// <summary>
    /// Marks the current state. End every checkpoint with <see cref="Rollback"/> or <see cref="Commit"/>; they nest to
    /// any depth.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public Checkpoint Checkpoint() => _state.Open();

    /// <summary>Undoes every move, edit and new variable since a checkpoint. That ends it and all later ones.</summary>
    /// <exception cref="ArgumentException">The checkpoint has ended, or belongs to another network.</exception>
    [MethodImpl(Compile.Hot)]
    public void Rollback(Checkpoint checkpoint)
    {
        _state.Rollback(checkpoint);
        ForgetLastChange();
    }

    /// <summary>
    /// Keeps the changes since a checkpoint, and ends it and all later ones. An earlier checkpoint can still undo them.
    /// </summary>
    /// <exception cref="ArgumentException">The checkpoint has ended, or belongs to another network.</exception>
    [MethodImpl(Compile.Hot)]
    public void Commit(Checkpoint checkpoint) => _state.Commit(checkpoint);
}
