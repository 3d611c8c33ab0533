using DbmKernel.Graph;
using DbmKernel.Live;
using DbmKernel.Model;

namespace DbmKernel;

// What stands in the way of a move.
public sealed partial class Network
{
    private static readonly Note Follows = new("moved along");
    private static readonly Note Stays = new("stays");

    /// <summary>The hard bounds that widening leaves in the way: how far they let the move go.</summary>
    private ulong RoomUnderHardBounds(MoveStrategy strategy, int direction) =>
        View.NoteCount == 0 ? Dijkstra.Unreached : NearestBound(strategy, direction, onlyHard: true).Room;

    /// <summary>
    /// The bound that stops a move first, among the vertices that the last search holds or, for a shift, all.
    /// </summary>
    private (ulong Room, int Vertex, int Tag) NearestBound(MoveStrategy strategy, int direction, bool onlyHard)
    {
        (ulong Room, int Vertex, int Tag) nearest = (Dijkstra.Unreached, 0, 0);
        bool movesAll = strategy == MoveStrategy.Shift;
        int count = movesAll ? View.VariableCount : Search.Settled.Length;
        for (int index = 0; index < count; index++)
        {
            int vertex = movesAll ? index + 1 : Search.Settled[index];
            ulong distance = movesAll ? 0 : Search.DistanceOf(vertex);
            foreach (ref readonly Arc arc in State.Graph[direction].Pushed[vertex])
            {
                bool counts = arc.Other == 0 && (!onlyHard || View.NoteOf(arc.Tag >> 1).IsHard);
                ulong slack = (ulong)(arc.Length - (direction * State.Values[vertex]));
                if (counts && distance < nearest.Room && slack < nearest.Room - distance)
                {
                    nearest = (distance + slack, vertex, arc.Tag);
                }
            }
        }

        return nearest;
    }

    /// <summary>
    /// Records why the move that was just searched cannot be made. What the strategy asks of the other variables
    /// appears as links with no id, so the conflict is a cycle like any other.
    /// </summary>
    private MoveResult Refuse(int vertex, long to, MoveStrategy strategy, int direction, bool widen)
    {
        long change = to - State.Values[vertex];
        Rejection.StartRefusal();
        (ulong room, int stopped, int tag) = NearestBound(strategy, direction, onlyHard: widen);
        if (strategy == MoveStrategy.Alone && room >= (ulong)Math.Abs(change))
        {
            RecordNeighbour(vertex, to, direction);
        }
        else if (strategy is MoveStrategy.Least or MoveStrategy.Clamp)
        {
            Rejection.Add(View.LinkOf(tag));
            for (int follower = stopped; follower != vertex; follower = Search.ParentOf(follower).Vertex)
            {
                Rejection.Add(View.LinkOf(Search.ParentOf(follower).Tag));
            }

            Rejection.Add(Demand(vertex, to, direction, default));
        }
        else
        {
            Rejection.Add(View.LinkOf(tag));
            Rejection.Add(
                Demand(stopped, State.Values[stopped] + change, direction, stopped == vertex ? default : Follows)
            );
        }

        Rejection.EndRefusal(isReversed: direction == Direction.Down);
        return MoveResult.Refused(Allowed(vertex, strategy, widen));
    }

    private void RecordNeighbour(int vertex, long to, int direction)
    {
        foreach (ref readonly Arc arc in State.Graph[direction].Pushed[vertex])
        {
            long neighbour = State.Values[arc.Other];
            if (arc.Other != 0 && arc.Other != vertex && direction * (to - neighbour) > arc.Length)
            {
                Rejection.Add(Demand(arc.Other, neighbour, -direction, Stays));
                Rejection.Add(View.LinkOf(arc.Tag));
                Rejection.Add(Demand(vertex, to, direction, default));
                return;
            }
        }
    }

    /// <summary>The link that asks a vertex to go at least as far as a value.</summary>
    private Link Demand(int vertex, long value, int direction, in Note note) =>
        direction == Direction.Up
            ? new Link(default, View[vertex], Variable.Origin, -value, note)
            : new Link(default, Variable.Origin, View[vertex], value, note);
}
