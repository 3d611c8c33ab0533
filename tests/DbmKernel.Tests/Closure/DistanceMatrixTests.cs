using System.CommandLine;
using DbmKernel.Reference;

namespace DbmKernel.Tests;

[Trait("Category", "Kernel")]
public sealed class DistanceMatrixTests
{
    [Fact]
    public void AddingEqualsClosingFromNothing()
    {
        var tally = new Tally();
        Dice.Cases(120, dice =>
        {
            Twin twin = Twin.Random(dice, dice.Int(1, 24), 12);
            DistanceMatrix matrix = DistanceMatrix.Close(twin.System).Value;
            Dictionary<ConstraintId, Constraint> added = [];
            for (int step = 0; step < 20; step++)
            {
                // Large constants make narrow lanes widen on the way.
                long scale = dice.Chance(90) ? 100 : dice.Pick(1L << 30, 1L << 31, 1L << 50);
                Constraint constraint = twin.RandomConstraint(dice, scale);
                added[default] = constraint;
                bool fits = Textbook.Distances(twin.Size, [.. twin.Arcs, .. Twin.ArcsOf(constraint)]) is not null;
                Assert.Equal(fits, tally.Feasible(matrix.TryAdd(constraint, out ConstraintId id)));
                Assert.Equal(fits, matrix.LastConflict is null);
                added[id] = constraint;
                twin.Arcs.AddRange(fits ? Twin.ArcsOf(constraint) : []);
                twin.VerifyMatrix(twin.Distances!, matrix);
                if (!fits)
                {
                    Twin.VerifyConflict(matrix.LastConflict!, named =>
                        added.TryGetValue(named, out Constraint found) ? found : twin.System.ConstraintOf(named)
                    );
                }
            }

            Assert.Equal(Textbook.Earliest(twin.Distances!).AsSpan(1), matrix.Earliest().Values);
        });
        tally.RequireBothOutcomes(300);
    }

    [Fact]
    public void AMatrixLeftOnItsLanesTakesEveryChange()
    {
        var tally = new Tally();
        DistanceMatrix reused = DistanceMatrix.Close(new Twin(1).System).Value;
        Dice.Cases(50, dice =>
        {
            Twin twin = Twin.Random(
                dice,
                dice.Int(105, 125),
                250,
                dice.Pick(100, 100, 1 << 20),
                spoil: dice.Chance(25)
            );
            DistanceMatrix before = reused.Copy();
            if (!tally.Feasible(DistanceMatrix.CloseInto(twin.System, reused).IsFeasible))
            {
                Assert.True(reused.SetEquals(before));
                return;
            }

            Int128[][] closed = twin.Distances!;
            twin.VerifyMatrix(closed, reused);
            DistanceMatrix copy = reused.Copy();
            Constraint constraint = twin.RandomConstraint(dice, 100);
            string change = dice.Pick("add", "free", "hull", "none");
            tally.Count(change);
            if (change == "add" && reused.TryAdd(constraint, out _))
            {
                twin.Arcs.AddRange(Twin.ArcsOf(constraint));
            }
            else if (change == "free")
            {
                reused.Free(twin.Vertices[1]);
                Assert.Equal(new Window(null, null), reused.WindowOf(twin.Vertices[1]));
                Assert.True(reused.TryIntersectWith(copy));
            }
            else if (change == "hull")
            {
                reused.HullWith(reused);
            }

            twin.VerifyMatrix(twin.Distances!, reused);
            twin.VerifyMatrix(closed, copy);
        });
        tally.Require(5, "feasible", "infeasible", "add", "free", "hull", "none");
    }

    [Fact]
    public void AnOverflowLeavesTheMatrixWhole()
    {
        var twin = new Twin(5);
        Assert.All(Enumerable.Range(0, 3), vertex => twin.Add(vertex + 1, vertex, null, Limits.MaxConstant));
        DistanceMatrix matrix = DistanceMatrix.Close(twin.System).Value;
        Assert.Throws<OverflowException>(() =>
            matrix.TryAdd((twin.Vertices[4] - twin.Vertices[3]).Between(-Limits.MaxConstant, 0), out _)
        );
        twin.VerifyMatrix(twin.Distances!, matrix);
    }

    [Fact]
    public void SetOperationsEqualThoseOnPoints()
    {
        var tally = new Tally();
        Dice.Cases(300, dice =>
        {
            var twin = new Twin(3);
            Assert.All(Enumerable.Range(1, 3), vertex => twin.Add(0, vertex, -2, 2));
            DistanceMatrix one = DistanceMatrix.Close(twin.System).Value;
            DistanceMatrix other = one.Copy();
            Assert.All(new[] { one, one, other, other, other }.Where(_ => dice.Chance(80)), matrix =>
                matrix.TryAdd(twin.RandomConstraint(dice, 6), out _)
            );
            long[][] box = [.. BruteForce.Solutions(3, 3, []).Select(point => point[1..])];
            HashSet<long[]> PointsOf(DistanceMatrix matrix) => [.. box.Where(point => matrix.Contains(point))];
            HashSet<long[]> ones = PointsOf(one);
            HashSet<long[]> others = PointsOf(other);

            Assert.Equal(
                (ones.IsSupersetOf(others), ones.SetEquals(others)),
                (one.Includes(other), one.SetEquals(other))
            );
            tally.Count(one.Includes(other) ? "included" : "not included");

            DistanceMatrix meet = one.Copy();
            DistanceMatrix hull = one.Copy();
            DistanceMatrix freed = one.Copy();
            Assert.Equal(ones.Overlaps(others), tally.Feasible(meet.TryIntersectWith(other)));
            Assert.Equal(ones.Overlaps(others) ? [.. ones.Intersect(others)] : ones, PointsOf(meet));
            Assert.Equal(!ones.Overlaps(others), meet.LastConflict?.Shortfall > 0);

            hull.HullWith(other);
            long[] gaps = [.. ones.Union(others).Select(point => point[2] - point[0])];
            Assert.True(hull.Includes(one) && hull.Includes(other));
            Assert.Equal(new Window(gaps.Min(), gaps.Max()), hull.RangeOf(twin.Vertices[3] - twin.Vertices[1]));
            Assert.False(hull.TryAdd(twin.Vertices[3] - twin.Vertices[1] >= gaps.Max() + 1, out _));
            Assert.Equal(1, hull.LastConflict!.Shortfall);

            freed.Free(twin.Vertices[2]);
            Assert.Equal(
                [.. box.Where(point => ones.Any(kept => kept[0] == point[0] && kept[2] == point[2]))],
                PointsOf(freed)
            );
            Assert.True(freed.Contains(freed.Earliest().Values));
            Assert.Equal(ones, PointsOf(one));
        });
        tally.Require(20, "feasible", "infeasible", "included", "not included");
        Assert.Throws<ArgumentException>(() =>
            DistanceMatrix.Close(new Twin(2).System).Value.Includes(DistanceMatrix.Close(new Twin(2).System).Value)
        );
    }
}
