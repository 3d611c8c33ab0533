using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    private readonly List<int> _overdue = [];

    /// <summary>The present time, or null before the first <see cref="TryAdvance"/>.</summary>
    public long? Now => _state.Store.Now == 0 ? null : _state.Values[_state.Store.Now];

    private Retirement Retirement => field ??= new Retirement(_state);

    /// <summary>
    /// Takes a variable out and keeps what it implied, so that the others have exactly the solutions that they had. A
    /// fixed one leaves bounds on its neighbours, in O(degree); any other, a constraint for each pair of them. These
    /// are hard, and have its name as <see cref="Constraint.Through"/>. Nothing moves.
    /// </summary>
    /// <exception cref="OverflowException">One of them would lie beyond <see cref="Limits.MaxConstant"/>.</exception>
    public void Retire(Variable variable)
    {
        int vertex = CallersVertex(variable);
        Retirement.Bypass(vertex);
        Drop(variable);
    }

    /// <summary>Takes a variable out with all its constraints, as when its event is cancelled. Nothing moves.</summary>
    public void Drop(Variable variable)
    {
        int vertex = CallersVertex(variable);
        ForgetLastChange();
        _rejection.Clear();
        Retirement.Remove(vertex);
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
        ForgetLastChange();
        _rejection.Clear();
        using Trial trial = BeginTrial();
        if (!(Now is null ? TryStartClock(now) : TryPass(now)))
        {
            return false;
        }

        trial.Keep();
        ForgetRepeatedMoves();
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
        _overdue.Clear();
        for (int vertex = 1; vertex < View.VertexCount; vertex++)
        {
            if (!View[vertex].IsGap && !HasHappened(vertex, now))
            {
                _overdue.Add(vertex);
            }
        }

        if (!TryRaiseOverdue(now))
        {
            return false;
        }

        _state.AddVariable("now", new Row(0, 0, now, now), now, isNow: true);
        _overdue.ForEach(AddFloor);
        return true;
    }

    private bool TryPass(long now)
    {
        Agenda agenda = _state.Store.Agenda;
        _overdue.Clear();
        while (agenda.TryTakeBefore(now, out int vertex))
        {
            bool isToCome = vertex != 0 && vertex < View.VertexCount && FloorOf(vertex) >= 0;
            if (isToCome && HasHappened(vertex, now))
            {
                RemoveFloor(vertex);
            }
            else if (isToCome)
            {
                _overdue.Add(vertex);
            }
        }

        foreach (int vertex in _overdue)
        {
            agenda.Include(vertex, _state.Values[vertex]);
        }

        if (!TryRaiseOverdue(now))
        {
            return false;
        }

        Variable clock = View[_state.Store.Now];
        _state.SetValue(clock.Vertex, now);
        _state.SetRow(clock.BoundsRow, new Row(0, clock.Vertex, now, now, clock.Stamp));
        return true;
    }

    private bool TryRaiseOverdue(long now)
    {
        foreach (int vertex in _overdue)
        {
            if (
                _state.Values[vertex] < now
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
        _state.Values[vertex] < now && IsHeld(vertex, Direction.Up) && IsHeld(vertex, Direction.Down);

    private bool IsHeld(int vertex, int direction)
    {
        foreach (ref readonly Arc arc in _state.Graph[direction].Pushed[vertex])
        {
            if (
                arc.Other == 0
                && arc.Length == direction * _state.Values[vertex]
                && View.NoteOf(arc.Tag >> 1).Through is null
            )
            {
                return true;
            }
        }

        return false;
    }

    private void AddFloor(int vertex) => _state.AddRow(new Row(_state.Store.Now, vertex, 0, Ticks.NoMax), Floor);

    /// <summary>The row that keeps a vertex from lying before the present, or -1.</summary>
    private int FloorOf(int vertex)
    {
        foreach (ref readonly Arc arc in _state.Graph[Direction.Down].Pushed[vertex])
        {
            if (arc.Other == _state.Store.Now && arc.Other != 0)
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
            _state.RemoveRow(row);
        }
    }

    private void ForgetRepeatedMoves()
    {
        _movedVertices.Sort();
        int kept = 0;
        foreach (int vertex in CollectionsMarshal.AsSpan(_movedVertices))
        {
            if (kept == 0 || _movedVertices[kept - 1] != vertex)
            {
                _movedVertices[kept++] = vertex;
            }
        }

        CollectionsMarshal.SetCount(_movedVertices, kept);
    }
}
