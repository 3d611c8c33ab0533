using DbmKernel.Search;

namespace DbmKernel.Tests;

public sealed class EdgeFindingPropagatorTests
{
    [Fact]
    public void EachOrderThatItFindsFollowsFromTheMachine() =>
        Explanations.Verify(
            (test, _) =>
            {
                Machine machine = test.AddMachine(separatesAll: true);
                test.Engine.Add(new EdgeFindingPropagator(test.Engine, machine, test.Budget));
            }
        );
}
