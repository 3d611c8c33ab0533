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

    [Theory]
    [InlineData(
        "Task,Duration,Pred 1,Type 1,Pred 2,Type 2,Lag 2 / A,4,,,,, / B,6,,,,, / C,1,A,SS,B,FF,2",
        "A 0.., B 0.., C 7.., end 8.."
    )]
    [InlineData("Task,Duration,Pred,Lag,Pred,Lag / A,4,,,, / B,6,,,, / C,1,A,5,B,1", "A 0.., B 0.., C 9.., end 10..")]
    [InlineData(
        "Task;Duration;After;Link type;Lag / A;4;;; / B;6;;; / C;1;A,B;FS,Start-to-Start;1",
        "A 0.., B 0.., C 5.., end 6.."
    )]
    [InlineData("ID,Name,Duration,Pred / 1,A,4, / 2,B,6, / 3,C,1,1 / ,,,2", "A 0.., B 0.., C 6.., end 7..")]
    [InlineData("ID,Name,Duration,Pred / 3,C,1,1 / 1,A,4, / 2,B,6, / 3,C,1,2", "C 6.., A 0.., B 0.., end 7..")]
    [InlineData("Name,Duration,Successors / A,4,B / B,2,", "A 0.., B 4.., end 6..")]
    [InlineData(
        "Code,Name,Duration,Predecessors / X1,A,4,nil / X2,B,2,['X1'] / X3,C,1,X1 X2",
        "A 0.., B 4.., C 6.., end 7.."
    )]
    [InlineData("ID,Unique ID,Name,Duration,Unique ID Predecessors / 1,2,A,4,0 / 2,1,B,2,2", "A 0.., B 4.., end 6..")]
    [InlineData("ID,Name,Duration,Predecessors / 0,A,4,[] / 1,B,2,0-FS>P-1D", "A 0.., B 3.., end 5..")]
    [InlineData("ID,Name,Duration,Predecessors,Parent / 1,All,,, / 2,A,4,,1 / 3,B,2,1,", "A 0.., B 4.., end 6..")]
    [InlineData("Name,Duration,After,Release,Deadline / A,4,,3, / B,2,A,,10", "A 3..4, B 7..8, end 9..")]
    [InlineData("Name,Duration,After,Milestone / A,4,,No / B,,A,Yes", "A 0.., B 4.., end 4..")]
    [InlineData("Name,Duration,After,Notes,Cost,Owner,% Complete / A,4,,x,5,Ann,0%", "A 0.., end 4..")]
    public void EachWayToWriteATableIsReadWithNoWarning(string table, string windows)
    {
        Dbm run = Dbm.On(table, Command);
        Assert.Equal(windows, run.Summary + run.Error);
    }

    [Theory]
    [InlineData("Name,Duration,After,Crew,Notes,Shift / A,4,,2,x,night", "the columns 'Crew', 'Shift' are not used")]
    [InlineData("from,to,min,max,buffer,note / a,b,1,2,3,x", "the column 'buffer' is not read")]
    [InlineData("Name,Duration,After,Type / A,4,,Fixed Work", "the column 'Type' is not used")]
    [InlineData("Name,Duration,After / A,4 days, / B,2 edays,A", "mixes units.*--calendar")]
    [InlineData("Name,Duration,After,Lag / A,4 days,, / B,2 days,A,1", "the lags have no unit")]
    [InlineData("Name,Duration,After,Deadline / A,4,,soon", "this cell is not used")]
    [InlineData("Name,Duration,After / All,4, /    A,4,", "indented")]
    [InlineData("ID,Duration,After / 1,4, / 1.1,4,", "looks like a part of another")]
    [InlineData("Name,Duration,After,Active / A,4,,1 / B,9,A,0 / C,1,B,1", "C 4.*still follow")]
    [InlineData("Name,Duration,After / A,4, /  / Task,Dur,Pred / B,4,", "a second table")]
    [InlineData("Name,Duration,After,Start / A,4,,3/2/26", "ambiguous")]
    public void WhatMayMatterGetsAWarning(string table, string pattern)
    {
        Dbm run = Dbm.On(table, Command);
        Assert.Equal(0, run.Code);
        Assert.Matches(pattern, run.Summary + run.Error);
    }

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
    [InlineData("1,Dig,1, / 2,Pour,1,5,1", "needs quotes")]
    [InlineData("1,Dig,1d, / 2,Pour,1 mon,1", "no fixed length")]
    public void FaultsAreLocated(string rows, string cause)
    {
        string error = Dbm.On($"id,name,duration,predecessors / {rows}", Command).Error;
        Assert.StartsWith("-:3:", error, StringComparison.Ordinal);
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }
}
