using DbmKernel.Reference;

namespace DbmKernel.Tests;

[Trait("Category", "Kernel")]
public sealed class ZoneTests
{
    [Fact]
    public void RandomWalksEqualTheReferenceBoundForBound()
    {
        var tally = new Tally();
        Dice.Cases(150, dice =>
        {
            int clocks = dice.Chance(10) ? dice.Pick(12, 15, 16, 17, 33) : dice.Int(1, 9);
            int reach = dice.Pick(5, 5, 1500, 4000, 5000, 2_000_000);
            (Zone Zone, TextbookZone Plain) now = (Zone.Zero(clocks), new TextbookZone(clocks));
            List<(Zone Zone, TextbookZone Plain)> earlier = [];
            var visited = new VisitedZones(clocks);
            for (int step = 0; step < 40; step++)
            {
                earlier.Add((now.Zone.Copy(), now.Plain));
                TextbookZone next = Step(dice, now.Zone, now.Plain, dice.Pick(earlier), reach, tally);
                now.Plain = next.IsEmpty ? now.Plain : next;
                Assert.Equal(BoundsOf(clocks, now.Plain.BoundOf), BoundsOf(now.Zone));
                Assert.True(now.Zone.IsSizeSound);
                tally.Count(now.Zone.IsWide ? "wide" : "narrow");

                bool isCovered = earlier.Skip(1).Any(seen => seen.Zone.Includes(now.Zone));
                int[] limits = Limits(dice, clocks, -1, reach);
                Assert.Equal(
                    earlier.Skip(1).Any(seen => seen.Zone.Includes(now.Zone, limits, limits)),
                    visited.Covers(now.Zone, limits, limits)
                );
                Assert.Equal(!isCovered, visited.TryAdd(now.Zone));
                tally.Count($"covered {isCovered}");
            }

            Zone[] all = [.. earlier.Skip(1).Select(seen => seen.Zone).Append(now.Zone).Distinct()];
            Assert.Equal(all.Count(zone => all.Count(other => other.Includes(zone)) == 1), visited.Count);
            RequireMinimalForm(now.Zone);
        });
        tally.Require(100, "feasible", "infeasible", "wide", "narrow", "covered True", "covered False");
    }

    [Fact]
    public void NearTheLimitAnOperationIsExactOrRefused()
    {
        var tally = new Tally();
        Dice.Cases(60, dice =>
        {
            int clocks = dice.Pick(3, 5, 9);
            (Zone Zone, TextbookZone Plain) now = (Zone.Zero(clocks), new TextbookZone(clocks));
            List<(Zone Zone, TextbookZone Plain)> earlier = [];
            for (int step = 0; step < 60; step++)
            {
                earlier.Add((now.Zone.Copy(), now.Plain));
                try
                {
                    if (dice.Int(-2 * clocks, clocks) is > 0 and int clock)
                    {
                        now.Zone.Shift(clock, ClockBound.MaxConstant);
                        now.Plain = now.Plain.Assigned(clock, clock, ClockBound.MaxConstant);
                    }

                    TextbookZone next = Step(
                        dice,
                        now.Zone,
                        now.Plain,
                        dice.Pick(earlier),
                        ClockBound.MaxConstant,
                        tally
                    );
                    now.Plain = next.IsEmpty ? now.Plain : next;
                }
                catch (OverflowException)
                {
                    tally.Count("refused");
                }

                Assert.Equal(BoundsOf(clocks, now.Plain.BoundOf), BoundsOf(now.Zone));
                Assert.True(now.Zone.IsSizeSound);
            }
        });
        tally.Require(30, "feasible", "infeasible", "refused");
    }

    [Fact]
    public void WhatIsOutOfRangeIsRefusedAndChangesNothing()
    {
        const int Most = ClockBound.MaxConstant;
        Assert.Throws<ArgumentOutOfRangeException>(() => ClockBound.AtMost(Most + 1));
        Assert.Throws<InvalidOperationException>(() => ClockBound.Unbounded.Value);
        Assert.Throws<ArgumentOutOfRangeException>(() => Zone.Zero(Zone.MaxClocks + 1));

        Zone zone = Zone.Universal(3);
        Assert.True(zone.TryConstrain(0, 1, ClockBound.AtMost(-Most)));
        Assert.True(zone.TryConstrain(1, 2, ClockBound.AtMost(-Most)));
        Zone other = Zone.Universal(3);
        Assert.True(other.TryConstrain(2, 3, ClockBound.AtMost(-Most)));
        Zone before = zone.Copy();
        Assert.Equal(-2 * Most, zone.BoundOf(0, 2).Value);
        Assert.Throws<OverflowException>(() => zone.TryConstrain(2, 3, ClockBound.AtMost(-Most)));
        Assert.Throws<OverflowException>(() => zone.TryIntersectWith(other));
        Assert.Throws<OverflowException>(() => zone.Shift(2, Most));
        Assert.Throws<ArgumentOutOfRangeException>(() => zone.Shift(3, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => zone.Reset(1, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => zone.Free(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => zone.BoundOf(4, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => zone.HullWith(Zone.Zero(2)));
        Assert.Throws<ArgumentException>(() => zone.Extrapolate([1, 1, 1]));
        Assert.Equal(before, zone);
    }

    [Theory]
    [InlineData(2, 5, 5, null)]
    [InlineData(5, 10, 10, null)]
    [InlineData(4, 20_000, 20_000, null)]
    [InlineData(2, 5, 4, 6)]
    [InlineData(5, 20_000, 19_999, 6)]
    public void FischersProtocolIsSafeJustIfTheWaitOutlastsAWrite(int processes, int write, int wait, int? steps) =>
        Assert.Equal(steps, new Examples.Fischer(processes, write, wait).FindViolation()?.Count);

    private static TextbookZone Step(
        Dice dice,
        Zone zone,
        TextbookZone plain,
        (Zone Zone, TextbookZone Plain) other,
        int reach,
        Tally tally
    )
    {
        (int clock, int source) = (dice.Int(1, zone.Clocks), dice.Int(0, zone.Clocks));
        (int left, int right) = dice.Chance(50) ? (clock, source) : (source, clock);
        (int value, bool isWeak) = (dice.Int(-reach, reach), dice.Chance(50));
        (int[] lower, int[] upper) = (Limits(dice, zone.Clocks, -1, reach), Limits(dice, zone.Clocks, -1, reach));
        int[] maximum = Limits(dice, zone.Clocks, 0, reach);
        int shift = Math.Max(value, zone.BoundOf(0, clock).Value);
        ClockBound bound = isWeak ? ClockBound.AtMost(value) : ClockBound.LessThan(value);
        static TextbookZone After(Action change, TextbookZone expected)
        {
            change();
            return expected;
        }

        TextbookZone IfAny(bool isKept, TextbookZone expected) =>
            After(() => Assert.Equal(tally.Feasible(!expected.IsEmpty), isKept), expected);
        return dice.Int(0, 15) switch
        {
            0 or 1 => After(zone.Delay, plain.Delayed()),
            2 => After(zone.Past, plain.Past()),
            3 => After(() => zone.Free(clock), plain.Freed(clock)),
            4 => After(() => zone.Reset(clock, Math.Max(value, 0)), plain.Assigned(clock, 0, Math.Max(value, 0))),
            5 => After(() => zone.CopyClock(clock, source), plain.Assigned(clock, source, 0)),
            6 => After(() => zone.Shift(clock, shift), plain.Assigned(clock, clock, shift)),
            7 => After(() => zone.HullWith(other.Zone), plain.Hull(other.Plain)),
            8 => After(() => zone.Extrapolate(maximum), plain.Extrapolated(maximum)),
            9 => After(() => zone.Extrapolate(lower, upper), plain.Extrapolated(lower, upper)),
            10 or 11 => IfAny(zone.TryIntersectWith(other.Zone), plain.Intersected(other.Plain)),
            _ => IfAny(zone.TryConstrain(left, right, bound), plain.Constrained(left, right, value, isWeak)),
        };
    }

    /// <summary>Its constraints give the zone again, and each inequality is needed for that.</summary>
    private static void RequireMinimalForm(Zone zone)
    {
        (int Left, int Right)[] pairs = [.. Zones.MinimalForm.PairsOf(zone)];
        Zone From(IEnumerable<(int Left, int Right)> some)
        {
            Zone built = Zone.Universal(zone.Clocks);
            Assert.All(some, at => Assert.True(built.TryConstrain(at.Left, at.Right, zone.BoundOf(at.Left, at.Right))));
            return built;
        }

        Assert.Equal(zone, From(pairs));
        Assert.Equal(zone.GetHashCode(), From(pairs).GetHashCode());
        Assert.All(pairs.Where(pair => !pairs.Contains((pair.Right, pair.Left))).Take(10), pair =>
            Assert.NotEqual(zone, From(pairs.Where(other => other != pair)))
        );
    }

    private static int[] Limits(Dice dice, int clocks, int least, int reach) =>
        [.. Enumerable.Range(0, clocks + 1).Select(_ => dice.Chance(10) ? least : dice.Int(0, 3 * reach))];

    private static (long, bool)?[] BoundsOf(Zone zone) =>
        BoundsOf(zone.Clocks, (i, j) =>
            zone.BoundOf(i, j) is { IsUnbounded: false } bound ? (bound.Value, !bound.IsStrict) : null
        );

    private static (long, bool)?[] BoundsOf(int clocks, Func<int, int, (long, bool)?> boundOf) =>
        [.. from i in Enumerable.Range(0, clocks + 1) from j in Enumerable.Range(0, clocks + 1) select boundOf(i, j)];
}
