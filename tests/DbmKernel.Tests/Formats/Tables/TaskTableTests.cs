namespace DbmKernel.Tests;

public sealed class TaskTableTests
{
    private const string Command = "solve - --json --format csv";

    [Fact]
    public void RandomProjectsStartAsTheirLinksSay() => Dice.Cases(300, dice =>
        {
            int count = dice.Int(1, 7);
            int[] days = [.. Enumerable.Range(0, count).Select(_ => dice.Int(0, 9))];
            int[] starts = new int[count];
            List<string> lines = ["ID,Task Name,Duration,Predecessors"];
            for (int task = 0; task < count; task++)
            {
                List<string> links = [];
                foreach (int before in Enumerable.Range(0, task).Where(_ => dice.Chance(50)))
                {
                    string type = dice.Pick("", "FS", "SS", "FF", "SF");
                    int lag = type.Length == 0 ? 0 : dice.Int(-3, 3);
                    int from = starts[before] + (type.StartsWith('S') ? 0 : days[before]);
                    starts[task] = Math.Max(starts[task], from + lag - (type.EndsWith('F') ? days[task] : 0));
                    links.Add(
                        Invariant($"{before + 1}{type}")
                            + (lag == 0 ? "" : Invariant($"{lag:+0;-0}{dice.Pick("d", " days")}"))
                    );
                }

                string duration = Invariant($"{days[task]}{dice.Pick("d", " days", " days?")}");
                string predecessors = string.Join(dice.Pick(",", ";"), links);
                lines.Add(Invariant($"{task + 1},Task {task},{duration},\"{predecessors}\""));
            }

            int end = starts.Zip(days, (start, length) => start + length).Max();
            IEnumerable<int> found = Dbm.On(string.Join('\n', lines), Command)
                .Variables.Select(variable => variable.GetProperty("earliest").GetInt32() / 86_400);
            Assert.Equal([.. starts, end], found);
        });

    [Fact]
    public void TheReportSaysThatCalendarsAreNotApplied() =>
        Assert.Contains(
            "Calendars are not applied",
            Dbm.On("id,name,duration,predecessors / 1,Dig,1d,", "solve - --format csv").Output,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("1,Dig,1d, / 2,Pour,1d,7", "names no one task")]
    [InlineData("1,Dig,1d, / 1,Pour,1d,", "also the id")]
    [InlineData("1,Dig,1d, / 2,Pour,,1", "expected a duration")]
    [InlineData("1,Dig,1d, / 2,Pour,1 mon,1", "no fixed length")]
    public void FaultsAreLocated(string rows, string cause)
    {
        string error = Dbm.On($"id,name,duration,predecessors / {rows}", Command).Error;
        Assert.StartsWith("-:3:", error, StringComparison.Ordinal);
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }
}
