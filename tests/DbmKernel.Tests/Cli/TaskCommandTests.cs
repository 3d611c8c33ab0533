using System.Text.Json;

namespace DbmKernel.Tests;

public sealed class TaskCommandTests : IDisposable
{
    private const string Flexible = "2 2 1.5\n2 2 1 3 2 5 1 2 4\n1 2 1 2 2 9\n";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("task a: 3 / task b: 2, after a / minimize makespan", "a 0..3, b 3..5 = 5")]
    [InlineData("b.start >= a.end + 1 / task a: 3 / task b: 2 / minimize b.end", "b 4..6, a 0..3 = 6")]
    [InlineData(
        "resource 2: 1 / task a: 3 using 2 / task b: 1 using 2 / minimize 9*b + a",
        "a 1..4 2:1, b 0..1 2:1 = 1"
    )]
    [InlineData(
        "resource c: 3 / resource c: 1 from 2 to 4 / task a: 3 using 2 c / minimize makespan",
        "a 4..7 c:2 = 7"
    )]
    [InlineData(
        "resource m: 1 / task a: 9 using m, optional cost 4 / task b: 2 using m / minimize makespan",
        "b 0..2 m:1 = 6"
    )]
    [InlineData(
        "machine m: a for 1, b for 1, c for 1 / 0 <= a <= b <= c / setup m: a to c takes 9 / minimize c",
        "a 0..1 m:1, b 1..2 m:1, c 2..3 m:1 = 2"
    )]
    [InlineData(
        "machine m: a for 1, b for 1, c for 1 / 0 <= a <= b <= c / separation m: a to c takes 9 / minimize c",
        "a 0..1 m:1, b 1..2 m:1, c 10..11 m:1 = 10"
    )]
    [InlineData("task a: 2 / task b: 1 / a <= 5 / b >= a.end / first maximize a / minimize b", "a 5..7, b 7..8 = 7")]
    public void TasksReadAsTheySay(string text, string expected)
    {
        Assert.Equal(expected, TasksOf(Dbm.On(text)));
        Assert.Equal(expected, TasksOf(Dbm.On(Dbm.On(text, "convert - -o -").Output)));
    }

    [Theory]
    [InlineData("task a: 3 using crew", "'crew' is no resource: add a line such as 'resource crew: 1'")]
    [InlineData("task a: 3, after b", "'b' is no task or event")]
    [InlineData("task a: 3 / task a: 4", "'a' is a task already")]
    [InlineData("task a:", "expected a duration")]
    [InlineData("task a: -3", "expected a length of time, 0 or more")]
    [InlineData("resource c: 2 / task a: 3 using -1 c", "expected an amount of 0 or more")]
    [InlineData("resource c: -2 / task a: 3", "expected a capacity")]
    [InlineData("resource c: 2 / resource c: 1 from 5 to 5 / task a: 3", "expected the period to end after it starts")]
    [InlineData("resource c: 2 / task a: 3 using c / setup c: a to a takes 1", "it must do one thing at a time")]
    [InlineData(
        "resource c: 1 / task a: 3 using c / setup c: a to red takes 1",
        "'red' is no task, and no task's family"
    )]
    public void ABadLineIsRefusedByName(string text, string message) =>
        Assert.Contains(message, Dbm.On(text).Error, StringComparison.Ordinal);

    [Fact]
    public void TheNewWordsStayNamesInOldFiles() =>
        Assert.Equal(
            "task 1.., resource 3.., first 4.., setup 4.., a.end 4..",
            Dbm.On("task >= 1 / resource - task >= 2 / first >= 4 / setup >= first / a.end >= setup").Summary
        );

    [Theory]
    [InlineData(Flexible, "--format fjs", "j0_0 0..3 m1:1, j0_1 3..7 m2:1, j1_0 3..5 m1:1 = 7")]
    [InlineData("3 1\n4\n2 3 1 3\n3 2 1 3\n0 0 0\n", "--format rcp --minimize a3", "= 5")]
    [InlineData(
        "ID,Name,Duration,Predecessors,Resource Names\n1,A,3,,Ann\n2,B,2,,\"Ann,Bo\"\n3,C,4,2,Bo",
        "--format csv --resources",
        "A 2..5 Ann:1, B 0..2 Ann:1 Bo:1, C 2..6 Bo:1 = 6"
    )]
    [InlineData("2 0\n0 0 5 9 1 1 99 4\n0 0 5 9 1 2 4 99\n", "--format airland --costs --runways 2", "= 0")]
    [InlineData("2 0\n0 0 5 9 1 1 99 4\n0 0 5 9 1 2 4 99\n", "--format airland --costs --runways 1", "= 4")]
    public void EachFormatGivesItsTasks(string text, string flags, string expected) =>
        Assert.EndsWith(expected, TasksOf(Dbm.On(text, $"solve - --json {flags}")), StringComparison.Ordinal);

    [Theory]
    [InlineData("j0_0 0 3 m1, j0_1 3 7 m2, j1_0 3 5 m1", "feasible 7")]
    [InlineData("j0_0 0 5 m2, j0_1 5 9 m2, j1_0 0 2 m1", "feasible 9")]
    [InlineData("j0_0 0 3 m1, j0_1 3 7 m2, j1_0 2 4 m1", "infeasible 2 3")]
    [InlineData("j0_0 0 3 m1, j0_1 3 7 m1, j1_0 9 11 m1", "infeasible 2")]
    [InlineData("j0_0 0 3 m1, j0_1 3 7 m2, j1_0 3 4 m1", "infeasible 3")]
    public void AnotherProgramsPlanIsChecked(string tasks, string expected)
    {
        ArgumentNullException.ThrowIfNull(tasks);
        IEnumerable<string> entries = tasks
            .Split(", ")
            .Select(task => task.Split(' '))
            .Select(task =>
                $$$"""{"name":"{{{task[0]}}}","start":{{{task[1]}}},"end":{{{task[2]}}},"uses":{"{{{task[3]}}}":1}}"""
            );
        string plan = _scratch.Write("plan.json", $$"""{"tasks":[{{string.Join(',', entries)}}]}""");
        Dbm run = Dbm.Run("check", _scratch.Write("shop.fjs", Flexible), "--from", plan, "--json");
        IEnumerable<int> lines = run
            .Json.GetProperty("violated")
            .EnumerateArray()
            .Select(line => line.GetProperty("line").GetInt32())
            .Distinct();
        Assert.Equal(
            expected,
            $"{run.Json.GetProperty("status")} {run.Json.GetProperty("objective")}{string.Join(' ', lines)}"
        );
        Assert.Equal(lines.Any() ? 1 : 0, run.Code);
    }

    [Fact]
    public void APlanWithoutTasksHasItsModesFound()
    {
        string shop = _scratch.Write("shop.fjs", Flexible);
        int CodeFor(int second)
        {
            (string Name, int Value)[] values = [("j0_0", 0), ("j0_1", second), ("j1_0", 0)];
            IEnumerable<string> entries = values.Select(entry =>
                $$"""{"name":"{{entry.Name}}","value":{{entry.Value}}}"""
            );
            string plan = _scratch.Write("plan.json", $$"""{"variables":[{{string.Join(',', entries)}}]}""");
            return Dbm.Run("check", shop, "--from", plan).Code;
        }

        Assert.Equal((0, 1), (CodeFor(5), CodeFor(3)));
    }

    [Fact]
    public void AReplanKeepsThePastDropsWhatIsGoneAndPlacesWhatIsNew()
    {
        const string shop =
            "resource m: 1\nresource n: 1\ntask a: {0} using m or 9 using n\ntask b: 2 using m, after a\ntask "
            + "{1}: 1 using n\nminimize makespan";
        string plan = _scratch.Write(
            "plan.json",
            Dbm.On(
                shop.Replace("{0}", "3", StringComparison.Ordinal).Replace("{1}", "old", StringComparison.Ordinal)
            ).Output
        );
        string later = shop.Replace("{0}", "12", StringComparison.Ordinal)
            .Replace("{1}", "new", StringComparison.Ordinal);
        Dbm run = Dbm.On(later, $"replan - --from {plan} --now 2 --json");
        Assert.Equal("a 0..12 m:1, b 12..14 m:1, new 2..3 n:1 = 14", TasksOf(run));
        Assert.Equal(
            "[\"b\"] 9 True",
            $"{run.Json.GetProperty("moved")} {run.Json.GetProperty("change")} {run.Json.GetProperty("optimal")}"
        );
        Assert.EndsWith(
            "= 11",
            TasksOf(Dbm.On(later, $"replan - --from {plan} --now 0 --best --json")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "a happened at 0",
            Dbm.On($"{later}\nb <= 9", $"replan - --from {plan} --now 2").Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TheChartShowsALoadProfileSetUpsAndWhatIsLeftOut()
    {
        const string text =
            "resource '<c>': 3 / resource m: 1 / task a: 2 using 2 '<c>' and m / task b: 2 using m, after a / "
            + "setup m: a to b takes 1 / task z: 50, optional cost 1 / minimize makespan";
        string svg = Dbm.On(text, "plot - -o -").Output;
        Assert.All(["&lt;c&gt;: 2 in use, 0 to 2", "1 before b", "Left out: z."], part =>
            Assert.Contains(part, svg, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("Int", "(maximize (- y x))", "8")]
    [InlineData("Int", "(minimize (+ (- y x) 5))", "7")]
    [InlineData("Int", "(maximize x)(minimize y)", "[6,8]")]
    [InlineData("Int", "(minimize y)(maximize x)", "[2,0]")]
    [InlineData("Real", "(maximize y)", "9")]
    public void SmtObjectivesCountInTheirOrder(string sort, string objectives, string expected)
    {
        JsonElement json = Dbm.On(
            $"(declare-const x {sort})(declare-const y {sort})(assert (and (>= x 0) (< y 9) (>= (- y x) "
                + $"2))){objectives}(check-sat)",
            "solve - --format smt2 --json"
        ).Json;
        Assert.Equal(
            expected,
            $"{json.EnumerateObject().Last(member => member.Name is "objective" or "objectives" or "supremum").Value}"
        );
    }

    public void Dispose() => _scratch.Dispose();

    private static string TasksOf(Dbm run)
    {
        Assert.True(run.Code == 0, run.Error + run.Output);
        static string Uses(JsonElement task) =>
            string.Concat(task.GetProperty("uses").EnumerateObject().Select(use => $" {use.Name}:{use.Value}"));
        IEnumerable<string> tasks = run
            .Json.GetProperty("tasks")
            .EnumerateArray()
            .Select(task =>
                $"{task.GetProperty("name")} {task.GetProperty("start")}..{task.GetProperty("end")}{Uses(task)}"
            );
        return $"{string.Join(", ", tasks)} = {run.Json.GetProperty("objective")}";
    }
}
