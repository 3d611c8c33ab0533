namespace DbmKernel.Tests;

/// <summary>Each operation against its definition on sets of points.</summary>
[Trait("Category", "Kernel")]
public sealed class ZoneMeaningTests
{
    private const int Unit = Grid.Unit;

    [Fact]
    public void OperationsOnOneZoneMeanWhatTheySay()
    {
        var tally = new Tally();
        Dice.Cases(120, dice =>
        {
            var grid = new Grid(dice);
            (Zone zone, Func<int, int, bool> has) = grid.AnyZone();
            (int first, int second, int amount) = (grid.Indexes[1], grid.Indexes[2], dice.Int(0, 2));
            void Require(Action<Zone> change, Func<int, int, bool> meaning)
            {
                Zone changed = zone.Copy();
                change(changed);
                grid.RequireMeaning(changed, meaning);
            }

            bool HasForSomeX(int y) => Array.Exists(Grid.Witnesses, x => has(x, y));
            Require(changed => changed.Delay(), (x, y) => Array.Exists(Grid.Witnesses, t => has(x - t, y - t)));
            Require(changed => changed.Past(), (x, y) => Array.Exists(Grid.Witnesses, t => has(x + t, y + t)));
            Require(changed => changed.Free(first), (_, y) => HasForSomeX(y));
            Require(changed => changed.CopyClock(first, second), (x, y) => x == y && HasForSomeX(y));
            Require(changed => changed.Shift(first, amount * grid.Scale), (x, y) => has(x - (amount * Unit), y));
            Require(
                changed => changed.Reset(first, amount * grid.Scale),
                (x, y) => x == amount * Unit && HasForSomeX(y)
            );

            (int left, int right, ClockBound bound, Func<int, int, bool> holds) = grid.AnyConstraint();
            bool leavesAny = tally.Feasible(Array.Exists(Grid.Points, at => has(at.X, at.Y) && holds(at.X, at.Y)));
            Require(
                changed => Assert.Equal(leavesAny, changed.TryConstrain(left, right, bound)),
                (x, y) => has(x, y) && (holds(x, y) || !leavesAny)
            );

            long[] point = new long[grid.Clocks + 1];
            long denominator = zone.FindPoint(point);
            Assert.True(zone.Contains(point, denominator));
            Assert.All(dice.Shuffle(Grid.Points).Take(20), at =>
                Assert.Equal(has(at.X, at.Y), zone.Contains(grid.PointAt(at.X, at.Y), Unit))
            );
        });
        tally.RequireBothOutcomes(10);
    }

    [Fact]
    public void OperationsOnTwoZonesMeanWhatTheySay()
    {
        var tally = new Tally();
        Dice.Cases(400, dice =>
        {
            var grid = new Grid(dice);
            (Zone one, Func<int, int, bool> inOne) = grid.AnyZone();
            (Zone other, Func<int, int, bool> inOther) = grid.AnyZone();
            bool hasMore = Array.Exists(Grid.Points, at => inOne(at.X, at.Y) && !inOther(at.X, at.Y));
            bool hasLess = Array.Exists(Grid.Points, at => !inOne(at.X, at.Y) && inOther(at.X, at.Y));
            ZoneRelation relation = (hasMore, hasLess) switch
            {
                (true, true) => ZoneRelation.Different,
                (true, false) => ZoneRelation.Superset,
                (false, true) => ZoneRelation.Subset,
                _ => ZoneRelation.Equal,
            };
            tally.Count($"{relation}");
            Assert.Equal((relation, !hasLess), (one.RelationTo(other), one.Includes(other)));
            Assert.Equal(relation == ZoneRelation.Equal, one.Equals(other));
            Assert.Equal(relation == ZoneRelation.Equal, one.GetHashCode() == other.GetHashCode());
            Assert.Equal(relation == ZoneRelation.Equal, $"{one}" == $"{other}");

            bool meet = tally.Feasible(Array.Exists(Grid.Points, at => inOne(at.X, at.Y) && inOther(at.X, at.Y)));
            Zone both = one.Copy();
            Assert.Equal(meet, both.TryIntersectWith(other));
            grid.RequireMeaning(both, (x, y) => inOne(x, y) && (inOther(x, y) || !meet));
        });
        tally.Require(10, "feasible", "infeasible", "Different", "Superset", "Subset", "Equal");
    }

    [Fact]
    public void InclusionUnderLimitsIsSimulation()
    {
        var tally = new Tally();
        Dice.Cases(150, dice =>
        {
            var grid = new Grid(dice);
            (Zone one, Func<int, int, bool> inOne) = grid.AnyZone();
            (Zone other, Func<int, int, bool> inOther) = grid.AnyZone();
            int[] limits = [.. Enumerable.Range(0, 4).Select(_ => dice.Int(-1, 3))];
            (int[] lower, int[] upper) = (new int[grid.Clocks + 1], new int[grid.Clocks + 1]);
            Array.Fill(lower, -1);
            Array.Fill(upper, -1);
            for (int clock = 0; clock < 2; clock++)
            {
                lower[grid.Indexes[clock + 1]] = limits[clock] * grid.Scale;
                upper[grid.Indexes[clock + 1]] = limits[clock + 2] * grid.Scale;
            }

            // A smaller value stands in above the lower limit, and a larger one for a value above the upper limit.
            bool StandsIn(int witness, int value, int clock) =>
                (witness >= value || witness > limits[clock] * Unit)
                && (witness <= value || value > limits[clock + 2] * Unit);
            bool IsSimulated(int x, int y) =>
                inOne(x, y)
                || Array.Exists(Grid.Witnesses, a =>
                    StandsIn(a, x, 0) && Array.Exists(Grid.Witnesses, b => StandsIn(b, y, 1) && inOne(a, b))
                );

            bool isCovered = Array.TrueForAll(Grid.Points, at => !inOther(at.X, at.Y) || IsSimulated(at.X, at.Y));
            tally.Count($"{isCovered} {one.Includes(other)}");
            Assert.Equal(isCovered, one.Includes(other, lower, upper));

            Zone wider = one.Copy();
            wider.Extrapolate(lower, upper);
            Assert.True(wider.Includes(one) && one.Includes(wider, lower, upper));
        });
        tally.Require(10, "True True", "True False", "False False");
    }

    [Fact]
    public void AUnionHasThePointsThatWereAddedAndNotTakenOut()
    {
        var tally = new Tally();
        Dice.Cases(60, dice =>
        {
            var grid = new Grid(dice);
            var union = new ZoneUnion(grid.Clocks);
            HashSet<(int X, int Y)> points = [];
            for (int step = 0; step < 6; step++)
            {
                (Zone zone, Func<int, int, bool> has) = grid.AnyZone();
                (int X, int Y)[] own = Array.FindAll(Grid.Points, at => has(at.X, at.Y));
                var single = new ZoneUnion(grid.Clocks);
                single.Add(zone);
                Assert.Equal(tally.Feasible(points.IsSupersetOf(own)), union.Includes(single));
                (Action onUnion, Action onPoints) = dice.Pick<(Action, Action)>(
                    (() => union.Add(zone), () => points.UnionWith(own)),
                    (() => union.Add(single), () => points.UnionWith(own)),
                    (() => union.Subtract(zone), () => points.ExceptWith(own)),
                    (() => union.Subtract(single), () => points.ExceptWith(own)),
                    (() => union.IntersectWith(zone), () => points.IntersectWith(own))
                );
                onUnion();
                onPoints();
                IReadOnlyList<Zone> zones = union.ToZones();
                Assert.Equal(points.Count == 0, union.IsEmpty);
                Assert.True(points.SetEquals(Grid.Points.Where(at => zones.Any(part => grid.Has(part, at.X, at.Y)))));
                (int x, int y) = dice.Pick(Grid.Points);
                Assert.Equal(points.Contains((x, y)), union.Contains(grid.PointAt(x, y), Unit));
            }
        });
        tally.RequireBothOutcomes(20);
    }
}
