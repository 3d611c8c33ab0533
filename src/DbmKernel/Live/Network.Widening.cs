using DbmKernel.Graph;
using DbmKernel.Live;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

// The smallest change of bounds that admits a move.
public sealed partial class Network
{
    private MoveResult MoveWidening(Variable variable, long to, MoveStrategy strategy, int direction, ulong amount)
    {
        if (Room(variable.Vertex, direction, strategy, amount, widen: true) < amount)
        {
            return Refuse(variable.Vertex, to, strategy, direction, widen: true);
        }

        Checkpoint before = State.Open();
        try
        {
            bool movesAll = strategy == MoveStrategy.Shift;
            using var widened = new Pooled<int>(movesAll ? View.VariableCount : Search.Settled.Length);
            int count = 0;
            for (int index = 0; index < widened.Span.Length; index++)
            {
                int vertex = movesAll ? index + 1 : Search.Settled[index];
                ulong rise = movesAll ? amount : amount - Search.DistanceOf(vertex);
                Int128 height = (direction * State.Values[vertex]) + (Int128)rise;
                if (WidenTo(vertex, direction, height))
                {
                    widened.Span[count++] = vertex;
                }
            }

            MoveResult result = Move(variable, to, strategy);
            foreach (int vertex in widened.Span[..count])
            {
                Window bounds = Window.FromDistances(
                    State.Graph[Direction.Down].Bounds[vertex],
                    State.Graph[Direction.Up].Bounds[vertex]
                );
                State.LastChange.AddWidened(new WidenedBounds(View[vertex], bounds));
            }

            Commit(before);
            return result;
        }
        catch (OverflowException)
        {
            Rollback(before);
            throw;
        }
    }

    /// <summary>
    /// Raises every bound on a vertex that lies below a height to just that height, and tells whether there was one.
    /// </summary>
    private bool WidenTo(int vertex, int direction, Int128 height)
    {
        GraphSide side = State.Graph[direction];
        if (side.Bounds[vertex] == Ticks.NoMax || side.Bounds[vertex] >= height)
        {
            return false;
        }

        long length = Ticks.Within(height, Limits.MaxConstant);
        State.Scratch.Clear();
        foreach (ref readonly Arc arc in side.Pushed[vertex])
        {
            if (arc.Other == 0 && arc.Length < length)
            {
                State.Scratch.Add(arc.Tag);
            }
        }

        foreach (int tag in State.Scratch)
        {
            Row row = View.RowAt(tag >> 1);
            State.SetRow(tag >> 1, (tag & 1) == 0 ? row with { Max = length } : row with { Min = -length });
        }

        return true;
    }
}
