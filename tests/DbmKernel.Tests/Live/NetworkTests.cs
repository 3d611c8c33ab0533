namespace DbmKernel.Tests;

public sealed class NetworkTests
{
    [Fact]
    public void ALocalChangeScansOnlyItsNeighbourhood()
    {
        var system = new ConstraintSystem();
        Variable[] chain =
        [
            .. Enumerable.Range(0, 50_000).Select(index => system.AddVariable("x", 10L * index, (10L * index) + 100)),
        ];
        Assert.All(chain.Zip(chain.Skip(1)), pair => system.Add(pair.Second - pair.First >= 5));
        Network network = Network.Solve(system).Value;
        Assert.True(network.TryAdd(chain[1001] - chain[1000] >= 30, out _));
        Assert.Equal(chain.AsSpan(1001, 4), network.LastMoved);
        Assert.False(network.TryAdd(chain[2001] - chain[2000] >= 111, out _));
        Assert.InRange(network.Search.ArcsScanned, 1, 100);
    }

    [Fact]
    public void AnOverflowChangesNothing()
    {
        var twin = new Twin(5);
        twin.Add(0, 1, 0, null);
        Assert.All(Enumerable.Range(1, 3), vertex => twin.Add(vertex, vertex + 1, Limits.MaxConstant, null));
        ConstraintId last = twin.Add(4, 5, 0, null);
        Network network = Network.Solve(twin.System).Value;
        long[] before = [.. network.Values];
        Constraint tooFar = twin.Vertices[5] - twin.Vertices[4] >= Limits.MaxConstant;
        Assert.Throws<OverflowException>(() => network.TryAdd(tooFar, out _));
        Assert.Throws<OverflowException>(() => network.TryChange(last, tooFar));
        Assert.All(Enum.GetValues<MoveStrategy>().Where(strategy => strategy != MoveStrategy.Alone), strategy =>
        {
            Assert.Throws<OverflowException>(() => network.Move(twin.Vertices[1], Limits.MaxConstant, strategy));
            Assert.Throws<OverflowException>(() =>
                network.Move(twin.Vertices[1], Limits.MaxConstant, strategy, widen: true)
            );
        });
        Assert.Equal(before, network.Values);
        Assert.Equal((0, 0), (network.ConstraintOf(last).Min, network.TrailLength));
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        var system = new ConstraintSystem();
        Variable a = system.AddVariable("a", 0, 5);
        Variable b = system.AddVariable("b");
        Network network = Network.Solve(system).Value;
        Assert.Contains(
            "0 <= a <= 5",
            Assert.Throws<ArgumentException>(() => Network.FromSolution(system, [6, 0])).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => network.Move(Variable.Origin, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => network.Move(a, 1, (MoveStrategy)9));
        Assert.Throws<ArgumentOutOfRangeException>(() => network.AddVariable("c", 2, 1));
        Assert.Throws<ArgumentException>(() => network.TryChange(a.Bounds, b <= 1));
        network.Checkpoint();
        Assert.Throws<ArgumentException>(() => network.Rollback(network.Copy().Checkpoint()));
        Assert.Throws<ArgumentException>(() => network.Rollback(default));
    }
}
