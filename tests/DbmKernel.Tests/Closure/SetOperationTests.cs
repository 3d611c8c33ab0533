using DbmKernel.Reference;

namespace DbmKernel.Tests;

[Trait("Category", "Kernel")]
public sealed class SetOperationTests
{
    [Fact]
    public void EveryMixOfLanesAndSizesEqualsTheReference()
    {
        var tally = new Tally();
        DistanceMatrix reused = DistanceMatrix.Close(new Twin(1).System).Value;
        Dice.Cases(260, dice =>
        {
            int size = dice.Chance(4) ? dice.Int(113, 125) : dice.Int(1, 36);
            Twin twin = Twin.Random(dice, size, 2 * size, dice.Pick(100, 100, 9000, 1 << 20));
            Dictionary<ConstraintId, Constraint> added = [];
            (DistanceMatrix one, Int128[][] ones) = Tightened(dice, twin, added);
            (DistanceMatrix other, Int128[][] others) = Tightened(dice, twin, added);
            bool isDerived = dice.Chance(25);
            if (isDerived)
            {
                int freed = dice.Int(1, size);
                other.Free(twin.Vertices[freed]);
                others = Map(others, (i, j) => (i == freed) == (j == freed) ? others[i][j] : Textbook.Infinity);
                twin.VerifyMatrix(others, other);
            }

            bool includes = ones.Zip(others).All(rows => rows.First.Zip(rows.Second).All(x => x.First >= x.Second));
            Assert.Equal(includes, one.Includes(other));
            tally.Count(includes ? "included" : "not included");

            one.CopyTo(reused);
            reused.HullWith(other);
            twin.VerifyMatrix(Map(ones, (i, j) => Int128.Max(ones[i][j], others[i][j])), reused);

            one.CopyTo(reused);
            Int128[][] meet = Map(ones, (i, j) => Int128.Min(ones[i][j], others[i][j]));
            bool fits = Textbook.Close(meet);
            Assert.Equal(fits, tally.Feasible(reused.TryIntersectWith(other)));
            twin.VerifyMatrix(fits ? meet : ones, reused);
            Assert.Equal(fits, reused.LastConflict is null);
            Assert.Equal(Textbook.Earliest(fits ? meet : ones).AsSpan(1), reused.Earliest().Values);
            if (!fits && !isDerived)
            {
                Twin.VerifyConflict(reused.LastConflict!, id =>
                    added.TryGetValue(id, out Constraint found) ? found : twin.System.ConstraintOf(id)
                );
            }

            long[] point = [0, .. one.Latest().Values];
            point[dice.Int(1, size)] += dice.Pick(0, 0, 1, -1, 20_000, -(1L << 31), 1L << 40);
            point[size] = dice.Chance(5) ? dice.Pick(long.MinValue, long.MaxValue) : point[size];
            bool isInside = Map(ones, (i, j) => (Int128)point[j] - point[i] > ones[i][j] ? 1 : 0)
                .All(row => row.Max() == 0);
            Assert.Equal(isInside, one.Contains(point.AsSpan(1)));
            tally.Count(isInside ? "inside" : "outside");
        });
        tally.Require(20, "feasible", "infeasible", "included", "not included", "inside", "outside");
    }

    [Fact]
    public void AnIntersectionThatTouchesEveryVariableIsClosedAnew()
    {
        Twin twin = Twin.Random(new Dice(5), 270, 500);
        DistanceMatrix loose = DistanceMatrix.Close(twin.System).Value;
        long[] values = [0, .. loose.Earliest().Values];
        Assert.All(Enumerable.Range(1, 270), vertex => twin.Add(0, vertex, values[vertex] - 1, values[vertex] + 1));
        DistanceMatrix tight = DistanceMatrix.Close(twin.System).Value;
        Assert.False(tight.Includes(loose));
        Assert.True(loose.TryIntersectWith(tight));
        Assert.True(loose.SetEquals(tight));
    }

    [Fact]
    public void ReadersMayRaceToUnpackALargeMatrix()
    {
        Twin twin = Twin.Random(new Dice(7), 130, 400);
        DistanceMatrix expected = DistanceMatrix.Close(twin.System).Value.Copy();
        for (int round = 0; round < 20; round++)
        {
            DistanceMatrix shared = DistanceMatrix.Close(twin.System).Value;
            Parallel.For(0, 4, _ => Assert.True(shared.SetEquals(expected) && shared.Copy().Includes(shared)));
        }
    }

    private static Int128[][] Map(Int128[][] shape, Func<int, int, Int128> entry) =>
        [.. shape.Select((row, i) => row.Select((_, j) => entry(i, j)).ToArray())];

    /// <summary>A large constant takes the matrix onto wider lanes.</summary>
    private static (DistanceMatrix, Int128[][]) Tightened(
        Dice dice,
        Twin twin,
        Dictionary<ConstraintId, Constraint> added
    )
    {
        DistanceMatrix matrix = DistanceMatrix.Close(twin.System).Value;
        List<Inequality> arcs = [.. twin.Arcs];
        for (int left = dice.Pick(0, 2, 12); left > 0; left--)
        {
            Constraint constraint = twin.RandomConstraint(dice, dice.Pick(100, 100, 100, 30_000, 1L << 31, 1L << 45));
            if (matrix.TryAdd(constraint, out ConstraintId id))
            {
                added[id] = constraint;
                arcs.AddRange(Twin.ArcsOf(constraint));
            }
        }

        return (matrix, Textbook.Distances(twin.Size, arcs)!);
    }
}
