using System.Text.Json;

namespace DbmKernel.Tests;

public sealed class SummaryTaskTests
{
    private const string Command = "solve - --json --format csv";

    /// <summary>
    /// The rows are in an order in which each can be placed from those above, as a project tool would.
    /// </summary>
    [Fact]
    public void RandomOutlinesStartAsTheirLinksSay()
    {
        var tally = new Tally();
        Dice.Cases(400, dice =>
        {
            string heading = dice.Pick("Outline Level", "Outline number", "WBS", "Parent");
            List<string> lines = [$"ID,Name,Duration,Predecessors,{heading}"];
            Dictionary<int, (int Start, int End)> placed = [];
            int count = 0;

            (int Start, int End) Add(string code, int level, int parent, int notBefore)
            {
                int id = ++count;
                bool isSummary = level < 3 && dice.Chance(40);
                int days = dice.Int(0, 9);
                List<string> links = [];
                foreach ((int other, (int start, int end)) in placed.Where(_ => dice.Chance(25)))
                {
                    string type = isSummary ? dice.Pick("FS", "SS") : dice.Pick("FS", "SS", "FF", "SF");
                    int lag = dice.Int(-2, 4);
                    notBefore = Math.Max(notBefore, (type[0] == 'S' ? start : end) + lag - (type[1] == 'F' ? days : 0));
                    links.Add(Invariant($"{other}{type}{lag:+0;-0}"));
                }

                string place = heading switch
                {
                    "Outline Level" => Invariant($"{level}"),
                    "Parent" => Invariant($"{parent:#}"),
                    _ => code,
                };
                lines.Add(Invariant($"{id},T{id},{days},{string.Join(';', links)},{place}"));
                (int Start, int End)[] parts = isSummary
                    ?
                    [
                        .. Enumerable
                            .Range(1, dice.Int(1, 3))
                            .Select(part => Add(Invariant($"{code}.{part}"), level + 1, id, notBefore)),
                    ]
                    : [(notBefore, notBefore + days)];
                return placed[id] = (parts.Min(part => part.Start), parts.Max(part => part.End));
            }

            for (int top = 1; top <= 4; top++)
            {
                Add(Invariant($"{top}"), 1, 0, 0);
            }

            Dbm run = Dbm.On(string.Join('\n', lines), Command);
            Assert.Equal(placed.OrderBy(task => task.Key).Select(task => task.Value), TimesIn(run));
            tally.Count(run.Json.TryGetProperty("optimal", out _) ? "either/or" : "plain");
        });
        tally.Require(50, "either/or", "plain");
    }

    [Fact]
    public void ALinkIntoASummarysFinishDelaysTheTaskThatCostsLeast()
    {
        Dbm run = Dbm.On(
            "ID,Name,Duration,Predecessors,Outline level / 1,Permit,10,,1 / 2,Build,0,1FF,1 / 3,Frame,4,,2 / "
                + "4,Fence,2,,2 / 5,Roof,9,3,1",
            Command
        );
        Assert.Equal([(0, 10), (0, 10), (0, 4), (8, 10), (4, 13)], TimesIn(run));
    }

    [Fact]
    public void AChainOfTasksNeedsNoSearch()
    {
        Dbm run = Dbm.On(
            "ID,Name,Duration,Predecessors,WBS / 1,Build,,,1 / 2,Frame,4,,1.1 / 3,Clad,2,2,1.2 / 4,Watch,1,1SS+1,2",
            Command
        );
        Assert.Equal("network", run.Json.GetProperty("engine").GetProperty("method").GetString());
        Assert.Equal("Frame 0.., Clad 4.., Watch 1.., end 6..", run.Summary);
    }

    [Fact]
    public void ASummaryUnderItselfIsRefused() =>
        Assert.Contains(
            "under itself",
            Dbm.On("ID,Duration,After,Parent / 1,1,,2 / 2,1,,1", Command).Error,
            StringComparison.Ordinal
        );

    private static IEnumerable<(int, int)> TimesIn(Dbm run) =>
        run.Json.GetProperty("tasks").EnumerateArray().Select(task => (Whole(task, "start"), Whole(task, "end")));

    private static int Whole(JsonElement task, string name) => task.GetProperty(name).GetInt32();
}
