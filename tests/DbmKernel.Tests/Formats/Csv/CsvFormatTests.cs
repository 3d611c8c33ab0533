namespace DbmKernel.Tests;

public sealed class CsvFormatTests
{
    private const string Command = "solve - --json --format csv";

    [Theory]
    [InlineData("from,to,min,max / ,a,0,1200.5 / a,b,-2,")]
    [InlineData("from;to;min;max / ;a;0;1200,5 / a;b;-2;")]
    [InlineData("sep=; / from;to;min;max / ;a;0;1.200,5 / a;b;−2;")]
    [InlineData("from\tto\tmin\tmax / \ta\t0\t1\u00A0200,5 / a\tb\t–2\t")]
    [InlineData(
        "Plan for \"Monday, v2 /  / MAX , Note, To ,From,min, / \"1,200.5\",\"x,\ny\", a ,,0, / ,,,,, / # "
            + "remark / ,,\"b\",a,-2,"
    )]
    public void PeoplesTablesGiveTheCleanResult(string text) =>
        Assert.Equal("a 0..1200.5, b -2..", Dbm.On(text, Command).Summary);

    [Theory]
    [InlineData("from,to,min,max / ,a,1.250,2", "a 1.25..2")]
    [InlineData("from;to;min;max / ;a;1,250;2,5", "a 1.25..2.5")]
    [InlineData("from;to;min;max / ;a;0,5;1.250", "a 0.5..1250")]
    [InlineData("from,to,min,max / ,a,09:30,10:00 / a,b,15 min,2h", "a 34200..36000, b 35100..43200")]
    [InlineData("# step 5 / from,to,min,max / ,'=a,5,10", "=a 5..10")]
    public void NumbersAreReadInTheLightOfTheWholeTable(string text, string expected) =>
        Assert.Equal(expected, Dbm.On(text, Command).Summary);

    [Theory]
    [InlineData("source,target,lag / origin,a,3 / a,b,2", "a 3.., b 5..")]
    [InlineData("Predecessor;Successor;Max / ;a;3 / a;b;2", "a ..3, b ..5")]
    [InlineData("event,earliest,latest / a,9am,1:30 PM", "a 32400..48600")]
    [InlineData("from,to,min (hours),max (hours) / ,a,1.5,2", "a 5400..7200")]
    [InlineData("from,to,min,max / ,origin,1,1 / origin,a,1,2", "origin 1..1, a 2..3")]
    [InlineData("from,to,min,max / ,12\" pipe,1,2 / 12\" pipe,6\" pipe,1,", "12\" pipe 1..2, 6\" pipe 2..")]
    [InlineData("from,to,min,max / ,a,-inf,+Infinity / ,b,-∞,4", "a .., b ..4")]
    [InlineData("from,to,min,max / ,a,02/01/1970,13/01/1970", "a 86400..1036800")]
    [InlineData("from,to,min,max / ,a,01/02/1970,01/13/1970", "a 86400..1036800")]
    [InlineData("from,to,min,max / ,a,2 Jan 1970,2 Jan 1970 / a,b,0:20,1:30", "a 86400..86400, b 87600..91800")]
    public void OtherHeadingsAndValuesAreRead(string text, string expected) =>
        Assert.Equal(expected, Dbm.On(text, Command).Summary);

    [Theory]
    [InlineData(",")]
    [InlineData(";")]
    [InlineData("\t")]
    [InlineData("|")]
    public void DittoMarksNeverSwallowRowsInSilence(string separator)
    {
        Dbm run = Dbm.On(
            "from,to,min,max,note / ,a,0,5,\" / a,b,7,8,\" / ,c,1,2,".Replace(",", separator, StringComparison.Ordinal),
            Command
        );
        Assert.True(
            run.Error.StartsWith("-:2:", StringComparison.Ordinal) || run.Summary == "a 0..5, b 7..13, c 1..2",
            run.Summary
        );
    }

    [Fact]
    public void NoiseIsRoundedInwardsToAStatedStep()
    {
        Dbm rounded = Dbm.On("# step 0.1 / from,to,min,max / ,a,0.30000000000000004,0.7999999999999999", Command);
        Assert.Equal("a 0.4..0.7", rounded.Summary);
        Assert.Contains(
            "2 bounds were rounded inwards",
            rounded.Json.GetProperty("notes")[0].GetString(),
            StringComparison.Ordinal
        );

        Dbm squeezed = Dbm.On("# step 0.1 / from,to,min,max / ,a,0.30000000000000004,0.3999999999999999", Command);
        Assert.Equal(1, squeezed.Code);
        Assert.Contains("may be the cause", squeezed.Json.GetProperty("message").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void NamesThatLookAlikeAreWarnedOfAndAccentsAreJoined()
    {
        Dbm run = Dbm.On("from,to,min,max / ,gate,1, / ,Gate,,2 / ,caf\u00E9,3, / ,cafe\u0301,,4", Command);
        Assert.Equal(
            (
                "gate 1.., Gate ..2, caf\u00E9 3..4",
                "-:3:2: warning: 'gate' and 'Gate' look alike, but are read as two variables\n"
            ),
            (run.Summary, run.Error)
        );
    }

    [Theory]
    [InlineData("from;to;min;max / ;a;0;1.250", 2, "ambiguous")]
    [InlineData("from,to,min,max / ,a,0,\"1,250\"", 2, "ambiguous")]
    [InlineData("from,to,min,max / ,a,0,5,10", 2, "decimal comma")]
    [InlineData("from,to,min,max / ,a,0,5 / a,b,1", 3, "cut off")]
    [InlineData("from,to,min,max / ,a,0,5 / a,\"b,1,2", 3, "cut off")]
    [InlineData("from,to,min,max,note / ,a,0,5,\"2 pipe / a,b,1,2,3\" pipe", 2, "quote")]
    [InlineData("from\tto\tmin\tmax\tnote / \ta\t0\t5\t\"open / a\tb\t1\t2\tx", 2, "quote")]
    [InlineData("Plan /  / from;to;min;max / ;a;0;5 / a;b;1;5;9", 5, "cells")]
    [InlineData("from,to,min,max / ,a,2026-1-5, / a,b,2026-2-1,", 3, "cannot bound a difference")]
    [InlineData("from,to,min,max / ,a,03/04/2026,", 2, "ambiguous")]
    [InlineData("from,to,min,max / ,a,13/04/2026,04/14/2026", 2, "both")]
    [InlineData("from,to,min,max / a,b,2 months,", 2, "no fixed length")]
    [InlineData("from,to,min,max / ,a,inf,", 2, "no value reaches")]
    [InlineData("from,to,min,max / ,a,0.30000000000000004,1000", 2, "# step")]
    [InlineData("from,to,min,max /  / ,a,n/a,5", 3, "'min'")]
    [InlineData("from,to,min,max / Total,,1,5", 2, "'to'")]
    [InlineData("from,to,min,max,min / ,a,1,2,3", 1, "twice")]
    [InlineData("from,to / ,a", 1, "header")]
    [InlineData("from,to,min,max", 1, "empty")]
    public void WhatCouldBeMisreadIsRefused(string text, int line, string cause)
    {
        string error = Dbm.On(text, Command).Error;
        Assert.StartsWith($"-:{line}:", error, StringComparison.Ordinal);
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }
}
