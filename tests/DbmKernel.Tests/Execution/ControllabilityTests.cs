namespace DbmKernel.Tests;

public sealed class ControllabilityTests
{
    [Fact]
    public void TheDynamicVerdictEqualsPlayingTheGame()
    {
        var tally = new Tally();
        Dice.Cases(2500, dice =>
        {
            long first = dice.Pick(0, 0, -2);
            var twin = UncertainTwin.Random(dice, dice.Int(2, 5), links: 3, (first, 9));
            bool isDynamic = Controllability.IsDynamic(twin.System, out _);
            Assert.Equal(twin.Game.IsDynamic(first), isDynamic);
            bool isFeasible = Network.Solve(twin.System.AsChoices()).IsFeasible;
            tally.Count($"{isFeasible} {isDynamic} {Controllability.FixedTimetable(twin.System).IsFeasible}");
        });
        tally.Require(40, "False False False", "True False False", "True True False", "True True True");
    }

    [Fact]
    public void TheTimetableEqualsTryingEveryCorner()
    {
        var tally = new Tally();
        Dice.Cases(3000, dice =>
        {
            var twin = UncertainTwin.Random(dice, dice.Int(2, 9), links: 6, window: null);
            Outcome<Network> outcome = Controllability.FixedTimetable(twin.System);
            Int128[][]? distances = twin.Game.FixedDistances();
            Assert.Equal(distances is not null, tally.Feasible(outcome.IsFeasible));
            if (distances is null)
            {
                VerifyConflict(twin, outcome.Conflict, part => part.Game.FixedDistances() is not null);
                return;
            }

            foreach (
                int vertex in Enumerable.Range(1, twin.Vertices.Length - 1).Except(twin.Links.Select(link => link.End))
            )
            {
                Assert.Equal(Twin.Range(distances, 0, vertex), outcome.Value.WindowOf(twin.Vertices[vertex]));
            }
        });
        tally.RequireBothOutcomes(500);
    }

    [Fact]
    public void ConflictsHaveNoSpareMemberAndOpenEndsAreAsFarAsNeeded()
    {
        static bool IsDynamic(UncertainTwin twin) => Controllability.IsDynamic(twin.Within(-500, 500).System, out _);

        var tally = new Tally();
        Dice.Cases(4000, dice =>
        {
            var twin = UncertainTwin.Random(dice, dice.Int(2, 14), links: 6, window: null);
            Assert.Equal(
                IsDynamic(twin),
                tally.Feasible(Controllability.IsDynamic(twin.System, out Conflict? conflict))
            );
            if (conflict is not null)
            {
                VerifyConflict(twin, conflict, IsDynamic);
            }
        });
        tally.RequireBothOutcomes(800);
    }

    [Fact]
    public void TheClocksZeroCannotWaitForAnObservation()
    {
        var system = new UncertainSystem();
        Variable leave = system.AddVariable("leave");
        Variable arrive = system.AddVariable("arrive", -5, -4);
        system.AddUncertain((arrive - leave).Between(1, 10));
        Assert.False(Controllability.IsDynamic(system, out Conflict? conflict));
        Assert.Equal(
            "-5 <= arrive <= -4; uncertain 1 <= arrive - leave <= 10 cannot hold together.",
            conflict.ToString()
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void ALongChainOfDurationsNeedsNoStackAndIsItsOwnConflict(long least)
    {
        const int Links = 50_000;
        var system = new UncertainSystem();
        Variable[] events = [.. Enumerable.Range(0, Links + 1).Select(index => system.AddVariable($"e{index}"))];
        for (int index = Links; index > 0; index--)
        {
            system.AddUncertain((events[index] - events[index - 1]).Between(least, 2));
        }

        system.Add(events[^1] - events[0] <= 2 * Links);
        Assert.True(Controllability.FixedTimetable(system).IsFeasible);
        Assert.True(Controllability.IsDynamic(system, out _));

        system.Add(events[^1] - events[0] <= (2 * Links) - 1);
        Assert.False(Controllability.IsDynamic(system, out Conflict? conflict));
        Assert.Equal(Links + 1, conflict.Constraints.Count);
        Assert.Equal(Links + 1, Controllability.FixedTimetable(system).Conflict.Constraints.Count);
    }

    [Fact]
    public void WhatIsNoDurationIsRefusedAndChangesNothing()
    {
        var system = new UncertainSystem();
        Variable a = system.AddVariable("a");
        Variable b = system.AddVariable("b");
        Variable c = system.AddVariable("c");
        system.AddUncertain((b - a).Between(1, 2));
        Constraint[] faulty =
        [
            (c - a).Between(-1, 2),
            c - a >= 1,
            c - a <= 1,
            (c - a).Between(3, 2),
            (b - c).Between(1, 2),
            (a - b).Between(0, 0),
            (c - c).Between(0, 0),
        ];
        Assert.All(faulty, duration => Assert.Throws<ArgumentException>(() => system.AddUncertain(duration)));
        Assert.True(Controllability.IsDynamic(system, out _));

        system.Add(c - a <= Limits.MaxConstant);
        Assert.Throws<OverflowException>(() => Controllability.IsDynamic(system, out _));
    }

    private static void VerifyConflict(UncertainTwin twin, Conflict conflict, Func<UncertainTwin, bool> isControllable)
    {
        Assert.False(isControllable(twin.Part(conflict.Constraints)));
        Assert.All(conflict.Constraints, spare =>
            Assert.True(isControllable(twin.Part(conflict.Constraints.Except([spare]))))
        );
    }
}
