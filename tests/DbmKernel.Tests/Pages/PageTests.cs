using System.Text.Json;
using System.Xml.Linq;
using DbmKernel.Cli.Pages;
using Microsoft.Playwright;

namespace DbmKernel.Tests;

/// <summary>What the page shows, and how it is worked.</summary>
[Collection(nameof(SharedBrowser))]
public sealed class PageTests(SharedBrowser browser)
{
    private const string Pixels = "document.getElementById('canvas').toDataURL()";

    [BrowserFact]
    public void AnEventTellsItsWindowAndWhatStopsItAndMovesAreUndone()
    {
        using Reader reader = browser.NewReader();
        reader.Open(Folders.Example("departure.dbm"));
        reader.Select("push");
        Assert.Equal("pushback At 09:20 Window from 09:20 to 09:57 Float 37min", reader.Text("#event"));
        Assert.Equal(
            ["boarding >= 09:00", "pushback >= 09:20", "landing <= 11:40", "takeoff <= 10:05", "pushback <= 09:57"],
            reader.Texts("#chains small").Select(step => step["so ".Length..])
        );

        reader.Press("ArrowRight");
        reader.Drag(500);
        Assert.Equal("Stopped: pushback cannot be later than 09:57", reader.Text("#stop h2"));
        Assert.Equal("4 of 5 moved", reader.Text("#moved h3"));
        reader.Click("Reset");
        Assert.Equal(("09:20", "", ""), (reader.Handle("aria-valuetext"), reader.Text("#moved"), reader.Text("#stop")));
        string Undone()
        {
            reader.Press("Control+z");
            return reader.Handle("aria-valuetext");
        }

        Assert.Equal(["09:57", "09:21", "09:20", "09:20"], [Undone(), Undone(), Undone(), Undone()]);

        (float x, float y) = reader.Grip;
        Reader.Wait(reader.Page.Mouse.MoveAsync(x, y + 26));
        Assert.Equal(("fuelled", "pushback"), (reader.Text("#event h2"), reader.Handle("aria-label")));
    }

    [BrowserFact]
    public void ATaskTellsItsFloatAndItsResourcesAndCanBeDraggedOnItsMachine()
    {
        using Reader reader = browser.NewReader();
        reader.Open(Folders.Example("paint-shop.dbm"));
        reader.Select("gate");
        Assert.Equal(
            "Starts 08:40 Ends 09:40 Takes 1h Uses 2 crewbooth1 Window from 08:40 to 09:00 "
                + "Float 5min, keeping the solved objective",
            reader.Text("#event dl")
        );

        // The row of its booth is six rows up.
        (float x, float y) = reader.Grip;
        Reader.Wait(reader.Page.Mouse.ClickAsync(x, y - (6 * 26)));
        Assert.Equal((x, y - (6 * 26)), reader.Grip);
        reader.Drag(300);
        Assert.Equal("as placed on crew, gate <= 09:00", reader.Texts("#stop small")[^1]);

        reader.Open(Folders.Example("sums.dbm"));
        long value = reader.Value;
        reader.Drag(100);
        reader.Press("ArrowRight");
        Assert.Equal((value, "true"), (reader.Value, reader.Handle("aria-readonly")));
    }

    [BrowserFact]
    public void TheKeyboardAloneFindsZoomsAndPansInALargePlan()
    {
        using Reader reader = browser.NewReader();
        IEnumerable<string> tasks = Enumerable
            .Range(1, 1999)
            .Select(task => Invariant($"task t{task}: 5, after t{task - 1}"));
        reader.Open(reader.Scratch.Write("long.dbm", $"task t0: 5\n{string.Join('\n', tasks)}"));
        reader.Press([.. Enumerable.Repeat("Tab", 9), "/", "T", "1", "9", "9", "Enter", "Enter", "Tab"]);
        Assert.Equal(("3 of 11", "t1991"), (reader.Text("#found"), reader.Handle("aria-label")));
        Assert.InRange(reader.Grip.Y, 100, 720);
        Assert.Equal(["Show 1984 more lines"], reader.Texts("#chains button"));

        reader.Press("ArrowUp", "ArrowRight");
        Assert.Equal((9951, "11 of 2001 moved"), (reader.Value, reader.Text("#moved h3")));
        float fitted = reader.Grip.X;
        reader.Press("]");
        Assert.True(reader.Grip.X < fitted - 100);
        reader.Press([.. Enumerable.Repeat("+", 8)]);
        Assert.InRange(reader.Evaluate<double>("document.getElementById('handle').offsetWidth"), 50, 150);
        reader.Press("0");
        Assert.Equal(fitted, reader.Grip.X, tolerance: 1);
    }

    [BrowserFact]
    public void TheThemeFollowsTheSystemAndTheButton()
    {
        const string Corner = "document.getElementById('canvas').getContext('2d').getImageData(0, 0, 1, 1).data[0]";
        using Reader reader = browser.NewReader();
        reader.Open(Folders.Example("workshop.dbm"));
        string light = reader.Evaluate<string>(Pixels);
        Reader.Wait(reader.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark }));
        Reader.Wait(reader.Page.WaitForSelectorAsync("#dark[aria-pressed=true]"));
        Assert.InRange(reader.Evaluate<int>(Corner), 1, 40);
        reader.Click("Dark");
        Assert.Equal(light, reader.Evaluate<string>(Pixels));
    }

    [BrowserFact]
    public void NamesStayTextAndNothingCanBeFetched()
    {
        string[] names =
        [
            "</script><script>throw 1</script>",
            "<!-- \"'&amp;",
            "<img src=x>",
            "של\u200Fום\u202E",
            "__proto__",
        ];
        string[] quoted = [.. names.Select(name => $"\"{JsonEncodedText.Encode(name)}\"")];
        string text =
            $"resource {quoted[2]}: 2\ntask {quoted[0]}: 3 using {quoted[2]}\n{quoted[1]} - {quoted[0]} >= 1\n"
            + $"{quoted[3]} - {quoted[1]} >= 1\n{quoted[4]} - {quoted[3]} >= 1\n";
        using Reader reader = browser.NewReader();
        string file = reader.Scratch.Write("a&amp;'b.dbm", text);
        reader.Open(file);
        reader.Select("script");
        reader.Press("ArrowRight");
        string[] shown = [names[0], names[1], "של\u200Fום\\u202E", names[4]];
        Assert.Equal([.. shown, "makespan"], reader.Texts("#moved bdi"), StringComparer.Ordinal);
        Assert.Equal(["a&amp;'b.dbm", names[0], names[2]], reader.Texts("h1 bdi, #event bdi"));
        string saved = reader.Download();
        Assert.Equal(
            names.Except([names[2]]).Append("makespan"),
            JsonElement.Parse(File.ReadAllText(saved)).GetProperty("moved").EnumerateArray().Select(name => $"{name}"),
            StringComparer.Ordinal
        );
        Assert.Equal(0, Dbm.Run("check", file, "--from", saved).Code);

        reader.Open(reader.Scratch.Write("cycle.dbm", $"{text}{quoted[4]} - {quoted[0]} <= 2"));
        Assert.Equal(shown.Order(), reader.Texts(".cycle strong").Order(), StringComparer.Ordinal);
        Assert.Empty(reader.Texts("script, img"));
        Assert.Empty(reader.TakeFaults());

        reader.Open(file);
        Assert.False(reader.Evaluate<bool>("fetch('data:,').then(() => true, () => false)"));
        Assert.Contains(reader.TakeFaults(), fault => fault.Contains("Security Policy", StringComparison.Ordinal));
    }

    [BrowserFact]
    public void AConflictShowsItsCycleOrItsResource()
    {
        using Reader reader = browser.NewReader();
        Assert.Equal(1, reader.Open(Folders.Example("late-crew.dbm")));
        Assert.Equal("These 6 lines cannot hold together, and miss by 18min", reader.Text("h2"));
        Assert.Equal(
            [
                "takeoff line 8: landing = takeoff + 1h35min so landing >= 11:58",
                "landing line 9: landing <= 11:40 but landing <= 11:40",
            ],
            reader.Texts(".cycle li")[^2..]
        );

        reader.Open(reader.Scratch.Write("ring.dbm", "b - a >= 5\nb - a <= 3"));
        Assert.EndsWith("would have to come 2 after itself.", reader.Text("main p"), StringComparison.Ordinal);
        reader.Open(
            reader.Scratch.Write("full.dbm", "resource m: 1\ntask a: 5 using m\ntask b: 5 using m\na <= 2\nb <= 2")
        );
        Assert.StartsWith("lines 2, 3: one at a time", reader.Texts("main li")[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(PlanPage.MostEvents + 1, 1, "20,000 events, but this plan has 20,001")]
    [InlineData(2_001, 100, "200,000 constraints, but this plan has 200,100")]
    public void APlanPastTheLimitIsRefusedAndNothingIsWritten(int events, int linesEach, string reason)
    {
        using var scratch = new Scratch();
        IEnumerable<string> lines = Enumerable
            .Range(0, events * linesEach)
            .Select(line => Invariant($"x{line % events} - x{((line % events) + 1 + (line / events)) % events} <= 9"));
        Dbm run = Dbm.On(string.Join('\n', lines), $"plot - --output {scratch.PathOf("plan.html")}");
        Assert.Equal((2, 0), (run.Code, scratch.Folder.GetFiles().Length));
        Assert.Contains(reason, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("(- b a)")]
    [InlineData("b")]
    public void AnObjectiveThatCountsFirstIsNoLineToBeShown(string first)
    {
        string script =
            "(declare-const a Int)(declare-const b Int)(assert (>= a 0))(assert (or (>= (- b a) 3) (>= (- b a) 9)))"
            + $"(minimize {first})(minimize a)(check-sat)";
        using var scratch = new Scratch();
        string[] commands = [$"plot - --output {scratch.PathOf("plan.html")}", "plot - --output -", "why - a"];
        Assert.All(commands, command => Assert.Equal(0, Dbm.On(script, $"{command} --format smt2").Code));
    }

    [Fact]
    public void TheStillPictureOfATableHasABarAsLongAsEachTask()
    {
        Dbm run = Dbm.On("name,duration,predecessors / dig,2, / pour,6,dig / done,0,pour", "plot - --format csv -o -");
        XElement[] marks =
        [
            .. XElement.Parse(run.Output).Elements().Where(mark => $"{mark.Attribute("class")?.Value}" == "value"),
        ];
        Assert.Equal(["dig, 0 to 2", "pour, 2 to 8", "done = 8", "end = 8"], marks.Select(mark => mark.Value));
        Assert.Equal(3 * (double)marks[0].Attribute("width")!, (double)marks[1].Attribute("width")!, tolerance: 0.3);
    }
}
