namespace DbmKernel.Tests;

public sealed class MoveArgumentTests
{
    private const string Plan = "09:00 <= a <= 12:00 / b - a >= 30min / \"c+\" >= 10:00";

    [Theory]
    [InlineData("a+=10min", 33_000)]
    [InlineData("a+=1:30", 37_800)]
    [InlineData("a-=-PT1H", 36_000)]
    [InlineData("a=11am", 39_600)]
    [InlineData("c+=11:00", 32_400)]
    public void ArgumentsAreReadAsTheFileIs(string assignment, int seconds) =>
        Assert.Equal(
            seconds,
            Dbm.On(Plan, $"move - {assignment} --json").Variables.First().GetProperty("value").GetInt32()
        );

    [Theory]
    [InlineData("a=+10min", "write a+=10min")]
    [InlineData("a=-10min", "write a-=10min")]
    [InlineData("a+=1pm", "expected a duration")]
    [InlineData("a=inf", "finite")]
    public void AChangeIsNeverTakenForATime(string assignment, string advice)
    {
        Dbm run = Dbm.On(Plan, $"move - {assignment} --widen");
        Assert.Equal(2, run.Code);
        Assert.Contains(advice, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ADurationOnAClockIsWarnedOf() =>
        Assert.Contains(
            "write a+=10h",
            Dbm.On(Plan, "move - a=10h --json").Json.GetProperty("warnings")[0].GetProperty("message").GetString(),
            StringComparison.Ordinal
        );
}
