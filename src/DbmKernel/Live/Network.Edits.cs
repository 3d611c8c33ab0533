using System.Runtime.CompilerServices;
using DbmKernel.Live;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

// Edits, after Ramalingam, Song, Joskowicz and Miller (1999).
public sealed partial class Network
{
    /// <summary>
    /// Why the last edit was rejected or the last move refused, or null if it was not. What was asked for appears in it
    /// with no id, unless it was to replace a constraint.
    /// </summary>
    public Conflict? LastConflict => _state?.LastChange.Rejection.ConflictIn(View);

    /// <summary>
    /// Adds a variable. It starts at its minimum or, without one, as near to 0 as it can, but not before
    /// <see cref="Now"/>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The minimum exceeds the maximum, the variable is not fixed and must lie before <see cref="Now"/>, or a bound
    /// lies beyond <see cref="Limits.MaxConstant"/>.
    /// </exception>
    public Variable AddVariable(string name, long? min = null, long? max = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        Row bounds = State.Table.BoundsOfNextVariable(min, max);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bounds.Min, bounds.Max, nameof(min));
        long? floor = bounds.Min == bounds.Max && bounds.Max < Now ? null : Now;
        ArgumentOutOfRangeException.ThrowIfLessThan(bounds.Max, floor ?? Ticks.NoMin, nameof(max));
        State.LastChange.BeginEdit();
        long value = Math.Max(min ?? Math.Min(floor ?? 0, bounds.Max), floor ?? Ticks.NoMin);
        Variable variable = State.AddVariable(name, bounds, value);
        if (floor is not null)
        {
            AddFloor(variable.Vertex);
        }

        return variable;
    }

    /// <summary>
    /// Adds a constraint. If the solution violates it, variables rise as little as they can, and only where bounds stop
    /// that do others drop; so an earliest solution stays earliest. If it cannot hold, nothing changes and
    /// <see cref="LastConflict"/> says why.
    /// </summary>
    /// <param name="constraint">The constraint.</param>
    /// <param name="id">Names it, apart from any other on the same pair.</param>
    [MethodImpl(Compile.Hot)]
    public bool TryAdd(Constraint constraint, out ConstraintId id)
    {
        Row row = CallersRow(constraint);
        id = default;
        if (!Holds(row) && !TryRepair(row, constraint.Note, replaced: default))
        {
            return false;
        }

        id = State.AddRow(row, constraint.Note);
        return true;
    }

    /// <summary>
    /// Holds a variable at a value, as when its event has happened. This adds <c>variable == value</c>, so removing the
    /// id frees it again.
    /// </summary>
    public bool TryFix(Variable variable, long value, out ConstraintId id) => TryAdd(variable == value, out id);

    /// <summary>
    /// Tightens, loosens or replaces a constraint, which keeps its id, stays hard if it was, and keeps its label unless
    /// given another. Otherwise as <see cref="TryAdd"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The id is a variable's <see cref="Variable.Bounds"/>, and the constraint is not a bound on that variable.
    /// </exception>
    [MethodImpl(Compile.Hot)]
    public bool TryChange(ConstraintId id, Constraint constraint)
    {
        int index = CallersRowOf(id);
        Row row = CallersRow(constraint) with { Stamp = id.Stamp };
        Note old = View.NoteOf(index);
        var note = new Note(constraint.Label ?? old.Label, constraint.Through, constraint.IsHard || old.IsHard);
        if (IsBounds(id) && (row.From != 0 || row.To != View.RowAt(index).To))
        {
            throw new ArgumentException(
                "A variable's bounds can only be changed to bounds on that variable.",
                nameof(constraint)
            );
        }

        if (!Holds(row) && !TryRepair(row, note, replaced: id))
        {
            return false;
        }

        State.SetRow(index, row);
        State.SetNote(index, note);
        return true;
    }

    /// <summary>
    /// Replaces the bounds that a variable was made with; a null is no bound. Bounds added as constraints stay.
    /// Otherwise as <see cref="TryAdd"/>.
    /// </summary>
    public bool TrySetBounds(Variable variable, long? min, long? max) =>
        TryChange(View[View.FreeVertexOf(variable)].Bounds, variable.Between(min, max));

    /// <summary>
    /// Removes a constraint. Nothing moves, but for an event that no longer counts as having happened: it goes to
    /// <see cref="Now"/>, unless other constraints keep it in the past. A variable's <see cref="Variable.Bounds"/> are
    /// emptied, and keep their id.
    /// </summary>
    public void Remove(ConstraintId id)
    {
        int index = CallersRowOf(id);
        Row old = View.RowAt(index);
        State.LastChange.BeginEdit();
        State.SetRow(index, IsBounds(id) ? old with { Min = Ticks.NoMin, Max = Ticks.NoMax } : Row.Empty);
        State.SetNote(index, default);
        if (old.From == 0 && State.Store.Now != 0)
        {
            ReturnToFuture(old.To);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Row CallersRow(in Constraint constraint)
    {
        RequireNotNow(constraint.From);
        RequireNotNow(constraint.To);
        return View.ToRow(constraint);
    }

    private int CallersRowOf(ConstraintId id)
    {
        int index = View.RowOf(id);
        RequireNotNow(View[View.RowAt(index).To]);
        return index;
    }

    private bool IsBounds(ConstraintId id) => View[View.RowAt(id.Row).To].Bounds == id;

    /// <summary>Starts an edit, and tells whether the current solution satisfies its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Holds(in Row row)
    {
        State.LastChange.BeginEdit();
        long difference = State.Values[row.To] - State.Values[row.From];
        return difference >= row.Min && difference <= row.Max;
    }

    /// <summary>
    /// Moves the solution until it satisfies the row, with the replaced constraint out of the way. All or nothing.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TryRepair(in Row row, in Note note, ConstraintId replaced)
    {
        bool exceedsMax = State.Values[row.To] - State.Values[row.From] > row.Max;
        int tag = (2 * replaced.Row) + (exceedsMax ? 0 : 1);
        if (row.Min > row.Max && row.From != row.To)
        {
            Rejection.Add(View.LinkOf(row, tag, note));
            Rejection.Add(View.LinkOf(row, tag ^ 1, note));
            return false;
        }

        Checkpoint before = State.Open();
        bool repaired = false;
        try
        {
            if (!replaced.IsNone)
            {
                State.SetRow(replaced.Row, Row.Empty with { Stamp = replaced.Stamp });
            }

            repaired = TrySatisfy(row, tag, note);
        }
        finally
        {
            if (repaired)
            {
                Commit(before);
            }
            else
            {
                Rollback(before);
            }
        }

        return repaired;
    }

    /// <summary>Raises the arc's tail as far as the bounds allow, then lowers its head by what remains.</summary>
    [MethodImpl(Compile.Hot)]
    private bool TrySatisfy(in Row row, int tag, in Note note)
    {
        (int tail, int head, long length) = row.ArcOf(tag);
        ulong excess = (ulong)(State.Values[head] - State.Values[tail] - length);
        ulong rise = Search.Run(Direction.Up, tail, excess, head, SearchGoal.Push);
        if (Search.DistanceOf(head) < excess)
        {
            Rejection.KeepWayUp(Search, head, tail);
            Rejection.Record(View.LinkOf(row, tag, note), Search, downTo: head);
            return false;
        }

        Raise(Direction.Up, rise);
        if (rise == excess)
        {
            return true;
        }

        // The way up ended at the origin. It is kept now, since the next search overwrites it.
        Rejection.KeepWayUp(Search, 0, tail);
        ulong drop = Search.Run(Direction.Down, head, excess - rise, tail, SearchGoal.Push);
        bool reachedTail = Search.DistanceOf(tail) < excess - rise;
        if (reachedTail || drop < excess - rise)
        {
            Rejection.Record(View.LinkOf(row, tag, note), Search, downTo: reachedTail ? tail : 0);
            return false;
        }

        Raise(Direction.Down, drop);
        return true;
    }
}
