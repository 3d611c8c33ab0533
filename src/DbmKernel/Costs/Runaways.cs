using DbmKernel.Support;

namespace DbmKernel.Costs;

/// <summary>
/// Where no real flow balances the weights, the vertices that the stuck flow can reach are cut off from the origin.
/// Moving them all one way breaks no constraint, and lowers the total without end.
/// </summary>
internal static class Runaways
{
    /// <summary>The vertices that can fall for ever or, if there are none, those that can rise.</summary>
    public static IEnumerable<int> Of(FlowProblem problem, Basis basis)
    {
        int[] stuck = [.. basis.Order.Where(vertex => basis.Branches[vertex].IsStuck)];
        int[] senders = Array.FindAll(stuck, vertex => basis.Branches[vertex].Flow > 0);
        bool falls = senders.Length > 0;
        IEnumerable<(int From, int To)> open = OpenWays(problem, basis);
        ILookup<int, int> next = falls
            ? open.ToLookup(way => way.From, way => way.To)
            : open.ToLookup(way => way.To, way => way.From);
        HashSet<int> reached = [.. falls ? senders : stuck];
        var waiting = new Stack<int>(reached);
        while (waiting.TryPop(out int vertex))
        {
            foreach (int other in next[vertex].Where(reached.Add))
            {
                waiting.Push(other);
            }
        }

        return reached.Order();
    }

    /// <summary>Along each arc that has room, and against each that carries something.</summary>
    private static IEnumerable<(int From, int To)> OpenWays(FlowProblem problem, Basis basis)
    {
        Dictionary<int, long> flows = basis.Flows(problem).ToDictionary();
        for (int name = -2 * problem.Wishes.Length; name < 2 * problem.View.Rows.Length; name++)
        {
            (int tail, int head, long length) = problem.ArcOf(name);
            long flow = flows.GetValueOrDefault(name);
            if (length != Ticks.NoMax && flow < problem.CapacityOf(name))
            {
                yield return (tail, head);
            }

            if (flow > 0)
            {
                yield return (head, tail);
            }
        }
    }
}
