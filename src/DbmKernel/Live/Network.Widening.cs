using DbmKernel.Graph;
using DbmKernel.Live;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

// The smallest change of bounds that admits a move.
public sealed partial class Network
{
    private readonly List<int> _tagsInTheWay = [];

    private MoveResult MoveWidening(Variable variable, long to, MoveStrategy strategy, int direction, ulong amount)
    {
        if (Room(variable.Vertex, direction, strategy, amount, widen: true) < amount)
        {
            return Refuse(variable.Vertex, to, strategy, direction, widen: true);
        }

        Checkpoint before = _state.Open();
        try
        {
            bool movesAll = strategy == MoveStrategy.Shift;
            using var widened = new Pooled<int>(movesAll ? View.VariableCount : Search.Settled.Length);
            int count = 0;
            for (int index = 0; index < widened.Span.Length; index++)
            {
                int vertex = movesAll ? index + 1 : Search.Settled[index];
                ulong rise = movesAll ? amount : amount - Search.DistanceOf(vertex);
                Int128 height = (direction * _state.Values[vertex]) + (Int128)rise;
                if (WidenTo(vertex, direction, height))
                {
                    widened.Span[count++] = vertex;
                }
            }

            MoveResult result = Move(variable, to, strategy);
            foreach (int vertex in widened.Span[..count])
            {
                Window bounds = Window.FromDistances(
                    _state.Graph[Direction.Down].Bounds[vertex],
                    _state.Graph[Direction.Up].Bounds[vertex]
                );
                _widened.Add(new WidenedBounds(View[vertex], bounds));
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
        GraphSide side = _state.Graph[direction];
        if (side.Bounds[vertex] == Ticks.NoMax || side.Bounds[vertex] >= height)
        {
            return false;
        }

        long length = Ticks.Within(height, Limits.MaxConstant);
        _tagsInTheWay.Clear();
        foreach (ref readonly Arc arc in side.Pushed[vertex])
        {
            if (arc.Other == 0 && arc.Length < length)
            {
                _tagsInTheWay.Add(arc.Tag);
            }
        }

        foreach (int tag in _tagsInTheWay)
        {
            Row row = View.Rows[tag >> 1];
            _state.SetRow(tag >> 1, (tag & 1) == 0 ? row with { Max = length } : row with { Min = -length });
        }

        return true;
    }
}
