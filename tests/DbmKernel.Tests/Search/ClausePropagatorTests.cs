using DbmKernel.Search;

namespace DbmKernel.Tests;

public sealed class ClausePropagatorTests
{
    [Fact]
    public void EachExplanationFollowsFromTheClauses() =>
        Explanations.Verify(
            (test, dice) =>
            {
                for (int count = dice.Int(4, 14); count > 0; count--)
                {
                    Literal[] clause =
                    [
                        .. dice.Shuffle(test.Variables)
                            .Take(2)
                            .Select(variable => new Literal((2 * variable) + 1, -dice.Long(2, 6))),
                    ];
                    clause = Array.ConvertAll(clause, literal => dice.Chance(50) ? literal : !literal);
                    test.Engine.Clauses.Add(clause);
                    test.Require(values => clause.Any(literal => literal.HoldsAt(values)));
                }

                // The earliest values are a solution only once each bound that a clause names has been decided.
                foreach (
                    Literal bound in test.Variables.SelectMany(variable =>
                        Enumerable.Range(2, 5).Select(least => Literal.AtLeast(variable, least))
                    )
                )
                {
                    test.Engine.Branching.Bump(bound);
                }
            }
        );
}
