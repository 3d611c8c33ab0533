using System.Text;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class CalendarTests
{
    private const string Header = "ID,Name,Duration,Predecessors";

    [Fact]
    public void DatesAreThoseOfAWalkThroughTheHours() => Dice.Cases(200, dice =>
        {
            string[] names = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
            int from = dice.Int(0, 23);
            int[] hoursOn = [.. names.Select((_, day) => day == 3 || dice.Chance(60) ? dice.Int(1, 20) : 0)];
            IEnumerable<string> days = Enumerable
                .Range(0, 7)
                .Where(day => hoursOn[day] > 0)
                .Select(day => Invariant($"{names[day]} {from}:00-{(from + hoursOn[day]) % 24}:00"));
            DateTime start = new DateTime(2026, 1, 1).AddHours(dice.Int(0, 400));
            DateOnly[] holidays =
            [
                .. Enumerable.Range(0, 5).Select(_ => DateOnly.FromDateTime(start.AddDays(dice.Int(-2, 20)))),
            ];
            bool IsWorking(DateTime hour) =>
                hour.AddHours(-from) is var shifted
                && shifted.Hour < hoursOn[(int)shifted.DayOfWeek]
                && !holidays.Contains(DateOnly.FromDateTime(shifted));

            var options = new ReadOptions
            {
                Calendar = WorkCalendar.Parse(string.Join(dice.Pick(", ", "; ", " "), days)).WithHolidays(holidays),
                Start = start,
            };
            Problem problem = Problem.Parse($"{Header}\n1,A,1 wk,", ProblemFormat.Csv, options);
            DateTime[] worked =
            [
                .. Enumerable.Range(0, 100_000).Select(hour => start.AddHours(hour)).Where(IsWorking).Take(150),
            ];
            foreach ((int hours, DateTime hour) in worked.Index())
            {
                Assert.Equal(hour, problem.StartsAt(3600 * hours));
                Assert.Equal(hour.AddHours(1), problem.EndsAt(3600 * (hours + 1)));
                Assert.Equal((3600 * hours) + 60, problem.TicksAt(hour.AddMinutes(1)));
            }

            Network plan = Network.Solve((ConstraintSystem)problem.System).Value;
            Assert.Equal(3600 * hoursOn.Sum(), plan.ValueOf(problem.FindVariable("end")!.Value));
        });

    [Theory]
    [InlineData("", "1,A,1 mon,", "03-02T08:00 03-27T17:00")]
    [InlineData("", "1,A,2 working days, / 2,B,0.5,1FS+PT4H", "03-04T13:00 03-04T17:00")]
    [InlineData("", "1,A,5, / 2,B,0,1", "03-06T17:00 03-06T17:00")]
    [InlineData(
        ",Constraint Type,Constraint Date",
        "1,A,1,,Start No Earlier Than,Sat 3/7/26",
        "03-09T08:00 03-09T17:00"
    )]
    [InlineData(",Constraint Type,Constraint Date", "1,A,2,,Must Finish On,10 March 2026", "03-09T08:00 03-10T17:00")]
    [InlineData(",Constraint Type,Constraint Date", "1,A,2h,,MSO,2026-03-04 11:00", "03-04T11:00 03-04T14:00")]
    [InlineData(",Task Mode,Start", "1,A,1,,Manually Scheduled,05-Mar-26", "03-05T08:00 03-05T17:00")]
    [InlineData(",Deadline", "1,A,5,,2026-03-06", "03-02T08:00 03-06T17:00")]
    [InlineData(",Deadline", "1,A,5,,2026-03-05", "short 28800: 2")]
    [InlineData(",Level,Deadline", "1,S,,,1,2026-03-05 / 2,A,5,,2,", "short 28800: 2 3")]
    [InlineData("", "1,A,2 edays,", "elapsed duration")]
    [InlineData("", "1,A,2, / 2,B,1,1FS+50e%", "elapsed duration")]
    [InlineData(",Task Calendar", "1,A,2,,None / 2,B,1,,24 Hours", "a calendar of its own, '24 Hours'")]
    public void TheLastTaskHasItsDates(string headings, string rows, string expected)
    {
        Dbm run = Dbm.On(
            $"{Header}{headings} / {rows}",
            "solve - --json --format csv --calendar standard --start 2026-03-02"
        );
        string found =
            run.Code == 0
                ? string.Join(
                    ' ',
                    ((string[])["startsAt", "endsAt"]).Select(end =>
                        run.Json.GetProperty("tasks").EnumerateArray().Last().GetProperty(end).GetString()![5..16]
                    )
                )
                : run.Summary;
        Assert.Contains(expected, found, StringComparison.Ordinal);
    }

    [Fact]
    public void TheExampleHasItsOwnDatesOnlyWithItsHoliday()
    {
        string[] command = ["solve", Folders.Example("office-move.csv"), "--calendar", "standard"];
        Assert.Equal("", Dbm.Run([.. command, "--holiday", "2026-04-03"]).Error);
        Assert.Contains("does not match this date", Dbm.Run(command).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AMoveTakesDatesAndWorkingDaysAndAConvertedFileKeepsItsHours()
    {
        const string table = $"{Header},Start / 1,A,2,,2026-03-02 / 2,B,1,1,";
        const string flags = "--format csv --calendar standard";
        Assert.Contains(
            "2026-03-10T08:00",
            Dbm.On(table, $"move - A=2026-03-06 {flags}").Output,
            StringComparison.Ordinal
        );
        Assert.Contains("2026-03-11T08:00", Dbm.On(table, $"move - A+=1w {flags}").Output, StringComparison.Ordinal);
        Assert.Equal(
            "A 0.., B 57600.., end 86400..",
            Dbm.On(Dbm.On(table, $"convert - --output - {flags}").Output).Summary
        );
    }

    [Theory]
    [InlineData("no date on which a task starts", "--calendar", "standard")]
    [InlineData("need --calendar", "--holiday", "2026-03-02")]
    [InlineData("in --calendar, expected standard", "--calendar", "Mon-Fri")]
    [InlineData("Monday overlap", "--calendar", "Mon 08:00-12:00 11:00-13:00")]
    [InlineData("Sunday overlap", "--calendar", "Sun 20:00-06:00, Mon 05:00-09:00")]
    [InlineData("in --start", "--calendar", "standard", "--start", "soon")]
    public void BadArgumentsAreRefused(string reason, params string[] flags) =>
        Assert.Contains(
            reason,
            Dbm.OnBytes(Encoding.UTF8.GetBytes($"{Header}\n1,A,1,"), ["solve", "-", "--format", "csv", .. flags]).Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void OnlyTasksTakeACalendar() =>
        Assert.Contains(
            "only to a table of tasks",
            Dbm.On("a >= 1", "solve - --calendar standard").Error,
            StringComparison.Ordinal
        );
}
