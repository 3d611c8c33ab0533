using System.Globalization;
using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Live;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// A solved system that stays solved while it changes. It keeps one solution, in O(n + m) memory, and each move or edit
/// costs time only for the part that it touches. The first search in each direction lists the arcs, once, in O(n + m).
/// </summary>
/// <remarks>
/// A network belongs to one thread at a time, even for queries; <see cref="Copy"/> gives another thread its own.
/// A call that would put a value beyond <see cref="Limits.MaxValue"/> throws an <see cref="OverflowException"/>, and
/// one with a foreign, removed or rolled-back handle an <see cref="ArgumentException"/>. Neither changes anything.
/// </remarks>
public sealed partial class Network
{
    // A caller who wants one answer pays for nothing but these two. What changes need is made on the first of them, and
    // has its own view and values from then on.
    private SystemView _solved;
    private long[] _values;
    private NetworkState? _state;
    private NetworkState? _spare;

    private Network(in SystemView view, long[] values)
    {
        _solved = view;
        _values = values;
    }

    private Network(NetworkStore store)
    {
        _state = new NetworkState(store);
        _values = store.ValueArray;
    }

    /// <summary>
    /// The variables as they are now, in order of <see cref="Variable.Index"/>. Ask again after a change to them. One
    /// that has been retired or dropped leaves a gap among the indices, until a new one takes its place; so does
    /// <see cref="Now"/>.
    /// </summary>
    public IReadOnlyList<Variable> Variables => _state?.Store.Variables ?? _solved.Variables;

    /// <summary>
    /// The current solution, by <see cref="Variable.Index"/>. The entry at a gap means nothing. The span is good until
    /// the next change.
    /// </summary>
    public ReadOnlySpan<long> Values => ValueOfVertex[1..];

    internal Dijkstra Search => State.Search;

    internal int SnapshotNodes => State.Snapshots?.NodeCount ?? 0;

    internal SystemView View
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _state is null ? _solved : _state.Table.View;
    }

    private ReadOnlySpan<long> ValueOfVertex => _state is null ? _values.AsSpan(0, _solved.VertexCount) : _state.Values;

    private NetworkState State
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _state ?? Start();
    }

    private RejectedWalk Rejection => State.LastChange.Rejection;

    /// <summary>
    /// Finds the earliest solution of a system, or its conflict: O(nm) at worst, and close to O(n + m) on usual input.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static Outcome<Network> Solve(ConstraintSystem system, SolveOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        SystemView view = system.Table.View;
        long[] values = new long[view.VertexCount];
        return ExtremeSolution.Find(view.Rows, values, latest: false, options.CancellationToken) is { } cycle
            ? new(view.ConflictOf(cycle))
            : new(new Network(view, values));
    }

    /// <summary>
    /// As <see cref="Solve"/>, into an existing network, whose memory serves again: once warm, neither this nor the
    /// edits after it allocate. The network's checkpoints and snapshots end. Unless the system is feasible, it stays as
    /// it was.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    [SkipLocalsInit]
    public static Outcome<Network> SolveInto(ConstraintSystem system, Network target, SolveOptions options = default)
    {
        const int MostOnStack = 256;
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(target);
        SystemView view = system.Table.View;
        using Pooled<long> pooled = view.VertexCount > MostOnStack ? new(view.VertexCount) : default;
        Span<long> values = view.VertexCount > MostOnStack ? pooled.Span : stackalloc long[MostOnStack];
        values = values[..view.VertexCount];
        if (ExtremeSolution.Find(view.Rows, values, latest: false, options.CancellationToken) is { } cycle)
        {
            return new(view.ConflictOf(cycle));
        }

        target.Restart(view, values);
        return new(target);
    }

    /// <summary>Starts from the caller's own solution.</summary>
    /// <param name="system">The system.</param>
    /// <param name="values">One value for each variable, by <see cref="Variable.Index"/>.</param>
    /// <exception cref="ArgumentException">The values are not a solution.</exception>
    public static Network FromSolution(ConstraintSystem system, ReadOnlySpan<long> values)
    {
        ArgumentNullException.ThrowIfNull(system);
        system.Table.View.RequireSolution(values);
        return new Network(system.Table.View, [0, .. values]);
    }

    /// <summary>
    /// Makes an independent network with the same solution and handles, and no checkpoint or snapshot. It copies arrays
    /// and solves nothing.
    /// </summary>
    public Network Copy() => _state is null ? new(_solved, [.. ValueOfVertex]) : new(_state.Store.Copy());

    /// <summary>
    /// The variables and constraints as they are now, under the same handles, for another engine to solve. Each gap is
    /// filled by a fixed variable that <see cref="Variable.IsStandIn"/>, so that every index stays.
    /// </summary>
    public ConstraintSystem ToSystem()
    {
        var table = new ConstraintTable(State.Table.CopyOfView());
        for (int vertex = 1; vertex < (State.Store.HasGaps ? table.VertexCount : 0); vertex++)
        {
            if (View[vertex].IsGap || View[vertex].IsNow)
            {
                FillGap(table, vertex);
            }
        }

        return new ConstraintSystem(table);
    }

    /// <summary>A lasting copy of the current solution.</summary>
    public Solution ToSolution() => (_state?.Table.CopyOfVariables() ?? _solved).SolutionOf([.. ValueOfVertex]);

    /// <summary>
    /// Marks the current state. End every checkpoint with <see cref="Rollback"/> or <see cref="Commit"/>; they nest to
    /// any depth.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public Checkpoint Checkpoint() => State.Open();

    /// <summary>Undoes every move, edit and new variable since a checkpoint. That ends it and all later ones.</summary>
    /// <exception cref="ArgumentException">The checkpoint has ended, or belongs to another network.</exception>
    [MethodImpl(Compile.Hot)]
    public void Rollback(Checkpoint checkpoint) => State.Rollback(checkpoint);

    /// <summary>
    /// Keeps the changes since a checkpoint, and ends it and all later ones. An earlier checkpoint can still undo them.
    /// </summary>
    /// <exception cref="ArgumentException">The checkpoint has ended, or belongs to another network.</exception>
    [MethodImpl(Compile.Hot)]
    public void Commit(Checkpoint checkpoint) => State.Commit(checkpoint);

    /// <summary>
    /// Opens a checkpoint that a <c>using</c> scope rolls back, unless <see cref="Trial.Keep"/> is called.
    /// </summary>
    public Trial BeginTrial() => new(this);

    /// <summary>
    /// Saves the current state, at the cost of what has changed since the last snapshot was taken or restored. Unlike
    /// checkpoints, snapshots can be restored in any order, and any number of times.
    /// </summary>
    public Snapshot Snapshot()
    {
        State.Snapshots ??= new SnapshotTree(State);
        return State.Snapshots.Save();
    }

    /// <summary>
    /// Returns to a saved state, at the cost of the changes between the two. Handles are then good exactly if they were
    /// in that state. An open checkpoint can undo this like any other change.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The snapshot has been disposed of, or belongs to another network.
    /// </exception>
    public void Restore(Snapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        if (snapshot.NodeIn(State.Snapshots) is not { } node)
        {
            throw new ArgumentException(
                "The snapshot has been disposed of, or belongs to another network.",
                nameof(snapshot)
            );
        }

        State.Snapshots!.Restore(node);
        State.LastChange.BeginUndo();
    }

    /// <summary>Takes up a network that was stored with its gaps and its present time.</summary>
    /// <exception cref="ArgumentException">The values are not a solution.</exception>
    internal static Network FromStored(SystemView view, ReadOnlySpan<long> values)
    {
        view.RequireSolution(values);
        var store = new NetworkStore(view, [0, .. values]);
        store.Survey();
        return new Network(store);
    }

    internal bool IsOpen(Checkpoint checkpoint) => State.IsOpen(checkpoint);

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private NetworkState Start()
    {
        _spare?.Reset(_solved, _values);
        return _state = _spare ?? new NetworkState(new NetworkStore(_solved, _values));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Restart(in SystemView view, ReadOnlySpan<long> values)
    {
        if (_state is not null)
        {
            _values = _state.Store.ValueArray;
            (_spare, _state) = (_state, null);
        }

        Growth.Renew(ref _values, values.Length);
        values.CopyTo(_values);
        _solved = view;
    }

    private void FillGap(ConstraintTable table, int vertex)
    {
        Variable old = View[vertex];
        long value = State.Values[vertex];
        if (old.IsNow)
        {
            table.Set(old.BoundsRow, Row.Empty);
        }

        var bounds = new ConstraintId(table.RowCount, table.NextStamp() | Variable.StandInMark);
        table.Set(bounds.Row, new Row(0, vertex, value, value, bounds.Stamp));
        table.SetNote(bounds.Row, new Note(null, IsHard: true));
        string name = old.IsNow ? old.Name : string.Create(CultureInfo.InvariantCulture, $"gap {vertex - 1}");
        table.SetVariable(vertex, new Variable(name, vertex, bounds.Row, bounds.Stamp));
    }
}
