using CsCheck;

namespace DbmKernel.Tests;

public sealed class ModelTests
{
    private readonly ConstraintSystem _system = new();

    [Fact]
    public void OperatorsMeanWhatTheySay()
    {
        Variable a = _system.AddVariable("a");
        Variable b = _system.AddVariable("b");
        Constraint[] written =
        [
            b - a >= 10,
            a + 10 <= b,
            b >= a - 2,
            a <= 5,
            5 <= a,
            7 >= a,
            a == 3,
            b == a + 4,
            (b - a).Between(1, 2),
            (a + 1) - (b + 3) <= 0,
            a <= b,
            3 <= b - a,
            4 >= b - a,
        ];
        Assert.Equal(
            [
                "b - a >= 10",
                "b - a >= 10",
                "b - a >= -2",
                "a <= 5",
                "a >= 5",
                "a <= 7",
                "a = 3",
                "b - a = 4",
                "1 <= b - a <= 2",
                "a - b <= 2",
                "b - a >= 0",
                "b - a >= 3",
                "b - a <= 4",
            ],
            written.Select(constraint => _system.Describe(_system.Add(constraint)))
        );
    }

    [Fact]
    public void ViolationsNameConstraintsAndBoundsWithoutWrapping()
    {
        Variable a = _system.AddVariable("a", min: 0);
        Variable b = _system.AddVariable("b");
        ConstraintId gap = _system.Add(b - a <= 5);
        Assert.Empty(_system.Violations([0, 5]));
        Assert.Equal([gap], _system.Violations([0, 6]));
        Assert.Equal([a.Bounds, gap], _system.Violations([long.MinValue, long.MaxValue]));
        Assert.Throws<ArgumentException>(() => _system.Violations([0]));
    }

    [Fact]
    public void ForeignHandlesAreRejected()
    {
        var other = new ConstraintSystem();
        Variable own = _system.AddVariable("a");
        Variable foreign = other.AddVariable("a");
        Network network = Network.Solve(_system).Value;
        Variable late = _system.AddVariable("late");
        Assert.Throws<ArgumentException>(() => _system.Add(own - foreign <= 1));
        Assert.Throws<ArgumentException>(() => _system.Add(default(Constraint)));
        Assert.Throws<ArgumentException>(() => _system.Describe(foreign.Bounds));
        Assert.Throws<ArgumentException>(() => network.ValueOf(late));
        Assert.Throws<ArgumentException>(() => network.ValueOf(default));
        Assert.Throws<ArgumentException>(() => _system.Add(network.AddVariable("twin") <= 1));
    }

    [Fact]
    public void ConstantsStopAtTheLimit()
    {
        Variable a = _system.AddVariable("a", -Limits.MaxConstant, Limits.MaxConstant);
        Assert.Throws<ArgumentOutOfRangeException>(() => a <= Limits.MaxConstant + 1);
        Assert.Throws<ArgumentOutOfRangeException>(() => _system.AddVariable("b", max: long.MaxValue));
        Assert.Throws<OverflowException>(() => a + long.MaxValue + 1);
        Assert.Equal([a], _system.Variables);
    }

    [Fact]
    public void AnOutcomeRefusesTheSideThatItLacks()
    {
        Variable a = _system.AddVariable("a", max: 3);
        Assert.Throws<InvalidOperationException>(() => Network.Solve(_system).Conflict);
        _system.Add(a >= 5);
        Assert.Contains(
            "a <= 3, a >= 5 cannot hold together: they miss by 2",
            Assert.Throws<InvalidOperationException>(() => Network.Solve(_system).Value).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TimeScaleRoundTrips()
    {
        Gen.Select(Gen.Long[-1_000_000, 1_000_000], Gen.Long[1, 100_000_000])
            .Sample(
                (ticks, step) =>
                {
                    var scale = new TimeScale(
                        new TimeSpan(step),
                        new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.FromHours(2))
                    );
                    Assert.Equal(new TimeSpan(step * ticks), scale.ToTimeSpan(ticks));
                    Assert.Equal(
                        (ticks, ticks, ticks),
                        (
                            scale.ToTicks(scale.ToTimeSpan(ticks)),
                            scale.ToTicks(scale.ToDecimal(ticks)),
                            scale.ToTicks(scale.ToDateTimeOffset(ticks))
                        )
                    );
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );
    }

    [Fact]
    public void TimeScaleNeverRounds()
    {
        Assert.Equal(-191, new TimeScale(0.5m).ToTicks(-95.5m));
        Assert.Throws<ArgumentException>(() => new TimeScale(0.5m).ToTicks(0.3m));
        Assert.Throws<ArgumentException>(() =>
            new TimeScale(TimeSpan.FromMinutes(1)).ToTicks(TimeSpan.FromSeconds(90))
        );
        Assert.Throws<OverflowException>(() => new TimeScale(0.001m).ToTicks(decimal.MaxValue));
        Assert.Throws<OverflowException>(() => new TimeScale(0.1234567890123456789m).ToDecimal(Limits.MaxValue));
        Assert.Throws<OverflowException>(() => new TimeScale(0.00000001m).ToTimeSpan(1));
        Assert.Throws<OverflowException>(() => new TimeScale(TimeSpan.FromDays(1)).ToDateTimeOffset(5_000_000));
        Assert.Throws<ArgumentOutOfRangeException>(() => new TimeScale(0m));
    }
}
