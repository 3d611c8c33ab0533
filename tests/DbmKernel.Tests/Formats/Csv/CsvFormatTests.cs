namespace DbmKernel.Tests;

public sealed class CsvFormatTests
{
    private const string Command = "solve - --json --format csv";

    [Theory]
    [InlineData("from,to,min,max / ,a,0,1200.5 / a,b,-2,")]
    [InlineData("from;to;min;max / ;a;0;1200,5 / a;b;-2;")]
    [InlineData("sep=; / from;to;min;max / ;a;0;1.200,5 / a;b;−2;")]
    [InlineData("from\tto\tmin\tmax / \ta\t0\t1\u00A0200,5 / a\tb\t–2\t")]
    [InlineData("Plan for \"Monday, v2 /  / MAX , Note, To ,From,min, / \"1,200.5\",\"x,\ny\", a ,,0, / ,,,,, / # remark / ,,\"b\",a,-2,")]
    public void PeoplesTablesGiveTheCleanResult(string text) => Assert.Equal("a 0..1200.5, b -2..", Dbm.On(text, Command).Summary);

    [Theory]
    [InlineData("from,to,min,max / ,a,1.250,2", "a 1.25..2")]
    [InlineData("from;to;min;max / ;a;1,250;2,5", "a 1.25..2.5")]
    [InlineData("from;to;min;max / ;a;0,5;1.250", "a 0.5..1250")]
    [InlineData("from,to,min,max / ,a,09:30,10:00 / a,b,15 min,2h", "a 34200..36000, b 35100..43200")]
    [InlineData("# step 5 / from,to,min,max / ,'=a,5,10", "=a 5..10")]
    public void NumbersAreReadInTheLightOfTheWholeTable(string text, string expected) => Assert.Equal(expected, Dbm.On(text, Command).Summary);

    [Fact]
    public void NamesThatLookAlikeAreWarnedOfAndAccentsAreJoined()
    {
        Dbm run = Dbm.On("from,to,min,max / ,gate,1, / ,Gate,,2 / ,caf\u00E9,3, / ,cafe\u0301,,4", Command);
        Assert.Equal(("gate 1.., Gate ..2, caf\u00E9 3..4", "-:3:1: warning: 'gate' and 'Gate' look alike, but are read as two variables\n"), (run.Summary, run.Error));
    }

    [Theory]
    [InlineData("from;to;min;max / ;a;0;1.250", 2, "ambiguous")]
    [InlineData("from,to,min,max / ,a,0,\"1,250\"", 2, "ambiguous")]
    [InlineData("from,to,min,max / ,a,0,5,10", 2, "decimal comma")]
    [InlineData("from,to,min,max / ,a,0,5 / a,b,1", 3, "cut off")]
    [InlineData("from,to,min,max / ,a,0,5 / a,\"b,1,2", 3, "cut off")]
    [InlineData("from,to,min,max,note / ,a,0,5,2\" pipe / a,b,1,2,3\" pipe", 2, "quote")]
    [InlineData("from,to,min,max /  / ,a,n/a,5", 3, "'min'")]
    [InlineData("from,to,min,max / Total,,1,5", 2, "'to'")]
    [InlineData("from,to,min,max,min / ,a,1,2,3", 1, "twice")]
    [InlineData("from,to,min / ,a,1", 1, "header")]
    [InlineData("from,to,min,max", 1, "empty")]
    public void WhatCouldBeMisreadIsRefused(string text, int line, string cause)
    {
        string error = Dbm.On(text, Command).Error;
        Assert.StartsWith($"-:{line}:", error, StringComparison.Ordinal);
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }
}
