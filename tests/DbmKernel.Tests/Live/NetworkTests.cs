namespace DbmKernel.Tests;

public sealed class NetworkTests
{
    [Fact]
    public void WarmOperationsAllocateNothing()
    {
        var dice = new Dice(1);
        Twin twin = Twin.Random(dice, 60, 90, bounded: true);
        Network network = Network.Solve(twin.System).Value;
        (Constraint Constraint, Variable Variable)[] work =
        [
            .. Enumerable.Range(0, 500).Select(_ => (twin.RandomConstraint(dice, 100), dice.Pick(twin.Vertices[1..]))),
        ];
        int rejected = 0;
        int moved = 0;
        Assert.Equal(
            0,
            Widths.AllocatedBy(() =>
            {
                for (int step = 0; step < work.Length; step++)
                {
                    Checkpoint before = network.Checkpoint();
                    (Constraint constraint, Variable variable) = work[step];
                    rejected += network.TryAdd(constraint, out ConstraintId id) ? 0 : 1;
                    network.Move(
                        variable,
                        network.ValueOf(variable) + (step % 7) - 3,
                        (MoveStrategy)(step % 5),
                        widen: step % 3 == 0
                    );
                    moved += network.LastMoved.Length;
                    network.TrySetBounds(network.AddVariable("new", 0), 5, network.WindowOf(variable).Max);
                    network.Remove(id.IsNone ? variable.Bounds : id);
                    network.Rollback(before);
                }
            })
        );
        Assert.True(rejected > 100 && moved > 100);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MemoryStaysFlatOverAMillionEdits(bool underACheckpoint)
    {
        Twin twin = Twin.Random(new Dice(2), 20, 20, bounded: true);
        Network network = Network.Solve(twin.System).Value;
        long[] start = [.. network.Values];
        Checkpoint? outer = underACheckpoint ? network.Checkpoint() : null;
        Assert.Equal(
            0,
            Widths.AllocatedBy(() =>
            {
                for (int step = 0; step < 170_000; step++)
                {
                    Variable variable = twin.Vertices[1 + (step % 20)];
                    Window window = network.WindowOf(variable);
                    Checkpoint inner = network.Checkpoint();
                    network.TryFix(variable, (step % 3 == 0 ? window.Max : window.Min)!.Value, out ConstraintId id);
                    network.Remove(id);
                    network.Commit(inner);
                }
            })
        );
        Assert.InRange(network.TrailLength, 0, underACheckpoint ? 25 : 0);
        Assert.Equal(twin.System.Table.RowCount + 1, network.RowCount);
        Assert.NotEqual(start, network.Values.ToArray());
        if (outer is Checkpoint checkpoint)
        {
            network.Rollback(checkpoint);
            Assert.Equal(start, network.Values);
        }
    }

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
