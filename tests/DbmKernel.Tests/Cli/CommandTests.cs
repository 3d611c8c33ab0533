using System.Xml.Linq;
using DbmKernel.Cli;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class CommandTests : IDisposable
{
    private const string Hostile =
        "0 <= \"=1+1<script>\\u001b[2J\\u202E\" <= 5 / b >= \"=1+1<script>\\u001b[2J\\u202E\" + 1";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("departure.dbm")]
    [InlineData("crossing-routes.dbm")]
    [InlineData("sums.dbm")]
    public void SamplesAreSolutionsAndDependOnlyOnTheSeed(string example)
    {
        string path = Folders.Example(example);
        Problem problem = Problem.Load(path);
        Dbm run = Dbm.Run("sample", path, "--count", "40", "--seed", "3", "--json");
        Assert.Equal(40, run.JsonLines.Count());
        Assert.All(run.JsonLines, line =>
            Assert.Empty(
                problem.System.Violations([
                    .. line.GetProperty("values")
                        .EnumerateObject()
                        .Select(value => problem.Scale.ToTicks(value.Value.GetDecimal())),
                ])
            )
        );
        Assert.Equal(run, Dbm.Run("sample", path, "--count", "40", "--seed", "3", "--json"));
        Assert.NotEqual(run.Output, Dbm.Run("sample", path, "--count", "40", "--seed", "4", "--json").Output);
        Assert.Equal(
            problem.System is DisjunctiveSystem,
            run.Error.Contains("under the order found", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void MovesChainThroughSavedSolutions()
    {
        string plan = _scratch.Write("plan.dbm", "0 <= a <= 5\n0 <= b <= 20\n|a - b| >= 3\nminimize a\n");
        string saved = _scratch.PathOf("saved.json");
        File.WriteAllText(saved, Dbm.Run("solve", Folders.Example("sums.dbm"), plan, "--json").Output);
        Dbm last = null!;
        foreach (string[] move in new string[][] { ["a=9", "--widen"], ["b=15"], ["b=11"] })
        {
            last = Dbm.Run(["move", plan, .. move, "--from", saved, "--json"]);
            File.WriteAllText(saved, last.Output);
        }

        Assert.Equal([8, 11], last.Variables.Select(variable => variable.GetProperty("value").GetInt32()));
        Assert.Contains(
            "violate line 3",
            Dbm.Run(
                "move",
                plan,
                "a=1",
                "--from",
                _scratch.Write("bad.json", """{"variables":[{"name":"a","value":1},{"name":"b","value":2}]}""")
            ).Error,
            StringComparison.Ordinal
        );
        Assert.All(
            [
                "",
                "[1]",
                "{",
                "{}",
                """{"variables":[{"name":"a","value":"x"}]}""",
                """{"variables":[{"name":"a","value":1}]}""",
            ],
            json =>
                Assert.Matches(
                    @"bad\.json:\d+:\d+: expected",
                    Dbm.Run("move", plan, "a=1", "--from", _scratch.Write("bad.json", json)).Error
                )
        );
    }

    [Theory]
    [InlineData("x + y = 1 / x - y = 0", true)]
    [InlineData("0 < x + y < 1", true)]
    [InlineData("0 < x < y < 1", true)]
    [InlineData("x + y >= 3 / x < 1 / y <= 2", false)]
    [InlineData("x < y < x", false)]
    public void AFinerStepIsSuggestedOnlyWhenItWouldDo(string text, bool wouldDo)
    {
        Dbm run = Dbm.On(text, "solve -");
        Assert.Equal(
            (1, wouldDo, wouldDo),
            (
                run.Code,
                run.Output.Contains("a finer step would do", StringComparison.Ordinal),
                Dbm.On(text + " / step 0.01").Code == 0
            )
        );
    }

    [Fact]
    public void WithSumsTheValueMayDifferFromEarliest()
    {
        Assert.Equal(
            [0, 4],
            Dbm.On("0 <= x <= 4 / x + y = 4").Variables.Select(variable => variable.GetProperty("value").GetInt32())
        );
        Assert.Equal(
            [4, 0],
            Dbm.On("0 <= x <= 4 / x + y = 4 / minimize y")
                .Variables.Select(variable => variable.GetProperty("value").GetInt32())
        );
    }

    [Theory]
    [InlineData("solve -")]
    [InlineData("sample -")]
    [InlineData("matrix -")]
    [InlineData("move - b=9 --widen")]
    [InlineData("solve - --minimize \e[2J")]
    [InlineData("solve - --\e[2J")]
    [InlineData("plot - --output -")]
    public void NamesCannotSteerATerminal(string command)
    {
        Dbm[] runs = [Dbm.On(Hostile, command), Dbm.On(Hostile + " / b <= 0 # \e[2J", command)];
        Assert.All(runs, run =>
            Assert.DoesNotContain(run.Output + run.Error, character => character is '\e' or '\u202E')
        );
        Assert.Contains("\\u001B[2J", runs[0].Output + runs[0].Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve - --csv", "name,earliest,latest,value\n'=1+1,-2,-2,-2\n\"x,\\u001B\",1,,1\n")]
    [InlineData("matrix - --csv", "from,origin,'=1+1,\"x,\\u001B\"\norigin,0,-2,\n'=1+1,2,0,\n\"x,\\u001B\",-1,-3,0\n")]
    [InlineData("sample - --csv --count 1", "'=1+1,\"x,\\u001B\"\n-2,5\n")]
    public void CsvKeepsNamesFromBecomingFormulas(string command, string expected) =>
        Assert.Equal(expected, Dbm.On("\"=1+1\" = -2 / \"x,\\u001b\" >= 1", command).Output.ReplaceLineEndings("\n"));

    [Theory]
    [InlineData(Hostile, 0, 2, 1, "=1+1<script>")]
    [InlineData("a >= 3 / b - a >= 1 / b <= 2", 1, 3, 3, "miss by 2")]
    [InlineData("a = 3 / a < 0 or a > 5", 1, 0, 0, "line 2: a < 0 or a > 5")]
    [InlineData("-1e18 <= a <= 1e18 / b <= a / c = 0", 0, 3, 1, "1000000000000000000")]
    public void PicturesAreSelfContainedAndShowTheAnswer(string text, int code, int dots, int arrows, string shown)
    {
        Dbm run = Dbm.On(text, "plot - --output -");
        XElement[] elements = [.. XElement.Parse(run.Output).Descendants()];
        Assert.Equal(
            (code, dots, arrows),
            (
                run.Code,
                elements.Count(element => element.Name.LocalName == "circle"),
                elements.Count(element => element.Attribute("class")?.Value == "arrow")
            )
        );
        Assert.Contains(elements, element =>
            element.Name.LocalName == "text" && element.Value.Contains(shown, StringComparison.Ordinal)
        );
        Assert.DoesNotContain(elements, element =>
            element.Name.LocalName is "script" or "image"
            || element.Attributes().Any(attribute => attribute.Name.LocalName == "href")
        );
    }

    [Theory]
    [InlineData("\"a\\u200Fb\" >= 1 / ab >= 2", "a\u200Fb")]
    [InlineData("\"a\\u00A0\\u2212\" >= 1 / ab >= 2", "a\u00A0\u2212")]
    [InlineData("\"c\u200Fd\" >= 1 / ab >= 2", "c\u200Fd")]
    public void ASavedPlanKeepsTheMarksInItsNames(string text, string name)
    {
        using var scratch = new Scratch();
        string json = $$"""{"variables":[{"name":"{{name}}","value":1},{"name":"ab","value":2}]}""";
        Assert.Equal(0, Dbm.On(text, $"check - --from {scratch.Write("plan.json", json)}").Code);
    }

    [Theory]
    [InlineData("2.0", 0, "")]
    [InlineData("1.5", 2, "expected a whole amount of a resource")]
    public void ASavedAmountMayHaveAPointButNoFraction(string amount, int code, string error)
    {
        using var scratch = new Scratch();
        string plan = scratch.Write("plan.json", $$"""{"tasks":[{"name":"a","start":0,"uses":{"m":{{amount}} } }]}""");
        Dbm run = Dbm.On("resource m: 2 / task a: 1 using 2 m", $"check - --from {plan}");
        Assert.Equal((code, true), (run.Code, run.Error.Contains(error, StringComparison.Ordinal)));
    }

    [Fact]
    public void LongTablesAreCutShortAndSayHowToGetAll()
    {
        string text = string.Join('\n', Enumerable.Range(0, 100).Select(index => $"x{index} >= 0"));
        Assert.EndsWith(
            "60 more rows are not shown; --all or --json gives everything.\n",
            Dbm.On(text, "solve -").Output,
            StringComparison.Ordinal
        );
        Assert.Equal(102, Dbm.On(text, "solve - --all").Output.Count(character => character == '\n'));
        Assert.Contains("出発             1", Dbm.On("出発 >= 1", "solve -").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFile()
    {
        string target = _scratch.Write("out.csv", "old");
        Assert.Equal((2, "old"), (Dbm.On("a + b <= 1", $"convert - --output {target}").Code, File.ReadAllText(target)));
        Assert.Contains(
            "no such folder",
            Dbm.On("a <= 1", $"convert - --output {_scratch.PathOf("none/out.csv")}").Error,
            StringComparison.Ordinal
        );
        Assert.Equal(
            2,
            Dbm.On("a <= 1", $"convert - --output {_scratch.Folder.CreateSubdirectory("folder.csv").FullName}").Code
        );
        Assert.Equal(
            (0, "a ..1"),
            (Dbm.On("a <= 1", $"convert - --output {target}").Code, Dbm.Run("solve", target, "--json").Summary)
        );
        Assert.Equal([target], Directory.GetFiles(_scratch.Folder.FullName));
    }

    [Theory]
    [InlineData(32, "")]
    [InlineData(28, "dbm: cannot write the output: full\n")]
    public void AClosedPipeIsQuietAndAFullDiskIsOneLine(int errorNumber, string message)
    {
        using MemoryStream output = new FailingStream(errorNumber);
        using MemoryStream error = new();
        int code = Tool.Run(
            ["sample", Folders.Example("departure.dbm"), "--count", "2000000000", "--json"],
            new Terminal(() => Stream.Null, output, error)
        );
        Assert.Equal((2, message), (code, System.Text.Encoding.UTF8.GetString(error.ToArray())));
    }

    private sealed class FailingStream(int errorNumber) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw new IOException("full", errorNumber);
    }
}
