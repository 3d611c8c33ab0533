namespace DbmKernel.Tests;

public sealed class WhyTests
{
    [Fact]
    public void TheChainsRunFromTheOriginAndAddUpToTheWindow()
    {
        Dbm run = Dbm.On("a >= 2 / b - a >= 3 / b >= 1 / c <= 20 / c - b >= 4", "why - b --json");
        const string Earliest = """{"line":1,"text":"a >= 2","total":2},{"line":2,"text":"b - a >= 3","total":5}""";
        const string Latest = """{"line":4,"text":"c <= 20","total":20},{"line":5,"text":"c - b >= 4","total":16}""";
        Assert.Equal($$"""{"earliest":[{{Earliest}}],"latest":[{{Latest}}]}""" + "\n", run.Output);
    }

    [Fact]
    public void AnOpenEndAndAConflictAreSaid()
    {
        Assert.Contains("a has no latest value.", Dbm.On("a >= 2", "why - a").Output, StringComparison.Ordinal);
        Assert.Equal("short 1: 1 2", Dbm.On("a >= 2 / a <= 1", "why - a --json").Summary);
    }
}
