using DbmKernel.Search;

namespace DbmKernel.Tests;

public sealed class CostPropagatorTests
{
    [Fact]
    public void EachExplanationFollowsFromTheCap() =>
        Explanations.Verify(
            (test, dice) =>
            {
                test.AddMachine(separatesAll: true);
                AddCosts(
                    test,
                    Array.ConvertAll(test.Variables, variable => new CostTerm(
                        0,
                        variable,
                        dice.Long(0, 4),
                        dice.Long(1, 3),
                        dice.Chance(60)
                    )),
                    dice.Int(0, 16)
                );
            }
        );

    internal static CostPropagator AddCosts(Explanations test, CostTerm[] terms, long cap)
    {
        var cost = new CostPropagator(test.Engine.Trail, terms, test.Budget) { Cap = cap };
        test.Engine.Add(cost);
        test.Require(values =>
            terms.Sum(term =>
                term.Price
                * Math.Max(values[term.Head] - values[term.Tail] - term.Length, term.IsHinge ? 0 : long.MinValue)
            ) <= cap
        );
        return cost;
    }
}
