using System.Xml.Linq;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class MachineCommandTests
{
    [Theory]
    [InlineData("runway 27L: a, b for 2 each / a = 0 / b >= 0", "a 0..0, b 2..")]
    [InlineData(
        "machine \"big saw\": a for 1 hour, hour for 1:30 # note / a = 09:00 / hour >= 09:00",
        "a 32400..32400, hour 36000.."
    )]
    [InlineData("machine m: inf for 3 / machine m: b for 1 / inf = 0 / b >= 0", "inf 0..0, b 3..")]
    [InlineData(
        "point 1: 3 apart / route a: starts at -2, passes 1 after 4 / route b: starts from 0, 1 after 1",
        "a -2..-2, b 4.."
    )]
    [InlineData("route a: starts by 5 / route b: starts from 1 to 2", "a ..5, b 1..2")]
    [InlineData("route a: starts 02/01/1970 to 13/01/1970", "a 86400..1036800")]
    [InlineData("machine <= 3 / point - route >= 1 / runway = 2", "machine ..3, point .., route .., runway 2..2")]
    public void StatementsMeanWhatTheySay(string text, string windows) => Assert.Equal(windows, Dbm.On(text).Summary);

    [Theory]
    [InlineData("machine saw a for 3", "1:13: expected ':'")]
    [InlineData("machine saw: a, b for 3", "'each', since 'a' has no duration")]
    [InlineData("machine saw: a for -3", "1:20: expected a length of time")]
    [InlineData("machine saw: a for 9am", "expected a length of time")]
    [InlineData("machine saw: a for inf", "expected a duration")]
    [InlineData("machine saw: a for 3, a for 4", "1:23: 'a' is on this machine already")]
    [InlineData("machine saw: check-in for 3", "needs quotes")]
    [InlineData("machine saw: a for 3 b for 4", "expected a comma or the end of the line")]
    [InlineData("machine saw: a for 3,", "expected a task's name")]
    [InlineData("machine saw: a for 3min, b for 4", "no unit is ambiguous")]
    [InlineData("step 2 / machine saw: a for 3, b for 4", "not a whole multiple")]
    [InlineData("route a: passes X after 3", "'X' is no point")]
    [InlineData("point X: 3 apart / machine X: a for 1", "named 'X' already")]
    [InlineData("point X: 3 apart / route a: passes X after 1, X after 3", "twice within its separation")]
    [InlineData("route a: starts 3", "expected 'to'")]
    public void FaultsAreLocated(string text, string expected) =>
        Assert.Contains(expected, Dbm.On(text).Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("workshop.dbm", "task cut_axle: 20min using saw")]
    [InlineData("crossing-routes.dbm", "route south: starts 5 to 30, passes Z after 11, passes Y after 14")]
    public void ConvertKeepsTheStructure(string example, string line)
    {
        Problem problem = Problem.Load(Folders.Example(example));
        string text = problem.ToText(ProblemFormat.Dbm);
        Assert.Contains(line, text.Split('\n'));
        Assert.Equal(Samples.Fingerprint(problem), Samples.Fingerprint(Problem.Parse(text)));
    }

    [Fact]
    public void ARouteModelHasAFileForm()
    {
        var routes = new RouteModel();
        routes.AddPoint("gate 4", separation: 5);
        routes.AddObject("a", new Window(0, 9), ("gate 4", 10));
        routes.AddObject("b", new Window(3, null), ("gate 4", 8));
        Assert.Equal(
            "step 1\npoint \"gate 4\": 5 apart\nroute a: starts 0 to 9, passes \"gate 4\" after 10\n"
                + "route b: starts from 3, passes \"gate 4\" after 8\n",
            Problem.Of(routes.System).ToText(ProblemFormat.Dbm)
        );
    }

    [Fact]
    public void AConflictIsToldByCrossing()
    {
        const string text =
            "point X: 5 apart / route a: starts 0 to 2, passes X after 9 / "
            + "route b: starts 0 to 3, passes X after 8 / c <= a";
        Assert.Contains(
            "lines 2, 3: at X, 5 apart: a + 9, b + 8",
            Dbm.On(text, "solve -").Output,
            StringComparison.Ordinal
        );
        Assert.Equal("short : 2 3", Dbm.On(text).Summary);
    }

    [Fact]
    public void AStoppedSearchReportsItsBoundAndGap()
    {
        string shop =
            "12 6 / "
            + string.Join(
                " / ",
                Enumerable
                    .Range(0, 12)
                    .Select(job =>
                        string.Join(
                            ' ',
                            Enumerable
                                .Range(0, 6)
                                .Select(step =>
                                    $"{(step + (job % 2)) % 6} {1 + (((job * 37) + (step * step * 11)) % 50)}"
                                )
                        )
                    )
            );
        Dbm run = Dbm.On(shop, "solve - --format jss --work-limit 60000 --seed 3 --json");
        long Member(string name) => run.Json.GetProperty(name).GetInt64();
        Assert.Equal((3, Member("objective") - Member("bound")), (run.Code, Member("gap")));
        Assert.Contains(
            $"proved bound {Member("bound")}, gap {Member("gap")} (",
            Dbm.On(shop, "solve - --format jss --work-limit 60000 --seed 3").Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void LandingCostsAreUsedOnRequest()
    {
        const string landings = "2 0 / 0 0 10 30 1.00 2.50 99999 8 / 0 0 12 30 3.00 3.00 8 99999";
        Assert.False(Dbm.On(landings, "solve - --format airland --json").Json.TryGetProperty("objective", out _));
        Dbm run = Dbm.On(landings, "solve - --format airland --costs --threads 2 --json");
        Assert.Equal(6, run.Json.GetProperty("objective").GetDecimal());
        Assert.Equal([4, 12], run.Variables.Select(variable => variable.GetProperty("value").GetInt32()));
    }

    [Fact]
    public void ASavedOrderOfAMachineIsMovedFromAndChecked()
    {
        using var scratch = new Scratch();
        string plan = scratch.Write("plan.dbm", "machine m: a for 3, b for 4\na >= 5\nb >= 0\n");
        Dbm MoveFrom(int a) =>
            Dbm.Run(
                "move",
                plan,
                "b=4",
                "--json",
                "--from",
                scratch.Write("saved.json", $$"""{"variables":[{"name":"a","value":{{a}}},{"name":"b","value":2}]}""")
            );

        Assert.Equal([8, 4], MoveFrom(6).Variables.Select(variable => variable.GetProperty("value").GetInt32()));
        Assert.Contains("violate line 1, machine m", MoveFrom(5).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AGanttChartHasABarForEachTaskAndKeepsNamesAsText()
    {
        const string text =
            "machine \"<saw>\": \"a&b\" for 3, c for 4 / machine m: d for 2 / \"a&b\" >= 0 / c >= 1 / d >= c + 4";
        var picture = XElement.Parse(Dbm.On(text, "plot - -o -").Output);
        XElement[] bars = [.. picture.Elements().Where(shape => (string?)shape.Attribute("class") == "task")];
        Assert.Equal(
            ["a&b on <saw>, 0 to 3, critical", "c on <saw>, 3 to 7, critical", "d on m, 7 to 9, critical"],
            bars.Select(bar => bar.Value)
        );
        Assert.Equal(2, bars.DistinctBy(bar => bar.Attribute("fill")!.Value).Count());
    }
}
