using DbmKernel.Formats;

namespace DbmKernel.Tests;

/// <summary>A network that has rolled on, as the other engines and a later process see it.</summary>
public sealed class HandOnTests
{
    private readonly Network _network = Network.Solve(new ConstraintSystem()).Value;

    [Fact]
    public void StandInsAreNoEventsAndCostNothing()
    {
        Variable gone = _network.AddVariable("gone");
        Variable kept = _network.AddVariable("kept", 10, 20);
        Assert.True(_network.TryAdvance(now: 12));
        _network.Drop(gone);
        ConstraintSystem system = _network.ToSystem();
        Assert.Equal([kept], system.Variables.Where(variable => !variable.IsStandIn));

        var near = new CostModel();
        near.StayNear(Optimizer.Solve(system, new CostModel()).Solution);
        Assert.Equal("kept = 12", $"{Optimizer.Solve(_network.ToSystem(), near).Solution}");

        Dispatcher dispatcher = Dispatcher.Compile(_network.ToSystem()).Value;
        Assert.Equal(ReportStatus.TooEarly, dispatcher.Report(kept, 11));
        Assert.Equal(ReportStatus.Accepted, dispatcher.Report(kept, 15));
        Assert.True(dispatcher.IsFinished);
    }

    [Fact]
    public void AnEventWhoseFactIsRemovedIsToComeAgain()
    {
        Variable a = _network.AddVariable("a", 0, 100);
        Assert.True(_network.TryAdvance(30));
        Assert.True(_network.TryRecord(a, 5, out ConstraintId fact));
        _network.Remove(fact);
        Assert.True(_network.TryAdvance(40));
        Assert.Equal(new Window(40, 100), _network.WindowOf(a));
        Assert.All(_network.Constraints(), _network.Remove);
    }

    [Fact]
    public void RetiringKeepsBothLabelsAndTheCostsGoOn()
    {
        Variable a = _network.AddVariable("a", 0, 10);
        Variable b = _network.AddVariable("b");
        Variable c = _network.AddVariable("c");
        Assert.True(_network.TryAdd((b - a >= 3).WithLabel("taxi"), out _));
        Assert.True(_network.TryAdd((c - b >= 4).WithLabel("climb"), out _));
        var costs = new CostModel();
        costs.Target(b, time: 0);
        costs.Minimize(c);
        costs.Remove(b);
        _network.Retire(b);

        Assert.Equal(7, Optimizer.Solve(_network.ToSystem(), costs).Total);
        Assert.False(_network.TryAdd(c - a <= 6, out _));
        Assert.Contains("taxi + climb", $"{_network.LastConflict}", StringComparison.Ordinal);
    }

    [Fact]
    public void ALoadedNetworkIsSearchedByNameAndLabel()
    {
        Assert.True(_network.TryAdd((_network.AddVariable("a") >= 7).WithLabel("curfew"), out _));
        using var stream = new MemoryStream();
        NetworkFile.Save(_network, stream);
        stream.Position = 0;
        Network loaded = NetworkFile.Load(stream);

        Assert.Equal(7, loaded.ValueOf(loaded.FindVariable("a")!.Value));
        Assert.Equal(7, loaded.ConstraintOf(Assert.Single(loaded.FindConstraints("curfew"))).Min);
        Assert.Null(loaded.FindVariable("b"));
    }
}
