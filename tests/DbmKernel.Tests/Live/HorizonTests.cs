namespace DbmKernel.Tests;

public sealed class HorizonTests
{
    [Fact]
    public void AFactIsNeverRewrittenAndStillExplainsOnceRetired()
    {
        var system = new ConstraintSystem();
        Variable left = system.AddVariable("left");
        Variable arrive = system.AddVariable("arrive");
        system.Add((arrive - left).Between(10, 15).WithLabel("run"));
        Network network = Network.Solve(system).Value;
        Assert.True(network.TryRecord(left, 0, out _));

        Assert.Equal(new Window(10, 15), network.Move(arrive, 40, widen: true).Allowed);
        Assert.Equal(
            "arrive >= 40, left <= 0, arrive - left <= 15 (run) cannot hold together: they miss by 25.",
            $"{network.LastConflict}"
        );
        Assert.Contains(
            "the rejected one",
            Assert.Throws<ArgumentException>(() => network.ConstraintOf(network.LastConflict!.Constraints[0])).Message,
            StringComparison.Ordinal
        );

        network.Retire(left);
        Assert.False(network.Move(arrive, 40, widen: true).IsAccepted);
        Assert.Equal(["arrive >= 40", "arrive <= 15 (run, through left)"], network.LastConflict!.Statements);
    }

    [Fact]
    public void ARetirementOutOfRangeChangesNothing()
    {
        var twin = new Twin(3);
        twin.Add(1, 2, null, Limits.MaxConstant);
        twin.Add(2, 3, null, Limits.MaxConstant);
        Network network = Network.Solve(twin.System).Value;
        Assert.Throws<OverflowException>(() => network.Retire(twin.Vertices[2]));
        Assert.Equal((3, 2), (network.Variables.Count, network.Constraints().Count));
    }

    [Fact]
    public void ThePresentTimeCannotBeEditedOrTurnedBack()
    {
        Network network = Network.Solve(new Twin(1).System).Value;
        Assert.True(network.TryAdvance(10));
        Variable now = network.WhyNotEarlier(network.Variables[0])[0].To;
        Action[] misuses =
        [
            () => network.TryAdd(now >= 0, out _),
            () => network.Drop(now),
            () => network.Remove(now.Bounds),
            () => network.Move(now, 3),
            () => network.TrySetBounds(now, 0, 20),
            () => network.TryAdvance(9),
            () => network.AddVariable("past", 0, 9),
        ];
        Assert.All(misuses, misuse => Assert.ThrowsAny<ArgumentException>(misuse));
        Assert.Equal(5, network.ValueOf(network.AddVariable("happened", 5, 5)));
    }
}
