using System.Text.Json;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class SpellingTests
{
    [Fact]
    public void EverySpellingOfAStatementGivesTheSameSystem() => RequireSameSystem(ProblemFormat.Dbm, (dice, plan) =>
        {
            IEnumerable<string> declarations = plan.Plain().Variables.Select(variable => $"variable {variable}");
            return string.Join('\n', declarations.Concat(plan.Spelled(dice).Select(row => Statement(dice, row))));
        });

    [Fact]
    public void EverySpellingAndLayoutOfATableGivesTheSameSystem() =>
        RequireSameSystem(ProblemFormat.Csv, (dice, plan) =>
        {
            string separator = dice.Pick(",", ";", "\t", "|");
            int[] columns = dice.Shuffle([0, 1, 2, 3]);
            string[] ends = dice.Pick<string[]>(["from", "to"], ["Source", "Target"], ["predecessor", "successor"]);
            string[] bounds = dice.Pick<string[]>(["min", "max"], ["Earliest", "Latest"], ["lag", "max lag"]);
            string Cell(string text) =>
                text.Contains(separator, StringComparison.Ordinal) || dice.Chance(20) ? $"\"{text}\"" : text;
            string Line(string[] row) => string.Join(separator, columns.Select(column => Cell(row[column])));
            string Origin(string from) => from.Length == 0 ? dice.Pick("", "origin") : from;
            IEnumerable<string> rows = plan.Spelled(dice).Select(row => Line([Origin(row[0]), .. row[1..]]));
            return string.Join(
                dice.Pick("\n", "\r\n"),
                [dice.Pick("", "Site plan"), Line([.. ends, .. bounds]), .. rows]
            );
        });

    [Theory]
    [InlineData("lunch <= 1pm / lunch >= 12 a.m.", "lunch 0..46800")]
    [InlineData("0 <= wait <= 1 hour", "wait 0..3600")]
    [InlineData("0 <= wait <= 2 weeks", "wait 0..1209600")]
    [InlineData("0 <= a <= inf / b >= -Infinity", "a 0.., b ..")]
    [InlineData("inf <= 5 / a <= inf", "inf ..5, a ..5")]
    [InlineData("1 <= hour <= 3 / 2 hour <= 5", "hour 1..2")]
    [InlineData("a = 1970-1-5", "a 345600..345600")]
    [InlineData("-oo <= a <= oo / b = 1", "a .., b 1..1")]
    [InlineData("5 <= x <= 6 / x != 5", "x 6..6")]
    public void WordsGetTheirPlainMeaning(string text, string expected) => Assert.Equal(expected, Dbm.On(text).Summary);

    [Theory]
    [InlineData("check-in >= 09:00", "\"check-in\"")]
    [InlineData("a <= pt1h", "\"pt1h\"")]
    [InlineData("a >= 09:30 / b - a >= 10m", "minutes")]
    [InlineData("inf <= 5 / a <= inf", "\"inf\"")]
    public void DoubtsReachTheLibraryAndTheJson(string text, string advice)
    {
        ArgumentNullException.ThrowIfNull(text);
        ProblemWarning warning = Assert.Single(
            Problem.Parse(text.Replace(" / ", "\n", StringComparison.Ordinal)).Warnings
        );
        Assert.Contains(advice, warning.Message, StringComparison.Ordinal);

        Dbm run = Dbm.On(text);
        JsonElement member = run.Json.GetProperty("warnings")[0];
        Assert.Equal(
            (warning.Line, warning.Message),
            (member.GetProperty("line").GetInt32(), member.GetProperty("message").GetString())
        );
        Assert.Equal($"-:{warning.Line}:{warning.Column}: warning: {warning.Message}\n", run.Error);
    }

    [Theory]
    [InlineData("b - a <= 3 months", "no fixed length")]
    [InlineData("b - a <= P1Y", "no fixed length")]
    [InlineData("b - a <= 2026-12-21", "cannot bound a difference")]
    [InlineData("a <= 2026-13-45", "not a date")]
    [InlineData("a <= 3-4-2026", "ambiguous")]
    [InlineData("a <= 13pm", "from 1 to 12")]
    [InlineData("a <= 2026-W05-1", "year-month-day")]
    public void WhatHasNoOneMeaningIsRefused(string text, string cause) =>
        Assert.Contains(cause, Dbm.On(text).Error, StringComparison.Ordinal);

    private static string Statement(Dice dice, string[] row)
    {
        string subject = row[0].Length == 0 ? row[1] : $"{row[1]} - {row[0]}";
        return dice.Chance(50) ? $"{row[2]} <= {subject} <= {row[3]}" : $"{row[3]} >= {subject} >= {row[2]}";
    }

    private static void RequireSameSystem(ProblemFormat format, Func<Dice, Plan, string> write)
    {
        var tally = new Tally();
        Dice.Cases(1500, dice =>
        {
            var plan = Plan.Random(dice);
            string text = write(dice, plan);
            Problem read = Problem.Parse(text, format);
            Assert.True(Samples.Fingerprint(plan.Plain()) == Samples.Fingerprint(read), text);
            Assert.Empty(read.Warnings);
            tally.Feasible(Network.Solve((ConstraintSystem)read.System).IsFeasible);
        });
        tally.RequireBothOutcomes(200);
    }
}
