using DbmKernel.Search;

namespace DbmKernel.Tests;

public sealed class DifferencePropagatorTests
{
    [Fact]
    public void EachExplanationFollowsFromTheEdges() =>
        Explanations.Verify(
            (test, dice) =>
            {
                Edge AnyEdge(Literal enabler) =>
                    new(dice.Pick(test.Variables), dice.Pick(test.Variables), dice.Long(-3, 1), enabler);
                for (int count = dice.Int(2, 5); count > 0; count--)
                {
                    Literal choice = test.AddBoolean();
                    foreach (Edge edge in (Edge[])[AnyEdge(choice), AnyEdge(!choice)])
                    {
                        test.Engine.Differences.Add(edge);
                        test.Require(values =>
                            !edge.Enabler.HoldsAt(values) || values[edge.Head] - values[edge.Tail] <= edge.Length
                        );
                    }
                }
            }
        );
}
