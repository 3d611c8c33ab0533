using System.Text.Json;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class CostCommandTests
{
    private const string Tasks = "ID,Name,Duration,Predecessors / 1,dig,5, / 2,wire,2,1 / 3,roof,6,1";

    [Theory]
    [InlineData(
        "dbm",
        "a >= 0 / b - a >= 10 / prefer b <= 4 cost 2.5 / prefer a = 3 / minimize 0.1*a + b",
        "28 at 0 10; 3 by 6, 4 by 3"
    )]
    [InlineData("dbm", "0 <= a <= 5 / b - a <= 10 / maximize 2(b - a) - a*0.5", "20 at 0 10; ")]
    [InlineData("dbm", "step 0.5 / a >= 1.5 / prefer a <= 1 cost 0.01", "0.005 at 1.5; 3 by 0.5")]
    [InlineData(
        "dbm",
        "a >= 1099511627776 / prefer a <= 0 cost 1000000000",
        "1099511627776000000000 at 1099511627776; 2 by 1099511627776"
    )]
    [InlineData(
        "dbm",
        "b - a >= 5min / prefer a = 09:30 cost 2 per min / prefer b = 09:31 cost 90 per hour",
        "6 at 34500 34200; 3 by 240"
    )]
    [InlineData(
        "dbm",
        "prefer >= 1 / maximize - prefer >= 2 / cost <= 4 / prefer cost >= 6 cost 2",
        "4 at 1 3 4; 4 by 2"
    )]
    [InlineData("csv", "from,to,min,max,cost / ,a,0,, / a,b,10,, / ,b,,4,2.5", "15 at 0 10; 4 by 6")]
    [InlineData("csv", "to;max;min;Cost per hour / a;;10:00; / a;09:30;;1,5", "0.75 at 36000; 3 by 1800")]
    public void CostsAreReadSolvedAndWrittenBack(string format, string text, string expected)
    {
        ArgumentNullException.ThrowIfNull(expected);
        Assert.Equal(expected, Bill(Dbm.On(text, $"solve - --json --format {format}").Json));
        using var scratch = new Scratch();
        string copy = scratch.PathOf($"copy.{format}");
        Assert.Equal(0, Dbm.On(text, $"convert - --format {format} --output {copy}").Code);
        Assert.Equal(expected.Split(';')[0], Bill(Dbm.Run("solve", copy, "--json").Json).Split(';')[0]);
    }

    [Theory]
    [InlineData("a >= 0 / maximize a", "'a' can run away")]
    [InlineData("a >= 0 / prefer a = 3 cost -1", "2:19: expected a cost of 0 or more, but found '-1'")]
    [InlineData("a >= 0 / prefer a = 3 cost", "2:18: expected a number")]
    [InlineData("a >= 09:00 / prefer a = 09:30 cost 2", "a cost says per what")]
    [InlineData("a >= 0 / prefer a + b = 3", "one variable or one difference")]
    [InlineData("a + b <= 5 / prefer a = 3", "cannot be solved beside")]
    [InlineData("a >= 0 / minimize 2a + c", "no constraint names 'c'")]
    [InlineData("a >= 0 / minimize a / maximize a", "only one line")]
    public void WhatCannotBeSolvedIsRefused(string text, string expected)
    {
        ArgumentNullException.ThrowIfNull(expected);
        Dbm run = Dbm.On(text);
        Assert.Equal(2, run.Code);
        Assert.Contains(expected, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a >= 0 / prefer a = 3", ProblemFormat.Smt2)]
    [InlineData("a <= 9 / maximize a", ProblemFormat.Csv)]
    public void AFormatThatWouldLoseCostsIsRefused(string text, ProblemFormat format)
    {
        using var scratch = new Scratch();
        string path = scratch.PathOf($"out.{Samples.NameOf(format)}");
        Assert.Equal(2, Dbm.On(text, $"convert - --output {path}").Code);
        Assert.False(File.Exists(path));
    }

    [Fact]
    public void TheLibraryGetsCostsInWholeNumbers()
    {
        Problem problem = Problem.Parse("a >= 4\nprefer a <= 1 cost 0.25");
        OptimizerOutcome outcome = Optimizer.Solve((ConstraintSystem)problem.System, problem.Costs!);
        Assert.Equal((3, 4), ((int)outcome.Total, (int)problem.CoinsPerUnit));
        Assert.Null(Problem.Parse("a >= 4\nminimize a").Costs);
    }

    [Fact]
    public void RepairLoosensTheLineThatTwoConflictsShare()
    {
        const string Text = "a >= 10 / a <= 7 / b - a >= 1 / b <= 9";
        JsonElement repaired = Dbm.On(Text, "repair - --json").Json;
        Assert.Equal(("1 by 3", 3), (Slips(repaired, "loosened"), repaired.GetProperty("total").GetInt32()));
        Assert.Contains("'dbm repair'", Dbm.On(Text, "solve -").Output, StringComparison.Ordinal);
        Assert.Equal(0, Dbm.On("a >= 1", "repair - --json").Json.GetProperty("total").GetInt32());
    }

    [Fact]
    public void HoldingTheEndGivesFloatAndTheCriticalPath()
    {
        Dbm run = Dbm.On(Tasks, "solve - --format csv --hold --json");
        Assert.Equal("dig 0..0, wire 5..9, roof 5..5, end 11..11", run.Summary);
        Assert.Equal([0, 4, 0, 0], run.Variables.Select(variable => variable.GetProperty("float").GetInt32()));
        Assert.Equal(
            [true, false, true, true],
            run.Variables.Select(variable => variable.GetProperty("critical").GetBoolean())
        );
        Assert.Equal("a 3..5", Dbm.On("a >= 0 / prefer 3 <= a <= 5", "solve - --hold --json").Summary);
        Assert.Equal(2, Dbm.On("a >= 0", "solve - --hold").Code);

        using var scratch = new Scratch();
        string picture = scratch.PathOf("plan.svg");
        Assert.Equal(0, Dbm.On(Tasks, $"plot - --format csv --hold --output {picture}").Code);
        Assert.Contains("critical", File.ReadAllText(picture), StringComparison.Ordinal);
    }

    private static string Bill(JsonElement answer)
    {
        IEnumerable<JsonElement> values = answer
            .GetProperty("variables")
            .EnumerateArray()
            .Select(variable => variable.GetProperty("value"));
        return $"{answer.GetProperty("objective")} at {string.Join(' ', values)}; {Slips(answer, "missed")}";
    }

    private static string Slips(JsonElement answer, string name) =>
        string.Join(
            ", ",
            answer
                .GetProperty(name)
                .EnumerateArray()
                .Select(slip => $"{slip.GetProperty("line")} by {slip.GetProperty("by")}")
        );
}
