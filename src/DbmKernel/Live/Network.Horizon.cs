using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Live;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

// A rolling horizon: the present moves on, events happen, and the past is forgotten.
public sealed partial class Network
{
    private static readonly Note Floor = new(null, IsHard: true);

    /// <summary>The present time, or null before the first <see cref="TryAdvance"/>.</summary>
    public long? Now => _state is null or { Store.Now: 0 } ? null : State.Values[State.Store.Now];

    private List<int> Overdue => State.Scratch;

    /// <summary>
    /// Takes a variable out and keeps what it implied, so that the others have exactly the solutions that they had. A
    /// fixed one leaves bounds on its neighbours, in O(degree); any other, a constraint for each pair of them. These
    /// are hard, and have its name as <see cref="Constraint.Through"/>. Nothing moves.
    /// </summary>
    /// <exception cref="OverflowException">One of them would lie beyond <see cref="Limits.MaxConstant"/>.</exception>
    public void Retire(Variable variable)
    {
        int vertex = CallersVertex(variable);
        State.Retirement.Bypass(vertex);
        Drop(variable);
    }

    /// <summary>Takes a variable out with all its constraints, as when its event is cancelled. Nothing moves.</summary>
    public void Drop(Variable variable)
    {
        int vertex = CallersVertex(variable);
        State.LastChange.BeginEdit();
        State.Retirement.Remove(vertex);
    }

    /// <summary>
    /// Moves the present on, and with it whatever would be left in the past. From then on no variable can lie before
    /// <see cref="Now"/>, unless it has happened: it has been recorded, or its own bounds held it at one value when the
    /// present passed it. If something can wait no longer, nothing changes and <see cref="LastConflict"/> says why.
    /// </summary>
    /// <remarks>
    /// The first call gives every variable a hard constraint, <c>variable - now &gt;= 0</c>. Later calls cost what they
    /// move.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The time lies before <see cref="Now"/>.</exception>
    public bool TryAdvance(long now)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Ticks.Constant(now), Now ?? now, nameof(now));
        State.LastChange.BeginEdit();
        using Trial trial = BeginTrial();
        if (!(Now is null ? TryStartClock(now) : TryPass(now)))
        {
            return false;
        }

        trial.Keep();
        State.LastChange.ForgetRepeatedMoves();
        return true;
    }

    /// <summary>
    /// Records that an event has happened, perhaps before <see cref="Now"/>. This adds <c>variable == time</c> as a
    /// hard constraint, which no widening touches. Otherwise as <see cref="TryAdd"/>.
    /// </summary>
    public bool TryRecord(Variable variable, long time, out ConstraintId id)
    {
        int vertex = CallersVertex(variable);
        using Trial trial = BeginTrial();
        RemoveFloor(vertex);
        if (!TryAdd((variable == time).AsHard(), out id))
        {
            return false;
        }

        trial.Keep();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RequireNotNow(in Variable variable)
    {
        if (variable.IsNow)
        {
            throw new ArgumentException(
                "The present time changes only through TryAdvance, and takes no constraint.",
                nameof(variable)
            );
        }
    }

    private int CallersVertex(in Variable variable)
    {
        RequireNotNow(variable);
        return View.FreeVertexOf(variable);
    }

    private bool TryStartClock(long now)
    {
        Overdue.Clear();
        for (int vertex = 1; vertex < View.VertexCount; vertex++)
        {
            if (!View[vertex].IsGap && !HasHappened(vertex, now))
            {
                Overdue.Add(vertex);
            }
        }

        if (!TryRaiseOverdue(now))
        {
            return false;
        }

        State.AddVariable("now", new Row(0, 0, now, now), now, isNow: true);
        Overdue.ForEach(AddFloor);
        return true;
    }

    private bool TryPass(long now)
    {
        Agenda agenda = State.Store.Agenda;
        Overdue.Clear();
        while (agenda.TryTakeBefore(now, out int vertex))
        {
            bool isToCome = vertex != 0 && vertex < View.VertexCount && FloorOf(vertex) >= 0;
            if (isToCome && HasHappened(vertex, now))
            {
                RemoveFloor(vertex);
            }
            else if (isToCome)
            {
                Overdue.Add(vertex);
            }
        }

        foreach (int vertex in Overdue)
        {
            agenda.Include(vertex, State.Values[vertex]);
        }

        if (!TryRaiseOverdue(now))
        {
            return false;
        }

        Variable clock = View[State.Store.Now];
        State.SetValue(clock.Vertex, now);
        State.SetRow(clock.BoundsRow, new Row(0, clock.Vertex, now, now, clock.Stamp));
        return true;
    }

    private bool TryRaiseOverdue(long now)
    {
        foreach (int vertex in Overdue)
        {
            if (
                State.Values[vertex] < now
                && !TryRepair(new Row(0, vertex, now, Ticks.NoMax), new Note("now"), default)
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Bounds that retired variables left behind say when an event must happen, and not that it has.</summary>
    private bool HasHappened(int vertex, long now) =>
        State.Values[vertex] < now && IsHeld(vertex, Direction.Up) && IsHeld(vertex, Direction.Down);

    private bool IsHeld(int vertex, int direction)
    {
        foreach (ref readonly Arc arc in State.Graph[direction].Pushed[vertex])
        {
            if (
                arc.Other == 0
                && arc.Length == direction * State.Values[vertex]
                && View.NoteOf(arc.Tag >> 1).Through is null
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Gives a vertex its floor again, if the bound that was just removed was what held it in the past.
    /// </summary>
    private void ReturnToFuture(int vertex)
    {
        bool isHeld = vertex == 0 || (IsHeld(vertex, Direction.Up) && IsHeld(vertex, Direction.Down));
        if (isHeld || FloorOf(vertex) >= 0)
        {
            return;
        }

        if (
            State.Values[vertex] >= Now
            || TryRepair(new Row(0, vertex, Now!.Value, Ticks.NoMax), new Note("now"), default)
        )
        {
            AddFloor(vertex);
        }

        Rejection.Clear();
    }

    private void AddFloor(int vertex) => State.AddRow(new Row(State.Store.Now, vertex, 0, Ticks.NoMax), Floor);

    /// <summary>The row that keeps a vertex from lying before the present, or -1.</summary>
    private int FloorOf(int vertex)
    {
        foreach (ref readonly Arc arc in State.Graph[Direction.Down].Pushed[vertex])
        {
            if (arc.Other == State.Store.Now && arc.Other != 0)
            {
                return arc.Tag >> 1;
            }
        }

        return -1;
    }

    private void RemoveFloor(int vertex)
    {
        if (FloorOf(vertex) is >= 0 and int row)
        {
            State.RemoveRow(row);
        }
    }
}
