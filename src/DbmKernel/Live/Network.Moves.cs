using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Kernels;
using DbmKernel.Live;
using DbmKernel.Support;

namespace DbmKernel;

// Forced moves, after Rubanov, Barketau and Kovalyov (2016).
public sealed partial class Network
{
    /// <summary>
    /// The variables whose values the last move or edit changed. The span is good until the next change.
    /// </summary>
    public ReadOnlySpan<Variable> LastMoved => State.LastChange.Moved(View);

    /// <summary>The bounds that the last move widened. The span is good until the next change.</summary>
    public ReadOnlySpan<WidenedBounds> LastWidened => State.LastChange.Widened;

    /// <summary>The values to which a strategy can move a variable from the current solution.</summary>
    public Window AllowedMoves(Variable variable, MoveStrategy strategy = MoveStrategy.Least) =>
        Allowed(CallersVertex(variable), Checked(strategy), widen: false);

    /// <summary>
    /// Forces a variable to a new value. It is not held there: see <see cref="TryFix"/>. After a refusal,
    /// <see cref="LastConflict"/> has the constraints in the way.
    /// </summary>
    /// <param name="variable">The variable.</param>
    /// <param name="to">Its new value.</param>
    /// <param name="strategy">Who else moves.</param>
    /// <param name="widen">
    /// Whether to widen each bound in the way by just enough. Differences and hard bounds are never loosened, so
    /// the move can still be refused.
    /// </param>
    [MethodImpl(Compile.Hot)]
    public MoveResult Move(Variable variable, long to, MoveStrategy strategy = MoveStrategy.Least, bool widen = false)
    {
        int vertex = CallersVertex(variable);
        long change = Ticks.Result(to) - State.Values[vertex];
        int direction = change < 0 ? Direction.Down : Direction.Up;
        ulong amount = (ulong)Math.Abs(change);
        Checked(strategy);
        State.LastChange.BeginMove();
        if (widen)
        {
            return MoveWidening(variable, to, strategy, direction, amount);
        }

        if (Room(vertex, direction, strategy, amount, widen: false) < amount)
        {
            return Refuse(vertex, to, strategy, direction, widen: false);
        }

        if (strategy is MoveStrategy.Shift or MoveStrategy.Clamp)
        {
            RaiseAll(direction, (long)amount, clamp: strategy == MoveStrategy.Clamp);
        }
        else
        {
            Raise(direction, amount);
        }

        return MoveResult.Accepted;
    }

    /// <summary>
    /// Goes back to the solution that <see cref="Earliest"/> gives, as after a delay has been removed. It solves anew.
    /// </summary>
    public void MoveToEarliest()
    {
        using var earliest = new Pooled<long>(View.VertexCount);
        ExtremeSolution.Find(View.Rows, earliest.Span, latest: false, CancellationToken.None);
        State.LastChange.BeginMove();
        for (int vertex = 1; vertex < earliest.Span.Length; vertex++)
        {
            if (earliest.Span[vertex] != State.Values[vertex])
            {
                State.Move(vertex, earliest.Span[vertex]);
            }
        }
    }

    private static MoveStrategy Checked(MoveStrategy strategy)
    {
        if ((uint)strategy > (uint)MoveStrategy.Alone)
        {
            throw new ArgumentOutOfRangeException(nameof(strategy), strategy, "There is no such strategy.");
        }

        return strategy;
    }

    private Window Allowed(int vertex, MoveStrategy strategy, bool widen) =>
        WindowAround(
            State.Values[vertex],
            Room(vertex, Direction.Down, strategy, Dijkstra.Unreached, widen),
            Room(vertex, Direction.Up, strategy, Dijkstra.Unreached, widen)
        );

    /// <summary>
    /// How far a strategy lets a vertex rise, or at least the budget. Unless all would move, the search is left holding
    /// those that would.
    /// </summary>
    private ulong Room(int vertex, int direction, MoveStrategy strategy, ulong budget, bool widen)
    {
        ulong room = strategy switch
        {
            MoveStrategy.Shift => widen ? Dijkstra.Unreached : RoomToShift(direction),
            MoveStrategy.Ancestors => RoomWithAncestors(vertex, direction, widen),
            MoveStrategy.Alone => RoomAlone(vertex, direction, widen),
            _ => Search.Run(direction, vertex, budget, Dijkstra.NoTarget, widen ? SearchGoal.Measure : SearchGoal.Push),
        };

        return widen ? Math.Min(room, RoomUnderHardBounds(strategy, direction)) : room;
    }

    private ulong RoomToShift(int direction)
    {
        ReadOnlySpan<long> values = State.Values;
        long least = RowKernels.MinOfSums(State.Graph[direction].Bounds[1..values.Length], values[1..], -direction);
        return least == Ticks.NoMax ? Dijkstra.Unreached : (ulong)least;
    }

    private ulong RoomWithAncestors(int vertex, int direction, bool widen)
    {
        Search.ReachAll(direction, vertex);
        ReadOnlySpan<long> bounds = State.Graph[direction].Bounds;
        ReadOnlySpan<long> values = State.Values;
        ulong room = Dijkstra.Unreached;
        foreach (int member in Search.Settled)
        {
            if (!widen && bounds[member] != Ticks.NoMax)
            {
                room = Math.Min(room, (ulong)(bounds[member] - (direction * values[member])));
            }
        }

        return room;
    }

    private ulong RoomAlone(int vertex, int direction, bool widen)
    {
        Search.ReachOnly(vertex);
        ReadOnlySpan<long> values = State.Values;
        ulong room = Dijkstra.Unreached;
        foreach (ref readonly Arc arc in State.Graph[direction].Pushed[vertex])
        {
            bool gives = arc.Other == vertex || (widen && arc.Other == 0);
            if (!gives)
            {
                ulong slack = (ulong)(arc.Length + (direction * (values[arc.Other] - values[vertex])));
                room = Math.Min(room, slack);
            }
        }

        return room;
    }

    /// <summary>
    /// Raises the start of the last search by an amount, and each settled vertex by what its distance leaves of that.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void Raise(int direction, ulong amount)
    {
        Dijkstra search = Search;
        ReadOnlySpan<long> values = State.Values;
        int count = 0;
        foreach (int vertex in search.Settled)
        {
            if (search.DistanceOf(vertex) >= amount)
            {
                break;
            }

            count++;
            if (amount - search.DistanceOf(vertex) > (ulong)(Limits.MaxValue - (direction * values[vertex])))
            {
                Ticks.ThrowOverflow();
            }
        }

        NetworkState state = State;
        state.ExpectMoves(count);
        foreach (int vertex in search.Settled[..count])
        {
            state.Move(vertex, values[vertex] + (direction * (long)(amount - search.DistanceOf(vertex))));
        }
    }

    private void RaiseAll(int direction, long amount, bool clamp)
    {
        ReadOnlySpan<long> values = State.Values[1..];
        using var storage = new Pooled<long>(values.Length);
        Span<long> heights = storage.Span;
        TensorPrimitives.Multiply(values, direction, heights);

        // The addition wraps, so it is made to stop at the top, where the check below refuses it unless it is clamped.
        TensorPrimitives.Min(heights, long.MaxValue - amount, heights);
        TensorPrimitives.Add(heights, amount, heights);
        if (clamp)
        {
            TensorPrimitives.Min(heights, CeilingsOf(direction).Heights.Slice(1, values.Length), heights);
        }

        Ticks.Result(TensorPrimitives.Max<long>(heights));
        for (int index = 0; index < values.Length; index++)
        {
            if (direction * heights[index] != values[index] && !View[index + 1].IsGap)
            {
                State.Move(index + 1, direction * heights[index]);
            }
        }
    }
}
