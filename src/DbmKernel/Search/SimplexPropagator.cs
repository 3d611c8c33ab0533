using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Where being early can cost, the earliest values are no candidate. This gives the cheapest under the edges in force.
/// If even those pass the cap, the edges that carry the simplex's flow are the conflict: a Benders cut.
/// </summary>
internal sealed class SimplexPropagator : IPropagator
{
    private readonly Engine _engine;
    private readonly CostPropagator _cost;
    private readonly Budget _budget;
    private readonly SystemView _variables;
    private readonly CostModel _costs = new();
    private readonly CostTerm[] _onBooleans;

    /// <summary>What the terms that are no hinges add beside their weights.</summary>
    private readonly Int128 _constant;

    /// <param name="engine">The engine.</param>
    /// <param name="variableCount">How many of its variables are numbers, the constant 0 included.</param>
    /// <param name="terms">The costs, which must have a least total under the edges that always hold.</param>
    /// <param name="cost">Holds the cap.</param>
    /// <param name="budget">What its work is paid from.</param>
    public SimplexPropagator(Engine engine, int variableCount, CostTerm[] terms, CostPropagator cost, Budget budget)
    {
        _engine = engine;
        _cost = cost;
        _budget = budget;
        var table = new ConstraintTable();
        while (table.VertexCount < variableCount)
        {
            table.AddVariable("", null, null);
        }

        _variables = table.View;
        _onBooleans = Array.FindAll(terms, term => Math.Max(term.Head, term.Tail) >= variableCount);
        foreach (CostTerm term in terms.Where(term => Math.Max(term.Head, term.Tail) < variableCount))
        {
            if (term.IsHinge)
            {
                _costs.Prefer(_variables.ToConstraint(Row.Arc(term.Tail, term.Head, term.Length)), term.Price);
                continue;
            }

            _costs.Minimize(_variables[term.Head], term.Price);
            _costs.Maximize(_variables[term.Tail], term.Price);
            _constant -= Math.BigMul(term.Length, term.Price);
        }
    }

    public IEnumerable<int> WakingSides => [];

    public bool Propagate() => true;

    public void Explain(Literal literal, int data, int moment, List<Literal> reasons) =>
        throw new InvalidOperationException("It sets no literal.");

    public bool Accepts(long[] values)
    {
        Edge[] edges = [.. _engine.Differences.EdgesInForce];
        _budget.Spend(60L * (edges.Length + _variables.VertexCount));
        OptimizerOutcome cheapest = Optimizer.Solve(
            SystemOf(edges),
            _costs,
            null,
            new SolveOptions { CancellationToken = _budget.Cancellation }
        );
        Int128 total = _onBooleans.Aggregate(cheapest.Total + _constant, (sum, term) =>
            sum + Math.BigMul(values[term.Head] - values[term.Tail] - term.Length, term.Price)
        );
        if (!(total > _cost.Cap))
        {
            cheapest.Solution.Values.CopyTo(values.AsSpan(1));
            return true;
        }

        List<Literal> conflict = _engine.Trail.Fail();
        IEnumerable<ConstraintId> carrying = cheapest.Proof.Select(entry => entry.Link.Id);
        conflict.AddRange(
            carrying.Where(id => !id.IsNone && id.Row < edges.Length).Select(id => edges[id.Row].Enabler)
        );
        conflict.AddRange(_onBooleans.Select(term => Literal.AtLeast(term.Head, values[term.Head])));
        conflict.AddRange(_onBooleans.Select(term => Literal.AtMost(term.Tail, values[term.Tail])));
        return false;
    }

    /// <summary>A row for each edge, and then for each variable's bounds at the root.</summary>
    private ConstraintSystem SystemOf(Edge[] edges)
    {
        Trail trail = _engine.Trail;
        var table = new ConstraintTable(_variables.WithoutRows);
        table.ReserveRows(edges.Length + _variables.VertexCount);
        Array.ForEach(edges, edge => table.Add(Row.Arc(edge.Tail, edge.Head, edge.Length)));
        for (int variable = 1; variable < _variables.VertexCount; variable++)
        {
            long min = -trail.BoundAt((2 * variable) + 1, trail.CountAt(0));
            long max = trail.BoundAt(2 * variable, trail.CountAt(0));

            // A bound that is no constant follows from the edges, or rules out only what no cheapest solution needs.
            table.Add(
                new Row(
                    0,
                    variable,
                    Math.Abs(min) <= Limits.MaxConstant ? min : Ticks.NoMin,
                    Math.Abs(max) <= Limits.MaxConstant ? max : Ticks.NoMax
                )
            );
        }

        return new ConstraintSystem(table);
    }
}
