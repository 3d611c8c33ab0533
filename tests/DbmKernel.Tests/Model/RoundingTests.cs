namespace DbmKernel.Tests;

public sealed class RoundingTests
{
    [Fact]
    public void RoundingBracketsTheValueAndAgreesWithTheExactConversion()
    {
        var tally = new Tally();
        Dice.Cases(2000, dice =>
        {
            var scale = new TimeScale(dice.Pick(60m, 0.25m, 0.0000001m, 0.00000003m, 7.000000000000000000000000001m));
            var span = new TimeSpan(dice.Long(-99, 99) * dice.Pick(1, 2_500_000, TimeSpan.TicksPerMinute, 1L << 40));
            decimal seconds = (decimal)span.Ticks / TimeSpan.TicksPerSecond;
            long down = scale.ToTicks(span, Rounding.Down);
            long up = scale.ToTicks(scale.Epoch + span, Rounding.Up);
            Assert.Equal((down, up), (scale.ToTicks(seconds, Rounding.Down), scale.ToTicks(seconds, Rounding.Up)));
            Assert.InRange(seconds, down * scale.Step, up * scale.Step);
            Assert.InRange(up - down, 0, 1);
            Assert.Equal(down == up, Record.Exception(() => Assert.Equal(down, scale.ToTicks(span))) is null);
            tally.Count(down == up ? "exact" : "between");
        });
        tally.Require(300, "exact", "between");
    }

    [Fact]
    public void OrdinaryConversionsAllocateNothing()
    {
        var scale = new TimeScale(TimeSpan.FromMinutes(1));
        Assert.Equal(
            0,
            Widths.AllocatedBy(() =>
            {
                long ticks = scale.ToTicks(DateTimeOffset.UtcNow, Rounding.Down);
                scale.ToTicks(scale.ToDateTimeOffset(ticks));
                scale.ToTicks(scale.ToDecimal(ticks));
            })
        );
    }
}
