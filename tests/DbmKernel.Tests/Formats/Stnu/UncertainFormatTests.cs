using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class UncertainFormatTests
{
    private const string Nodes = "<node id='Z'/><node id='A'/><node id='C'/>";
    private const string Expected = "step 1\nZ = 0\nuncertain 2 <= C - A <= 5\nA - Z >= 0\nC - Z >= 0\n";

    [SharedDataFact]
    public void EveryPublicFileGetsItsAuthorsVerdictAndKeepsItAsDbm()
    {
        var tally = new Tally();
        foreach (string[] row in Folders.Expected("uncertain"))
        {
            Problem problem = Problem.Load(Folders.Data($"uncertain/{row[0]}"));
            Problem again = Problem.Parse(problem.ToText(ProblemFormat.Dbm));
            Assert.Equal(Samples.Fingerprint(problem), Samples.Fingerprint(again));
            Assert.Equal(
                row[1] == "yes",
                tally.Feasible(Controllability.IsDynamic((UncertainSystem)again.System, out Conflict? conflict))
            );
            if (conflict is not null)
            {
                string lines = string.Join('\n', conflict.Constraints.Select(id => again.SourceOf(id).Text));
                Assert.Equal(1, Dbm.On(lines, "control -").Code);
                continue;
            }

            foreach (var run in Dbm.Run("simulate", Folders.Data($"uncertain/{row[0]}"), "--json").JsonLines)
            {
                long[] values =
                [
                    .. problem.Variables.Select(variable =>
                        (long)(run.GetProperty("values").GetProperty(variable.Name).GetDecimal() / problem.Scale.Step)
                    ),
                ];
                Assert.Empty(problem.System.Violations(values));
            }
        }

        tally.RequireBothOutcomes(15);
        Assert.Contains(
            "minimum of 0 or more",
            Dbm.Run("control", Folders.Data("uncertain/heatlab/dynamic447.json")).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(0, Dbm.Run("control", Folders.Data("uncertain/graphml/testSTNCycle8nodes.stn")).Code);
        Assert.Equal(1, Dbm.Run("control", Folders.Data("uncertain/graphml/testSTNwithNegativeCycle.stn")).Code);
    }

    [Theory]
    [InlineData("A C Value 5", "C A Value -2")]
    [InlineData("C A Value -2", "A C Value 5")]
    [InlineData("C A LabeledValue UC(C):-5", "A C LabeledValue LC(C):2")]
    public void ALinkIsTwoEdgesInEitherOrder(string first, string second) =>
        Assert.Equal(
            Expected,
            Problem
                .Parse(GraphMl(first, second), ProblemFormat.Stnu)
                .ToText(ProblemFormat.Dbm)
                .Replace("variable Z\nvariable A\nvariable C\n", "", StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("A C Value 5", "A C Value 6", "the same way")]
    [InlineData("A C Value 5", "C Z Value 6", "runs the other way")]
    [InlineData("A C Value 5", "C A Value 2", "minimum of 0 or more")]
    [InlineData("A C Value inf", "C A Value -2", "finite")]
    [InlineData("A C Value 5", "C A LabeledValue UC(C):-5", "LC on one")]
    [InlineData("A C LabeledValue LC(A):2", "C A Value 5", "expected 'LC(C):'")]
    [InlineData("A B Value 5", "B A Value -2", "'B' is not among")]
    [InlineData("A C Value 5min", "C A Value -2", "plain number")]
    public void AFaultyLinkIsRefused(string first, string second, string reason) =>
        Assert.Contains(
            reason,
            Assert
                .Throws<ProblemFormatException>(() => Problem.Parse(GraphMl(first, second), ProblemFormat.Stnu))
                .Reason,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("STN / 2 / 1 / Z A / Z 3 A")]
    [InlineData("STN / 2 / 1 / # links / 0 / Z A / Z 3 A")]
    public void ANetworkWithoutDurationsMayCountThem(string text) =>
        Assert.Equal("Z 0..0, A ..3", Dbm.On(text, "solve - --json --format stnu").Summary);

    [Fact]
    public void NoEntityIsResolved()
    {
        using var scratch = new Scratch();
        string secret = new Uri(scratch.Write("five.txt", "5")).AbsoluteUri;
        string text =
            $"<!DOCTYPE graphml [<!ENTITY five SYSTEM '{secret}'>]>" + GraphMl("A C Value &five;", "C A Value -2");
        Assert.Contains(
            "undeclared entity",
            Assert.Throws<ProblemFormatException>(() => Problem.Parse(text, ProblemFormat.Stnu)).Reason,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("stnu", "STNU / 2 1 0 / A B", "is it cut off?")]
    [InlineData("stnu", "STNU / 2 0 0 / A B / A 3 B", "4:1: expected the end of the file")]
    [InlineData("stnu", "STNU / 2 1 0 / A B / A 1 3 B", "4:1: expected edge 1 of 1")]
    [InlineData("stnu", "STNU / 2 0 0 / A A", "3:3: the name 'A' is empty or used twice")]
    [InlineData("stnu", "STNU / 3 0 2 / A B C / A 1 2 C / B 1 2 C", "5:1: two uncertain durations")]
    [InlineData("stnu", "<graphml><graph> / <node id='a'>", "the XML is damaged or cut off")]
    [InlineData("stnu", "<graphml><graph><data key='NetworkType'>CSTN</data></graph></graphml>", "type STN or STNU")]
    [InlineData("heatlab", """{"variables": []}""", "a list of 'nodes'")]
    [InlineData(
        "heatlab",
        """{"nodes": [], / "constraints": [{"type": "pstc"}]}""",
        "2:26: expected the type stc or stcu"
    )]
    [InlineData("heatlab", """{"nodes": [{"node_id": 1, "node_id": 2}]}""", "is given twice")]
    [InlineData("heatlab", """{"nodes": [""", "the JSON is damaged or cut off")]
    [InlineData("dbm", "uncertain b - a >= 3", "1:1: an uncertain duration needs a maximum")]
    [InlineData("dbm", "uncertain -1 <= b - a <= 3", "minimum of 0 or more")]
    [InlineData("dbm", "uncertain 0 >= b - a >= -3", "minimum of 0 or more")]
    [InlineData("dbm", "uncertain 1 <= b + a <= 3", "one difference between two bounds")]
    [InlineData("dbm", "uncertain 1 <= b - a <= 3 / a != 4", "cannot be mixed")]
    [InlineData("dbm", "step 0.1 / uncertain 1 <= b - a <= 3.0500000000000003", "whole multiples")]
    public void FaultsAreLocated(string format, string text, string expected) =>
        Assert.Contains(expected, Dbm.On(text, $"control - --format {format}").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("uncertain 20 <= b - a <= 40", "uncertain 20 <= b - a <= 40")]
    [InlineData("uncertain a + 20 <= b <= a + 40", "uncertain 20 <= b - a <= 40")]
    [InlineData("uncertain 40 >= b - a >= 0", "uncertain 0 <= b - a <= 40")]
    [InlineData("uncertain 0 = b - a", "uncertain b - a = 0")]
    [InlineData("uncertain 0.5 <= b <= 0.75", "uncertain 0.5 <= b <= 0.75")]
    [InlineData("uncertain <= 5", "\"uncertain\" <= 5")]
    public void TheStatementNamesItsObservedEnd(string text, string written) =>
        Assert.EndsWith($"\n{written}\n", Problem.Parse(text).ToText(ProblemFormat.Dbm), StringComparison.Ordinal);

    private static string GraphMl(params string[] edges)
    {
        IEnumerable<string> elements = edges
            .Select(edge => edge.Split(' '))
            .Select(parts =>
                $"<edge source='{parts[0]}' target='{parts[1]}'><data key='d0'>contingent</data>"
                + $"<data key='{parts[2]}'>{parts[3]}</data></edge>"
            );
        return $"<graphml><key id='d0' for='edge' attr.name='Type'/>"
            + $"<graph>{Nodes}{string.Concat(elements)}</graph></graphml>";
    }
}
