using DbmKernel.Search;

namespace DbmKernel.Tests;

public sealed class SetupPropagatorTests
{
    [Fact]
    public void EachClauseThatItAddsFollowsFromTheSetups() =>
        Explanations.Verify(
            (test, dice) =>
            {
                long[][] setups =
                [
                    .. test.Variables.Select(_ => Array.ConvertAll(test.Variables, _ => dice.Pick(0L, 0L, 1L, 5L))),
                ];
                Machine machine = test.AddMachine(separatesAll: dice.Chance(50), before: machine =>
                    test.Engine.Add(
                        new SetupPropagator(test.Engine, machine, (first, second) => setups[first][second], test.Budget)
                    )
                );
                test.Require(values =>
                    Explanations
                        .Neighbours(machine, values)
                        .All(pair => Explanations.Room(machine, pair, values) >= setups[pair.First][pair.Second])
                );
            }
        );
}
