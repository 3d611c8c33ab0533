using System.Globalization;
using System.Text.Json;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

/// <summary>The page's moves, notation and saved plans, in a real browser, against the library's.</summary>
[Collection(nameof(SharedBrowser))]
public sealed class PageMoveTests(SharedBrowser browser)
{
    private static readonly string[] Keys = ["ArrowLeft", "ArrowRight", "Home", "End"];

    [BrowserFact]
    public void MovesAreTheLibrarysOnSeededSystems()
    {
        using Reader reader = browser.NewReader();
        var tally = new Tally();
        Dice.Cases(Enumerable.Range(0, 14), (dice, seed) =>
        {
            long scale = seed % 2 == 0 ? 200 : 1L << 58;
            Twin twin = Twin.Random(dice, 12, 30, scale, spoil: seed % 3 == 2, bounded: seed % 4 < 2);
            string file = reader.Scratch.Write("seeded.dbm", Problem.Of(twin.System).ToText(ProblemFormat.Dbm));
            Problem problem = Problem.Load(file);
            PlanResult result = Planner.Solve(problem.Model);
            Assert.Equal(result.HasPlan ? 0 : 1, reader.Open(file));
            if (!tally.Feasible(result.HasPlan))
            {
                Assert.Equal(result.Conflict!.Cycle.Count, reader.Texts(".cycle li").Length);
                return;
            }

            Network network = result.ToNetwork();
            for (int move = 0; move < 6; move++)
            {
                MoveBoth(dice, reader, problem, network, tally);
            }
        });
        tally.RequireBothOutcomes(2);
        tally.Require(8, "followed", "stopped", "dragged", "past 2^53");
    }

    [BrowserFact]
    public void EveryExampleMovesAsTheToolDoesAndItsDownloadIsRead()
    {
        using Reader reader = browser.NewReader();
        string choice =
            "(declare-const p Bool)(declare-const a Int)(declare-const b Int)(assert (>= a 0))"
            + "(assert (or (not p) (>= (- b a) 4)))(assert p)(check-sat)";
        string[][] cases =
        [
            ["boarding", Folders.Example("departure.dbm")],
            ["cut_axle", Folders.Example("workshop.dbm")],
            ["gate", Folders.Example("paint-shop.dbm")],
            ["Cabling", Folders.Example("office-move.csv"), "--calendar", "standard"],
            ["Pour", Folders.Example("house.xlsx")],
            ["a", reader.Scratch.Write("choice.smt2", choice)],
            ["a", reader.Scratch.Write("left.dbm", "task a: 3\ntask b: 9, optional cost 1\nminimize makespan")],
        ];
        Assert.All(cases, each =>
        {
            (string name, string file, string[] options) = (each[0], each[1], each[2..]);
            reader.Open(file, options);
            reader.Select(name);
            long start = reader.Value;
            reader.Press("Shift+ArrowRight", "Shift+ArrowRight");
            string saved = reader.Download();
            JsonElement plan = JsonElement.Parse(File.ReadAllText(saved));
            string move = $"{name}={reader.Handle("aria-valuetext")}";
            JsonElement moved = Dbm.Run(["move", file, move, "--json", .. options]).Json;
            Assert.True(reader.Value > start);
            Assert.Equal(Entries(moved, "variables"), Entries(plan, "variables"));
            Assert.Equal(Entries(moved, "moved"), Entries(plan, "moved"));
            Assert.Equal(0, Dbm.Run(["check", file, "--from", saved, .. options]).Code);
            Assert.Equal(0, Dbm.Run(["move", file, move, "--from", saved, .. options]).Code);
        });
    }

    [BrowserFact]
    public void TimesAreWrittenAsTheFileWritesThem()
    {
        const string Table = "name,duration,predecessors\na,90min,";
        (string Name, string Text, string? Calendar)[] files =
        [
            ("plain.dbm", "step 0.25\na = b\nb <= 1000.5", null),
            ("thirds.smt2", "(declare-const a Real)(assert (>= a (- (/ 700 3))))(check-sat)", null),
            ("duration.dbm", "a <= 9d\nb - a >= 1.5s", null),
            ("clock.dbm", "a <= 30:00\nb - a >= 0.25s", null),
            ("local.dbm", "a >= 1969-12-31T23:00", null),
            ("zoned.dbm", "a >= 2026-03-01T00:10:00.5-03:30", null),
            ("last.dbm", "a >= 9999-12-31T23:59Z", null),
            ("days.csv", Table, "standard"),
            ("nights.csv", "name,duration,predecessors\na,0h,", "Sun-Wed 22:00-05:30"),
        ];
        using Reader reader = browser.NewReader();
        Assert.All(files, file =>
        {
            string path = reader.Scratch.Write(file.Name, file.Text);
            var options = new ReadOptions
            {
                Calendar = file.Calendar is null
                    ? null
                    : WorkCalendar.Parse(file.Calendar).WithHolidays(new DateOnly(2026, 1, 6)),
                Start = file.Calendar is null ? null : Notation.ParseDate("2026-01-02"),
            };
            Problem problem = Problem.Load(path, null, options);
            Variable a = problem.FindVariable("a")!.Value;
            string[] flags = ["--calendar", $"{file.Calendar}", "--start", "2026-01-02", "--holiday", "2026-01-06"];
            reader.Open(path, file.Calendar is null ? [] : flags);
            reader.Select("a");
            long start = reader.Value;
            string[][] steps =
            [
                ["ArrowRight"],
                ["ArrowLeft", "ArrowLeft"],
                .. Enumerable.Repeat<string[]>([], 5),
            ];
            foreach ((int index, string[] keys) in steps.Index())
            {
                string direction = file.Text.Contains("<=", StringComparison.Ordinal) ? "Left" : "Right";
                reader.Press(index < 2 ? keys : ["-", "-", "-", "-", $"Shift+Arrow{direction}"]);
                long value = reader.Value;
                string change = $"{(value > start ? "+" : "")}{problem.Notation.Duration(value - start)}";
                Assert.Equal(problem.Show(a, value), reader.Handle("aria-valuetext"));
                Assert.Equal(
                    value != start,
                    reader.Texts("#moved tr").Contains($"a {problem.Show(a, value)} {change}")
                );
            }

            Assert.Equal(reader.Value, Saved(problem, reader.Download())[a]);
            Assert.True(Math.Abs(reader.Value - start) > 100_000);
        });
    }

    [BrowserFact]
    public void AMoveStopsBeforeAnyValuePassesTheLibrarysLimit()
    {
        using Reader reader = browser.NewReader();
        string file = reader.Scratch.Write("far.dbm", "a >= 1e18\nb - a >= 1e18\nc - b >= 1e18");
        reader.Open(file);
        reader.Select("a");
        reader.Drag(800);
        reader.Press("-", "-");
        reader.Drag(400);
        Assert.Equal(Limits.MaxValue - 2_000_000_000_000_000_000, reader.Value);
        Assert.Contains("2^62", reader.Text("#stop"), StringComparison.Ordinal);
        Assert.Equal(0, Dbm.Run("check", file, "--from", reader.Download()).Code);
    }

    private static void MoveBoth(Dice dice, Reader reader, Problem problem, Network network, Tally tally)
    {
        Variable variable = dice.Pick(problem.Variables);
        Window window = network.WindowOf(variable);
        long before = network.ValueOf(variable);
        string? key = dice.Chance(50) ? dice.Pick(Keys) : null;
        reader.Select(variable.Name);
        if (key is null)
        {
            // Where the pointer has been on its way must leave no trace.
            reader.Drag(dice.Int(-300, 300), dice.Pick(-1, 1) * dice.Int(5, 200));
            tally.Count("dragged");
        }
        else
        {
            reader.Press(key);
        }

        long target = key switch
        {
            null => reader.Value,
            "Home" => window.Min ?? before,
            "End" => window.Max ?? before,
            _ => window.Clamp(before + (key == "ArrowLeft" ? -1 : 1)),
        };
        Assert.True(network.Move(variable, target).IsAccepted);
        Schedule saved = Saved(problem, reader.Download());
        Assert.Equal(problem.Variables.Select(network.ValueOf), problem.Variables.Select(each => saved[each]));
        tally.Count(network.LastMoved.Length > 1 ? "followed" : "alone");
        tally.Count(Math.Abs(target) > 1L << 53 ? "past 2^53" : "small");
        if (reader.Texts("#stop h2") is [string heading])
        {
            RequireTheLinesStopIt(reader.Texts("#stop code"), variable, target, heading);
            tally.Count("stopped");
        }
    }

    /// <summary>The lines that are shown must set that edge on their own.</summary>
    private static void RequireTheLinesStopIt(string[] lines, Variable variable, long value, string heading)
    {
        Problem part = Problem.Parse(string.Join('\n', lines));
        Window window = Planner.Solve(part.Model).WindowOf(part.FindVariable(variable.Name)!.Value);
        bool isLate = heading.Contains("later", StringComparison.Ordinal);
        Assert.Equal(value, isLate ? window.Max : window.Min);
        Assert.EndsWith(value.ToString(CultureInfo.InvariantCulture), heading, StringComparison.Ordinal);
    }

    private static Schedule Saved(Problem problem, string path)
    {
        using FileStream stream = File.OpenRead(path);
        return SavedPlan.Read(problem, stream).Schedule;
    }

    private static string[] Entries(JsonElement plan, string name) =>
        [.. plan.GetProperty(name).EnumerateArray().Select(entry => entry.GetRawText()).Order(StringComparer.Ordinal)];
}
