using System.Text.RegularExpressions;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

/// <summary>
/// Keeps the manual true: its code is the code of <see cref="DocumentSamples"/>, and its outputs are real.
/// </summary>
public sealed partial class DocumentTests
{
    private static readonly string[] Pages =
    [
        Path.Join(Folders.Root, "README.md"),
        .. Directory.GetFiles(Path.Join(Folders.Root, "docs"), "*.md").Order(StringComparer.Ordinal),
    ];

    [Fact]
    public void CodeSamplesPrintWhatTheirCommentsSay()
    {
        string source = WithoutLayout(
            File.ReadAllText(Path.Join(Folders.Root, "tests", "DbmKernel.Tests", "Docs", "DocumentSamples.cs"))
        );
        Assert.All(Blocks("csharp"), block => Assert.Contains(WithoutLayout(block), source, StringComparison.Ordinal));
        Assert.Equal(
            Blocks("csharp").SelectMany(block => Comment().Matches(block)).Select(comment => comment.Groups[1].Value),
            Printed(DocumentSamples.Readme)
                .Concat(Printed(DocumentSamples.Execution))
                .Concat(Printed(DocumentSamples.Kernels))
                .Concat(Printed(DocumentSamples.Planning))
                .Concat(Printed(DocumentSamples.Zones))
        );
    }

    [Fact]
    public void ShownOutputIsTheTools()
    {
        foreach (string run in Blocks("console").SelectMany(block => block.Split("$ dbm ")[1..]))
        {
            string[] commandAndOutput = run.Split('\n', 2);
            string output = RunFromRoot(commandAndOutput[0]).Output;
            Assert.Equal(
                commandAndOutput[1],
                output.Replace(Folders.Example(""), "examples", StringComparison.Ordinal)
            );
        }
    }

    [Fact]
    public void ShownFilesSolve()
    {
        Assert.All(Blocks("dbm"), text => Assert.Equal(0, Dbm.On(text).Code));
        Assert.All(Blocks("csv"), text =>
            Assert.Equal("boarding 32400..34200, pushback 33600..", Dbm.On(text, "solve - --json --format csv").Summary)
        );
    }

    [Fact]
    public void ThePictureIsTheTools() =>
        Assert.Equal(
            File.ReadAllText(Path.Join(Folders.Root, "docs", "departure.svg")),
            RunFromRoot("plot examples/departure.dbm --output -").Output
        );

    [Fact]
    public void EveryCommandsHelpHasAnExampleThatWorks()
    {
        Assert.All(
            "solve check replan repair distance why matrix sample move control simulate plot convert".Split(' '),
            command =>
            {
                using var scratch = new Scratch();
                string example = Dbm.Run(command, "--help")
                    .Output.Split('\n')
                    .Select(line => line.Trim())
                    .First(line => line.StartsWith($"dbm {command} examples/", StringComparison.Ordinal));
                Assert.Equal(
                    0,
                    RunFromRoot(
                        example[4..].Replace("--output ", $"--output {scratch.PathOf("")}/", StringComparison.Ordinal)
                    ).Code
                );
            }
        );
    }

    [Fact]
    public void TheExamplePlannerHandlesEveryKindOfDelay()
    {
        string[] trains = Printed(Examples.TrainDelays.Run);
        Assert.Contains("  express 08:30 leaves moves to 08:38", trains);
        Assert.Contains("  the connection is dropped: it would miss by 9 minutes", trains);
        Assert.Equal("  cannot be absorbed; the latest is 17:45", trains[^2]);
        Assert.StartsWith("132 events took place", trains[^1], StringComparison.Ordinal);

        Problem routes = Problem.Load(Folders.Example("crossing-routes.dbm"));
        long? best = Sequencer
            .Solve((DisjunctiveSystem)routes.System, new SequencerOptions { Minimize = routes.Objective })
            .Objective;
        Assert.Equal($"Optimal: the last aircraft arrives at {best}", Printed(Examples.CrossingRoutes.Run)[0]);
    }

    [Fact]
    public void TheExampleWorkshopRollsThroughItsDay()
    {
        string[] lines = Printed(Examples.RollingWorkshop.Run);
        Assert.Contains("110: turn order 5.end <= 160 (due) cannot be kept", lines);
        Assert.Contains(lines, line => line.Contains("replanned", StringComparison.Ordinal));
        Assert.Equal("0 tasks are left of a plan that never held more than 8.", lines[^1]);
    }

    [Fact]
    public void TheExampleTurnaroundReactsToBothDurations()
    {
        string[] lines = Printed(Examples.Turnaround.Run);
        Assert.Equal("  23: boarding starts, due by 28: Accepted", lines[3]);
        Assert.Equal("  46: push back, due by 54: Accepted", lines[^1]);
    }

    private static Dbm RunFromRoot(string command) =>
        Dbm.Run([
            .. command
                .Split(' ')
                .Select(word =>
                    word.StartsWith("examples/", StringComparison.Ordinal) ? Folders.Example("") + word[8..] : word
                ),
        ]);

    private static string[] Printed(Action<TextWriter> print)
    {
        using var output = new StringWriter(System.Globalization.CultureInfo.InvariantCulture) { NewLine = "\n" };
        print(output);
        return output.ToString().TrimEnd().Split('\n');
    }

    private static string[] Blocks(string language)
    {
        string[] blocks =
        [
            .. Pages
                .SelectMany(page => File.ReadAllText(page).Split($"```{language}\n")[1..])
                .Select(rest => rest[..rest.IndexOf("```", StringComparison.Ordinal)]),
        ];
        Assert.NotEmpty(blocks);
        return blocks;
    }

    private static string WithoutLayout(string code) =>
        string.Join(' ', code.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex("// (.*)")]
    private static partial Regex Comment();
}
