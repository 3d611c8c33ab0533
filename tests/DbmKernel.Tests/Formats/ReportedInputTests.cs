namespace DbmKernel.Tests;

/// <summary>Inputs that earlier releases misread or refused, and the files that they wrote.</summary>
public sealed class ReportedInputTests
{
    /// <summary>A pattern for each file's windows or conflict, and then its messages.</summary>
    private static readonly Dictionary<string, string> Right = new()
    {
        ["misread/numeric-names.csv"] = "^1 2..8, 2 10..20$",
        ["misread/numeral-as-symbol.smt2"] = "^short 4:",
        ["misread/one-pm.dbm"] = "^short 3600:",
        ["misread/one-hour.dbm"] = "^wait 0..3600$",
        ["misread/inf-becomes-a-variable.dbm"] = @"^a 0\.\.$",
        ["misread/unpadded-date.dbm"] = "^start 1767571200",
        ["misread/hyphen-name.dbm"] = "warning: .*\"check-in\"",
        ["misread/open-quote-note.csv"] = ":2:8: this quote is not closed",
        ["misread/inch-marks.csv"] = "12\" pipe .*, 6\" pipe",
        ["misread/extra-cell.csv"] = "expected 4 cells, as in the header, but found 5",
        ["misread/first-row-line.csv"] = "^short 5: 2 3 4$",
        ["misread/origin.csv"] = "^boarding 32400..34200",
        ["misread/date-as-lag.csv"] = "cannot bound a difference",
        ["misread/thousands.tsv"] = "warning: .*may mean 1250",
        ["refused/one-digit-hour.csv"] = "^a 1797845400",
        ["refused/lag-in-words.csv"] = "^dig_start 1803859200.., dig_end 1804291200",
        ["refused/inf-cell.csv"] = @"^a 0\.\., b 5\.\., c \.\.$",
        ["refused/lag-beside-dates.csv"] = "b 1797844800..1797849000$",
        ["refused/float-export.csv"] = "needs a stated step",
        ["refused/predecessor-column.csv"] = "^Dig 0.., Pour 345600.., Cure 432000.., end 604800",
        ["refused/not-equal.dbm"] = "^x 6..7$",
        ["refused/orlib-title.jss"] = @"makespan 6\.\.$",
        ["refused/taillard-layout.jss"] = @"makespan 6\.\.$",
        ["refused/deadline-in-header.sch"] = "a2 4..9$",
        ["refused/rdl-sum-atom.smt2"] = @"^x \.\., y \.\.$",
        ["refused/smt-bool.smt2"] = @"^a \.\., b \.\., c \.\.$",
        ["refused/smt-define-constant.smt2"] = @"^a \.\., b \.\., c \.\.$",
        ["refused/smt-ite-max.smt2"] = @"^e 7\.\., t 7\.\.$",
        ["refused/smt-logic-lia.smt2"] = @"^a \.\., b \.\., c \.\.$",
        ["refused/smt-minimize.smt2"] = @"c 7\.\.$",
        ["refused/smt-named.smt2"] = "^short 2: 5 6 7$",
        ["refused/smt-push.smt2"] = @"^a \.\., b \.\., c \.\.$",
        ["refused/smt-times-minus-one.smt2"] = @"^a \.\., b \.\., c \.\.$",
        ["tasks/summary-outline-number.csv"] = "Frame 10.., Clad 14.., Handover 17.., end 18",
        ["tasks/link-type-in-own-column.csv"] = "Pipe 0.., Backfill 2.., Pave 5.., end 7..$",
        ["tasks/lag-in-own-column.csv"] = "Pipe 2.., Backfill 5.., Pave 12.., end 14..$",
        ["tasks/working-hours-and-weeks.csv"] = "mixes units.*--calendar",
        ["tasks/earliest-begin.csv"] = "'Earliest begin' are not used.*--calendar",
        ["tasks/ganttproject-links.csv"] = "Paint 4.., Tape 4.., Clean 6.., end 7",
        ["tasks/ganttproject-resources-below.csv"] = "end 10",
        ["tasks/wbs-as-id.csv"] = "end 10..$",
        ["tasks/no-predecessor-na.csv"] = "end 7..$",
        ["tasks/row-per-predecessor.csv"] = "end 13..$",
        ["tasks/unquoted-predecessor-list.csv"] = "end 9.*warning",
        ["formats/decimal-comma-lag.csv"] = "B 345600.., .*end 864000..$",
        ["formats/decimal-comma-lag-unit.csv"] = "end 345600..$",
        ["formats/task-columns-unwarned.csv"] = "B 2.., end 7..$",
        ["formats/inactive-task.csv"] = "end 604800..$",
        ["formats/date1904-true.xlsx"] = "^a 1767571200",
        ["formats/negative-time-1900.xlsx"] = "b 30600..$",
        ["formats/negative-time-1904.xlsx"] = "b 30600..$",
        ["formats/cjk-builtin-format.xlsx"] = "^a 1767571200..1767830400$",
        ["formats/apply-format-0.xlsx"] = "^a 1767571200..1767830400$",
        ["formats/directed-0.graphml"] = "must be directed",
        ["formats/merged-across.xlsx"] = "b 10..10$",
        ["formats/unit-in-format.xlsx"] = "end 187200",
        ["formats/uncalculated-formula.xlsx"] = "never have been calculated",
        ["formats/predecessor-range.csv"] = "warning: .*the tasks from '1' to '3'",
        ["formats/heatlab-no-domain.json"] = "warning: .*min_domain",
        ["formats/tasks-taken-for-constraints.csv"] = "end 7",
        ["formats/one-unnamed-task.csv"] = "end 604800..$",
        ["formats/ids-with-point.csv"] = "end 14..$",
        ["formats/fullwidth-brackets.csv"] = "end 432000..$",
        ["formats/merged-header.xlsx"] = "end 5..$",
        ["formats/day-format.xlsx"] = "end 151200",
        ["formats/strict.xlsx"] = "^a 1..2$",
        ["formats/col-without-width.xlsx"] = "^a 1..2$",
        ["formats/stray-format.xlsx"] = "^a 1..2$",
        ["formats/header-after-100.csv"] = "^a 1..2$",
        ["formats/named-scope.smt2"] = @"^x \.\., y \.\.$",
        ["formats/json-nesting.json"] = "more than 64 levels",
    };

    [SharedDataFact]
    public void EachReportedInputGetsItsRightResult() => Assert.All(Right, entry =>
        {
            Dbm run = Dbm.Run("solve", Path.Join(Folders.Shared, "reports", entry.Key), "--json");
            Assert.Matches(entry.Value, run.Summary + run.Error);
        });

    [SharedDataFact]
    public void EachPublicScriptGetsItsStatedStatus()
    {
        string[] scripts = Directory.GetFiles(Folders.Data("smtlib"), "*.smt2");
        Assert.NotEmpty(scripts);
        Assert.All(scripts, path =>
            Assert.Equal(
                File.ReadAllText(path).Contains(":status unsat", StringComparison.Ordinal) ? 1 : 0,
                Dbm.Run("solve", path).Code
            )
        );
    }

    [SharedDataFact]
    public void WhatTheFirstReleaseWroteKeepsItsMeaning()
    {
        string[] awkward = File.ReadAllLines(Released("awkward-names-solved.json"));
        string routes = File.ReadAllText(Released("routes-solved.json"));
        (string File, string Saved)[] pairs =
        [
            ("awkward-names.dbm", awkward[0]),
            ("awkward-names.csv", awkward[1]),
            ("routes.dbm", routes),
            ("routes.smt2", routes),
        ];
        foreach ((string file, string saved) in pairs)
        {
            var then = new Dbm(0, saved, "");
            Assert.Equal(then.Summary, Dbm.Run("solve", Released(file), "--json").Summary);
        }

        var moved = new Dbm(0, File.ReadAllText(Released("departure-moved.json")), "");
        Dbm resumed = Dbm.Run(
            "move",
            Released("departure.dbm"),
            "pushback+=0",
            "--from",
            Released("departure-moved.json"),
            "--json"
        );
        Assert.Equal(
            moved.Json.GetProperty("variables").GetRawText(),
            resumed.Json.GetProperty("variables").GetRawText()
        );
    }

    private static string Released(string name) => Path.Join(Folders.Shared, "released", "91a56c2", name);
}
