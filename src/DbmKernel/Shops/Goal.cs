using DbmKernel.Graph;
using DbmKernel.Storage;

namespace DbmKernel.Shops;

/// <summary>An order that works, with its best solution.</summary>
/// <param name="Order">The order.</param>
/// <param name="Values">The solution, by vertex.</param>
/// <param name="Score">The objective or the total cost; 0 with neither, and null if it has no least value.</param>
internal sealed record Candidate(Order Order, long[] Values, Int128? Score);

/// <summary>
/// What a search wants: the least value of a vertex, the least cost, or any order. With costs, the prices of activities
/// that are left out count too.
/// </summary>
internal sealed record Goal(int? Objective, CostModel? Costs)
{
    public bool IsAnyOrder => Objective is null && Costs is null;

    /// <summary>Whether the plain constraints are known to give the objective a least value.</summary>
    public bool IsBounded { get; init; }

    /// <summary>The vertices that the score depends on.</summary>
    public IEnumerable<int> Vertices(SystemView view)
    {
        IEnumerable<Row> preferred = Costs
            ?.Preferences.ToArray()
            .Select(preference => view.ToRow(preference.Constraint))
            ?? [];
        IEnumerable<int> weighted = Costs?.Weights.ToArray().Select(term => term.Variable.Vertex) ?? [];
        return [Objective ?? 0, .. weighted, .. preferred.SelectMany(row => (int[])[row.From, row.To])];
    }

    /// <summary>
    /// Solves the system under an order, or gives null if it fails there. Every result passes through here, so no
    /// heuristic has to be right.
    /// </summary>
    public Candidate? Judge(ConstraintTable source, Order order, Budget budget)
    {
        budget.Spend((Costs is null ? 25L : 100L) * source.RowCount);
        var system = new ConstraintSystem(order.Apply(source));
        var options = new SolveOptions { CancellationToken = budget.Cancellation };
        OptimizerOutcome? cheapest = Costs is null ? null : Optimizer.Solve(system, Costs, null, options);
        if (cheapest?.Status == OptimizerStatus.Optimal)
        {
            Int128 skipped = source
                .Optional.Values.Distinct()
                .Where(start => order.Modes[start] == ActivityRows.Absent)
                .Aggregate(Int128.Zero, (sum, start) => sum + source.Activities[start].SkipPrice!.Value);
            return new Candidate(order, [0, .. cheapest.Solution.Values], cheapest.Total + skipped);
        }

        long[] values = new long[source.VertexCount];
        if (ExtremeSolution.Find(system.Table.View.Rows, values, latest: false, budget.Cancellation) is not null)
        {
            return null;
        }

        bool runsAway =
            cheapest is not null
            || (Objective is int objective && !IsBounded && !HasLeastValue(system.Table.View, objective));
        return new Candidate(order, values, runsAway ? null : values[Objective ?? 0]);
    }

    /// <summary>Whether some chain of lower bounds leads from a vertex to the origin.</summary>
    public static bool HasLeastValue(SystemView view, int vertex)
    {
        using var graph = PooledGraph.FromRows(view.Rows, view.VertexCount, reversed: false);
        bool[] isReached = new bool[view.VertexCount];
        Stack<int> open = new([vertex]);
        while (!isReached[0] && open.TryPop(out int next))
        {
            foreach (Arc arc in graph.ArcsOf(next))
            {
                if (!isReached[arc.Other])
                {
                    isReached[arc.Other] = true;
                    open.Push(arc.Other);
                }
            }
        }

        return isReached[0];
    }
}
