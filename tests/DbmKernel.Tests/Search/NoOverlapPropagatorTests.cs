namespace DbmKernel.Tests;

public sealed class NoOverlapPropagatorTests
{
    [Fact]
    public void EachExplanationFollowsFromTheMachine() =>
        Explanations.Verify((test, dice) => test.AddMachine(separatesAll: dice.Chance(50)));
}
