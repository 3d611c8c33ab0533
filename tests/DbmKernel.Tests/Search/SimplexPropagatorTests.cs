using DbmKernel.Search;

namespace DbmKernel.Tests;

public sealed class SimplexPropagatorTests
{
    [Fact]
    public void EachCutFollowsFromTheCap() =>
        Explanations.Verify(
            (test, dice) =>
            {
                CostTerm[] terms =
                [
                    .. test.Variables.Select(variable => new CostTerm(
                        variable,
                        0,
                        -dice.Long(2, 5),
                        dice.Long(1, 3),
                        IsHinge: true
                    )),
                    .. test.Variables.Select(variable => new CostTerm(
                        0,
                        variable,
                        dice.Long(2, 5),
                        dice.Long(1, 3),
                        IsHinge: true
                    )),
                ];
                CostPropagator cost = CostPropagatorTests.AddCosts(test, terms, dice.Int(0, 12));
                test.AddMachine(separatesAll: true);
                test.Engine.Add(
                    new SimplexPropagator(test.Engine, test.Variables.Length + 1, terms, cost, test.Budget)
                );
                test.HasOnlyEdges = true;
            }
        );
}
