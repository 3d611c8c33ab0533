using DbmKernel.Reference;

namespace DbmKernel.Tests;

/// <summary>A twin's costs, in the product's form and the reference's.</summary>
internal sealed class PricedTwin(Twin twin)
{
    private readonly long[] _weights = new long[twin.Size];
    private readonly List<(Inequality Arc, long Price)> _wishes = [];

    public CostModel Costs { get; } = new();

    public Int128 CostOf(long[] byVertex) => TextbookCosts.CostOf(byVertex, _weights, _wishes);

    public void AddRandom(Dice dice, long scale, int count)
    {
        for (int added = 0; added < count; added++)
        {
            int vertex = dice.Int(1, twin.Size - 1);
            long price = dice.Long(0, 5);
            if (dice.Chance(30))
            {
                long weight = dice.Long(-5, 5);
                Costs.Maximize(twin.Vertices[vertex], weight);
                _weights[vertex] -= weight;
            }
            else if (dice.Chance(50))
            {
                long time = dice.Long(-scale / 2, scale / 2);
                long latePrice = dice.Long(0, 5);
                Costs.Target(twin.Vertices[vertex], time, price, latePrice);
                _wishes.AddRange(
                    (new Inequality(vertex, 0, -time), price),
                    (new Inequality(0, vertex, time), latePrice)
                );
            }
            else
            {
                Constraint wish = twin.RandomConstraint(dice, scale);
                Costs.Prefer(wish, price);
                _wishes.AddRange(Twin.ArcsOf(wish).Select(arc => (arc, price)));
            }
        }
    }

    /// <summary>Compares an outcome with the reference's, and checks its proof.</summary>
    public void Verify(OptimizerOutcome outcome, Tally tally)
    {
        tally.Count($"{outcome.Status}");
        if (Textbook.BellmanFord(twin.Size, twin.Arcs) is null)
        {
            Twin.VerifyConflict(outcome.Conflict, twin.System.ConstraintOf);
        }
        else if (TextbookCosts.Least(twin.Arcs, _weights, _wishes) is Int128 least)
        {
            twin.VerifySolution(outcome.Solution.Values);
            Assert.Equal(least, outcome.Total);
            Assert.Equal(least, CostOf([0, .. outcome.Solution.Values]));
            Int128 weighted = TextbookCosts.CostOf([0, .. outcome.Solution.Values], _weights, []);
            Assert.Equal(least, outcome.Missed.Aggregate(weighted, (sum, miss) => sum + miss.Cost));
            Assert.True(outcome.Verify(twin.System, Costs));
        }
        else
        {
            Assert.Equal(OptimizerStatus.Unbounded, outcome.Status);
            Assert.Contains([1L << 50, -(1L << 50)], shift => RunsAway(outcome.Runaways, shift));
        }
    }

    private bool RunsAway(IReadOnlyList<Variable> runaways, long shift)
    {
        Int128[] start = Textbook.BellmanFord(twin.Size, twin.Arcs)!;
        long[] Moved(long by) =>
            [.. start.Select((value, vertex) => (long)value + (runaways.Contains(twin.Vertices[vertex]) ? by : 0))];
        long[] far = Moved(2 * shift);
        return twin.Arcs.TrueForAll(arc => arc.HoldsAt(far)) && CostOf(far) < CostOf(Moved(shift));
    }
}
