using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class WritingTests
{
    private static readonly string[] Names =
    [
        "a",
        "b",
        "step",
        "\"=SUM(A1)\"",
        "\"'=x\"",
        "\"x, \\\"y\\\"\"",
        "\"# 1\"",
        "Ünï",
        "\"<b>&\"",
        "\"09:30\"",
        "origin",
        .. Quoted(
            "5 007 1.5 -3 1e3 inf Infinity ∞ unbounded hour h min pm P1D PT5M or and let true minimize "
                + "variable helper from to max 2026-1-5 March check-in a|b %7C (exit) ; ' '' \\\" 12\\\" \\\\"
        ),
    ];

    [Fact]
    public void EveryTargetReadsBackToTheSameSystem()
    {
        Dice.Cases(1500, dice =>
        {
            Problem problem = RandomProblem(dice, out bool isPlain);
            Assert.All(
                new[] { ProblemFormat.Dbm, ProblemFormat.Smt2, ProblemFormat.Csv }.Take(isPlain ? 3 : 2),
                format =>
                    Assert.Equal(
                        Samples.Fingerprint(problem),
                        Samples.Fingerprint(Problem.Parse(problem.ToText(format), format))
                    )
            );
        });
    }

    [Theory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public void EveryFormatConverts(ProblemFormat format)
    {
        Problem problem = Problem.Parse(Samples.Texts[format], format);
        bool isUncertain = problem.System is UncertainSystem;
        if (isUncertain)
        {
            Assert.Throws<ProblemFormatException>(() => problem.ToText(ProblemFormat.Smt2));
            Assert.Throws<ProblemFormatException>(() => problem.ToText(ProblemFormat.Csv));
        }

        ProblemFormat[] targets = isUncertain ? [ProblemFormat.Dbm] : [ProblemFormat.Dbm, ProblemFormat.Smt2];
        Assert.All(targets, target =>
            Assert.Equal(
                Samples.Fingerprint(problem),
                Samples.Fingerprint(Problem.Parse(problem.ToText(target), target))
            )
        );
    }

    [Fact]
    public void SumsReadBack()
    {
        Problem problem = Problem.Parse("x + y = 4\n2x <= 5\n-x - y <= 3\n-2y >= -9\ny - x < 1.5");
        Assert.Equal(
            Samples.Fingerprint(problem),
            Samples.Fingerprint(Problem.Parse(problem.ToText(ProblemFormat.Dbm)))
        );
    }

    [Fact]
    public void EveryPairOfFormatsRoundTripsWithAwkwardNames()
    {
        ProblemFormat[] formats = [ProblemFormat.Dbm, ProblemFormat.Csv, ProblemFormat.Smt2];
        foreach (string name in Names)
        {
            Problem original = Problem.Parse($"0 <= {name} <= 2h\nother - {name} >= 1h\n{name} - last <= 5min");
            foreach (
                (ProblemFormat first, ProblemFormat second) in formats.SelectMany(first =>
                    formats.Select(second => (first, second))
                )
            )
            {
                Problem between = Problem.Parse(original.ToText(first), first);
                Problem after = Problem.Parse(between.ToText(second), second);
                Assert.Equal(Samples.Fingerprint(original), Samples.Fingerprint(after));
            }
        }
    }

    [Z3Fact]
    public void Z3AcceptsTheScriptAndAgrees()
    {
        var tally = new Tally();
        Dice.Cases(150, dice =>
        {
            Problem problem = RandomProblem(dice, out _);
            bool feasible = Sequencer.Solve(new DisjunctiveSystem(problem.System.Table)).IsFeasible;
            Assert.Equal(
                tally.Feasible(feasible) ? "sat" : "unsat",
                Z3Session.Evaluate(problem.ToText(ProblemFormat.Smt2))
            );
        });
        tally.RequireBothOutcomes(20);
    }

    [Theory]
    [InlineData("a <= 1\na + b <= 3", ProblemFormat.Csv, "2:1: CSV cannot hold sums")]
    [InlineData("a <= 1\na + b <= 3", ProblemFormat.Smt2, "2:1: SMT-LIB's difference logics cannot hold sums")]
    [InlineData("a <= 1 or a >= 3", ProblemFormat.Csv, "either/or")]
    [InlineData("a >= 1\nminimize a", ProblemFormat.Csv, "objective")]
    [InlineData("\" a\" >= 1", ProblemFormat.Csv, "outer space")]
    [InlineData("\"a\\u00A0b\" >= 1", ProblemFormat.Csv, "would not read back")]
    public void WhatATargetCannotHoldIsRefused(string text, ProblemFormat format, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<ProblemFormatException>(() => Problem.Parse(text).ToText(format)).Message,
            StringComparison.Ordinal
        );

    private static IEnumerable<string> Quoted(string names) => names.Split(' ').Select(name => $"\"{name}\"");

    private static Problem RandomProblem(Dice dice, out bool isPlain)
    {
        (string step, string unit, string start) = dice.Pick(
            ("1", "", "0"),
            ("0.25", ".5", "0"),
            ("30s", "min", "09:00"),
            ("1s", "h", "2026-12-21T09:00+01:00")
        );
        string[] names = dice.Shuffle(Names)[..4];
        string Relation()
        {
            string[] pair = dice.Shuffle(names);
            if (dice.Chance(30))
            {
                return Invariant($"{pair[0]} {dice.Pick("<", ">=")} {start} + {dice.Int(0, 9)}{unit}");
            }

            string floor = dice.Pick("", $"-3{unit} <= ");
            return Invariant($"{floor}{pair[0]} - {pair[1]} {dice.Pick("<=", "<", "=")} {dice.Int(-5, 5)}{unit}");
        }

        bool plain = dice.Chance(60);
        isPlain = plain;
        IEnumerable<string> lines = Enumerable
            .Range(0, dice.Int(1, 6))
            .Select(_ => plain || dice.Chance(50) ? Relation() : $"{Relation()} or {Relation()}");
        return Problem.Parse(
            $"step {step}\n{string.Join('\n', lines)}\nvariable {names[0]}\n{(plain ? "" : $"minimize {names[0]}")}"
        );
    }
}
