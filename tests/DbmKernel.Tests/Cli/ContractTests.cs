namespace DbmKernel.Tests;

/// <summary>The JSON and exit codes that programs rely on. A change to an expected text here breaks them.</summary>
public sealed class ContractTests
{
    private const string Plan = "0 <= taxi <= 60 / takeoff - taxi >= 10";
    private const string Head =
        """{"file":"-","status":"feasible","step":1,"engine":{"method":"network","vectorBits":0,"laneBits":64}"""
        + ""","variables":""";

    [Theory]
    [InlineData(
        Plan,
        "solve - --json",
        0,
        Head
            + """[{"name":"taxi","earliest":0,"latest":60,"value":0},"""
            + """{"name":"takeoff","earliest":10,"latest":null,"value":10}]}"""
    )]
    [InlineData(
        "a >= 0 / b - a >= 10 / b - a <= 5",
        "solve - --json",
        1,
        """{"file":"-","status":"infeasible","step":1,"shortfall":5,"conflict":"""
            + """[{"line":2,"text":"b - a >= 10"},{"line":3,"text":"b - a <= 5"}]}"""
    )]
    [InlineData(
        "a <=",
        "solve - --json",
        2,
        """{"file":"-","status":"error","message":"-:1:5: expected a name or a number, """
            + """but found the end of the line"}"""
    )]
    [InlineData(
        "a >= 2 / minimize a",
        "solve - --json",
        0,
        Head + """[{"name":"a","earliest":2,"latest":null,"value":2}],"objective":2,"optimal":true,"bound":2,"gap":0}"""
    )]
    [InlineData("a < 0 or a > 5", "solve - --json --time-limit 0", 3, """{"file":"-","status":"unknown","step":1}""")]
    [InlineData(
        "1 <= a <= 4 / a < 0 or a > 5",
        "solve - --json",
        1,
        """{"file":"-","status":"infeasible","step":1,"shortfall":null,"conflict":"""
            + """[{"line":1,"text":"1 <= a <= 4"},{"line":2,"text":"a < 0 or a > 5"}]}"""
    )]
    [InlineData(Plan, "distance - taxi takeoff --json", 0, """{"min":10,"max":null}""")]
    [InlineData(Plan, "distance - taxi origin --json", 0, """{"min":-60,"max":0}""")]
    [InlineData("x + y = 4 / 0 <= x <= 3", "distance - x y --json", 0, """{"min":-2,"max":4}""")]
    [InlineData("0 <= taxi <= 60", "matrix - --json", 0, """{"names":["origin","taxi"],"rows":[[0,60],[0,0]]}""")]
    [InlineData(Plan, "sample - --count 1 --seed 7 --json", 0, """{"values":{"taxi":23,"takeoff":35}}""")]
    [InlineData(
        Plan,
        "move - taxi=61 --json",
        1,
        """{"file":"-","status":"refused","step":1,"range":{"min":0,"max":60}}"""
    )]
    [InlineData(
        "0 <= a <= 5",
        "move - a=7 --widen --json",
        0,
        Head
            + """[{"name":"a","earliest":0,"latest":7,"value":7}],"moved":["a"],"widened":"""
            + """[{"name":"a","min":0,"max":7}]}"""
    )]
    [InlineData(
        "0 <= a <= 5",
        "move - a=5 --from latest --json",
        0,
        Head + """[{"name":"a","earliest":0,"latest":5,"value":5}],"moved":[]}"""
    )]
    public void OutputIsExactlyThis(string text, string command, int code, string json)
    {
        Dbm run = Dbm.On(text, command);
        Assert.Equal((code, json + "\n"), (run.Code, run.Output));
    }

    [Fact]
    public void ASolutionSavedByVersion1StillOpens()
    {
        using var scratch = new Scratch();
        string saved = scratch.Write(
            "saved.json",
            """
            {"file":"old.dbm","status":"feasible","step":0.5,"unit":"seconds",
            "engine":{"method":"network","vectorBits":0,"laneBits":64},
            "variables":[{"name":"a","earliest":0,"latest":70.5,"value":70.5},
            {"name":"b","earliest":10,"latest":null,"value":99}],
            "moved":["a"],"widened":[{"name":"a","min":0,"max":70.5}]}
            """
        );
        Dbm run = Dbm.On("step 0.5s / 0 <= a <= 1min / b - a >= 10s", $"move - b=90s --from {saved} --json");
        Assert.Equal(["70.5", "90"], run.Variables.Select(variable => variable.GetProperty("value").GetRawText()));
    }

    [Fact]
    public void EveryFileIsTriedAndTheHighestCodeReturned()
    {
        Dbm run = Dbm.Run(
            "solve",
            Folders.Example("late-crew.dbm"),
            "missing.dbm",
            Folders.Example("departure.csv"),
            "--json",
            "--stats"
        );
        Assert.Equal(
            ["infeasible", "error", "feasible"],
            run.JsonLines.Select(line => line.GetProperty("status").GetString())
        );
        Assert.Equal((2, "missing.dbm: cannot read it: there is no such file\n"), (run.Code, run.Error));
        Assert.True(run.JsonLines.Last().GetProperty("solveMicroseconds").GetInt64() > 0);
    }

    [Theory]
    [InlineData(Plan, "solve", "Required argument")]
    [InlineData(Plan, "solve - --metod closure", "--metod")]
    [InlineData(Plan, "solve - --method fast", "closure")]
    [InlineData(Plan, "solve - --json --csv", "not both")]
    [InlineData(Plan, "solve - --time-limit soon", "seconds")]
    [InlineData(Plan, "solve - --minimize Taxi", "did you mean 'taxi'")]
    [InlineData("a <= 1 or a >= 5", "solve - --minimize a", "nothing bounds it")]
    [InlineData("a <= 1", "solve - --minimize a", "nothing bounds it")]
    [InlineData("a >= 1e18 / b >= a + 1e18 / c >= b + 1e18 / d >= c + 1e18 / e >= d + 1e18", "solve -", "held exactly")]
    [InlineData(Plan, "sample - --count 0", "1 or more")]
    [InlineData(Plan, "sample - --seed x", "whole number in range for --seed")]
    [InlineData(
        "(declare-const x Int)(check-sat)",
        "convert - --format smt2 --output none.dbm",
        "-:1:16: only SMT-LIB can hold"
    )]
    [InlineData(Plan, "move - taxi", "NAME=VALUE")]
    [InlineData(Plan, "move - taxi=0.5", "step")]
    [InlineData(Plan, "move - taxi=09:30", "notation")]
    [InlineData("a >= 09:00", "move - a=30", "no unit")]
    [InlineData(Plan, "move - taxi=1 --from none.json", "cannot read none.json")]
    [InlineData(Plan, "convert - --output out.xlsx", ".smt2")]
    [InlineData("a <= 1 / a + b <= 3", "matrix -", "-: 'matrix' does not apply")]
    [InlineData("a <= 1 / a + b <= 3", "move - a=0", "-: 'move' does not apply")]
    public void BadRequestsGetAMessageAndCode2(string text, string command, string cause)
    {
        Dbm run = Dbm.On(text, command);
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve - --method closure")]
    [InlineData("solve - --method elimination")]
    [InlineData("matrix -")]
    [InlineData("sample -")]
    public void ASystemTooLargeForAMatrixIsPointedToTheNetwork(string command) =>
        Assert.Contains(
            "--method network",
            Dbm.On(string.Join('\n', Enumerable.Range(0, 16_385).Select(index => $"x{index} >= 0")), command).Error,
            StringComparison.Ordinal
        );
}
