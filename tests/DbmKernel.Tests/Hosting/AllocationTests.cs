namespace DbmKernel.Tests;

/// <summary>
/// These run alone. The engines rent from the shared array pool, and a test on another thread can take the array that a
/// warm call has just returned.
/// </summary>
[CollectionDefinition(nameof(AllocationTests), DisableParallelization = true)]
[Collection(nameof(AllocationTests))]
public sealed class AllocationTests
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
    public void ARollingHorizonKeepsItsSizeAndAllocatesNothing()
    {
        const int Window = 50;
        Network network = Network.Solve(new ConstraintSystem()).Value;
        var events = new Variable[Window];
        long next = 0;
        void Roll()
        {
            for (int step = 0; step < 2000; step++)
            {
                ref Variable slot = ref events[next % Window];
                if (next >= Window)
                {
                    long time = network.ValueOf(slot) + (next % 3);
                    Assert.True(network.TryRecord(slot, time, out _) && network.TryAdvance(time));
                    network.Retire(slot);
                }

                slot = network.AddVariable("event");
                if (next > 0)
                {
                    Assert.True(
                        network.TryAdd((slot - events[(next - 1) % Window]).Between(5, 60).WithLabel("headway"), out _)
                    );
                }

                next++;
            }
        }

        Assert.Equal(0, Widths.AllocatedBy(Roll));
        Assert.Equal((Window, Window + 1), (network.Variables.Count, network.Values.Length));
        Assert.InRange(network.RowCount, Window, 4 * Window);
    }

    [Theory]
    [InlineData(11)]
    [InlineData(1500)]
    public void SolvingAndEditingAllocateNothing(int size)
    {
        var twin = new Twin(size);
        for (int later = 1; later <= size; later++)
        {
            Assert.All(Enumerable.Range(1, Math.Min(later, 10)), step => twin.Add(later - step, later, step, 9 * step));
        }

        Network network = Network.Solve(twin.System).Value;
        ConstraintId link = twin.System.Table.View.IdOf(size + 3);
        Variable last = twin.Vertices[size];
        bool isRight = true;
        long allocated = Widths.AllocatedBy(() =>
        {
            Network.SolveInto(twin.System, network);
            for (int edit = 1; edit <= 100; edit++)
            {
                using Trial trial = network.BeginTrial();
                isRight &= network.TryAdd((twin.Vertices[1] >= 2 + (edit % 5)).WithLabel("late"), out _);
                isRight &= network.WindowOf(last).Max == 9 * size && !network.TryAdd(last <= 0, out _);
                network.Remove(link);
            }
        });
        Assert.Equal((true, 0), (isRight, allocated));
    }

    [Trait("Category", "Kernel")]
    [Theory]
    [InlineData(11, 1)]
    [InlineData(50, 1)]
    [InlineData(50, 1 << 20)]
    [InlineData(20, 1L << 40)]
    [InlineData(200, 1)]
    public void APlanningLoopAllocatesNothing(int size, long unit)
    {
        var twin = new Twin(size);
        Assert.All(Enumerable.Range(1, size), vertex => twin.Add(vertex - 1, vertex, 2 * unit, 9 * unit));
        Variable last = twin.Vertices[size];
        DistanceMatrix plan = DistanceMatrix.Close(twin.System).Value;
        (DistanceMatrix early, DistanceMatrix late) = (plan.Copy(), plan.Copy());
        long[] point = [.. plan.Earliest().Values];
        bool isRight = true;
        long allocated = Widths.AllocatedBy(() =>
        {
            DistanceMatrix.CloseInto(twin.System, plan);
            plan.CopyTo(early);
            plan.CopyTo(late);
            isRight &= early.TryAdd(last.Between(3 * size * unit, 4 * size * unit).WithLabel("early"), out _);
            isRight &= late.TryAdd(last >= 5 * size * unit, out _) && !late.TryAdd(last <= 0, out _);
            isRight &= plan.Includes(early) && plan.Contains(point) && !early.Contains(point);

            // Lanes of 64 bits are closed anew, and a rejection there lists its cycle.
            isRight &= unit > int.MaxValue || !early.TryIntersectWith(late);
            isRight &= plan.TryIntersectWith(late);
            early.HullWith(late);
            early.Free(twin.Vertices[1]);
            isRight &= plan.TryIntersectWith(early) && early.TryIntersectWith(late);
        });
        Assert.Equal((true, 0), (isRight, allocated));
    }

    [Trait("Category", "Kernel")]
    [Theory]
    [InlineData(3)]
    [InlineData(1_000_000)]
    public void NoOperationOnAZoneAllocates(int constant)
    {
        Zone other = Zone.Universal(9);
        Zone start = Zone.Zero(9);
        Zone zone = start.Copy();
        other.TryConstrain(0, 2, ClockBound.LessThan(-1));
        int[] limits = [.. Enumerable.Repeat(constant - 1, 10)];
        long[] point = new long[10];
        var visited = new VisitedZones(9);
        bool holds = true;
        long bytes = Widths.AllocatedBy(() =>
        {
            start.CopyTo(zone);
            zone.Delay();
            holds &= zone.TryConstrain(1, 0, ClockBound.AtMost(constant)) && zone.TryIntersectWith(other);
            zone.Reset(2, 1);
            zone.CopyClock(3, 2);
            zone.Shift(4, 2);
            zone.Free(5);
            zone.Past();
            zone.HullWith(start);
            zone.Extrapolate(limits);
            zone.Extrapolate(limits, limits);
            holds &= zone.Contains(point, zone.FindPoint(point)) && zone.Includes(start, limits, limits);
            holds &= zone.RelationTo(start) == ZoneRelation.Superset && zone.GetHashCode() != start.GetHashCode();
            visited.Clear();
            holds &= visited.TryAdd(zone) && visited.Covers(start);
        });
        Assert.Equal((0, true), (bytes, holds));
    }

    [Trait("Category", "Kernel")]
    [Fact]
    public void ClosingIntoALargerMatrixAllocatesNothing()
    {
        Twin twin = Twin.Random(new Dice(2), 150, 900);
        DistanceMatrix matrix = DistanceMatrix.Close(Twin.Random(new Dice(3), 200, 900).System).Value;
        Assert.Equal(0, Widths.AllocatedBy(() => DistanceMatrix.CloseInto(twin.System, matrix)));
    }

    [Trait("Category", "Kernel")]
    [Fact]
    public void AFurtherSolutionAllocatesNothing()
    {
        Elimination elimination = Elimination.Run(Twin.Random(new Dice(1), 100, 400, bounded: true).System).Value;
        long[] values = new long[100];
        Choice random = Choice.Random(1);
        Assert.Equal(0, Widths.AllocatedBy(() => elimination.Choose(random, values)));
    }
}
