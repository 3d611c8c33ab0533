using System.Text;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class NetworkFileTests
{
    /// <summary>As version 2 is written. Every later release must open it.</summary>
    private const string Stored =
        """{"format":"dbm-network","version":2,"variables":[null,{"name":"arrive","value":12,"max":99},"""
        + """{"name":"now","value":12,"now":true,"min":12,"max":12,"hard":true}],"constraints":["""
        + """{"from":2,"to":1,"min":0,"hard":true},"""
        + """{"from":-1,"to":1,"max":15,"label":"run","through":"left","hard":true}]}""";

    [Fact]
    public void Version2OpensWholeAndIsWrittenTheSame()
    {
        Network network = Load(Stored);
        Variable arrive = Assert.Single(network.Variables);
        Assert.Equal((1, 12, new Window(12, 15)), (arrive.Index, network.Now, network.WindowOf(arrive)));
        using var again = new MemoryStream();
        NetworkFile.Save(network, again);
        Assert.Equal(Stored, Encoding.UTF8.GetString(again.ToArray()));
    }

    [Fact]
    public void EveryCutIsRefused() =>
        Assert.All(Enumerable.Range(0, Stored.Length), length =>
            Assert.Throws<ProblemFormatException>(() => Load(Stored[..length]))
        );

    [Theory]
    [InlineData("\"version\":2", "\"version\":3", "version 3")]
    [InlineData("\"value\":12,\"max\"", "\"value\":16,\"max\"", "not a solution")]
    [InlineData("\"from\":-1", "\"from\":0", "no variable at index 0")]
    [InlineData("\"max\":99", "\"mxa\":99", "no member 'mxa'")]
    [InlineData("\"min\":0,", "\"min\":-1,", "wrong form")]
    [InlineData("\"name\":\"arrive\",", "", "missing")]
    public void DamageIsRefused(string whole, string damaged, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<ProblemFormatException>(() => Load(Stored.Replace(whole, damaged, StringComparison.Ordinal)))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void ASystemBuiltInCodeIsWrittenToEveryFormatThatHoldsIt()
    {
        var system = new DisjunctiveSystem();
        Variable load = system.AddVariable("load", 0, 4);
        Variable leave = system.AddVariable("take off");
        system.Add((leave - load >= 3).WithLabel("two\nlines"));
        var halves = new TimeScale(0.5m);
        Assert.Equal(
            "step 0.5\n0 <= load <= 2\n\"take off\" - load >= 1.5 # two lines\n",
            Problem.Of(system, halves).ToText(ProblemFormat.Dbm)
        );
        Assert.Contains(
            "load,take off,1.5,",
            Problem.Of(system, halves).ToText(ProblemFormat.Csv),
            StringComparison.Ordinal
        );

        system.Add(load <= 1 | leave >= 9);
        Problem problem = Problem.Of(system, minimize: leave);
        Assert.Equal(
            Samples.Fingerprint(problem),
            Samples.Fingerprint(Problem.Parse(problem.ToText(ProblemFormat.Smt2), ProblemFormat.Smt2))
        );
        Assert.Throws<ProblemFormatException>(() => problem.ToText(ProblemFormat.Csv));

        system.AddVariable("load");
        Assert.Throws<ArgumentException>(() => Problem.Of(system));
    }

    private static Network Load(string text) => NetworkFile.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
