using System.Text;
using System.Text.Json;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class SmtFormatTests
{
    [Theory]
    [InlineData("Real", "(< 0 x 1)", 0)]
    [InlineData("Int", "(< 0 x 1)", 1)]
    [InlineData("Real", "(and (< 0 x y z 0.1) (distinct x y z))", 0)]
    [InlineData("Real", "(and (< x y) (not (< x y)))", 1)]
    [InlineData("Real", "(and (= x (/ 1 4)) (> x 0.25))", 1)]
    [InlineData("Int", "(and (<= 0 x 1) (<= 0 y 1) (<= 0 z 1) (distinct x y z))", 1)]
    [InlineData("Int", "(let ((x y) (y x)) (and (= x 1) (let ((x 2)) (= y x)) (< x y)))", 0)]
    [InlineData("Int", "(and (= x 1) (=> (> x 0) (< y (- 3))) (not (or (< y 0) false)))", 1)]
    [InlineData("Int", "(or false (not true))", 1)]
    [InlineData("Int", "true", 0)]
    public void AnswersAreThoseOfTheStandard(string sort, string term, int code) =>
        Assert.Equal(code, Solve(sort, term).Code);

    [Theory]
    [InlineData("Int", "(< (* x z) y)", "'*'")]
    [InlineData("Int", "(< (* 2 x) y)", "unequal factors")]
    [InlineData("Int", "(< (+ x y) 1)", "sum of variables")]
    [InlineData("Int", "(< x 0.5)", "whole number")]
    [InlineData("Int", "(< w 0)", "'w' is not declared")]
    [InlineData("Int", "(< x |5|)", "'5' is not declared")]
    [InlineData("Int", "(< (mod x 2) 1)", "'mod'")]
    [InlineData("Int", "(forall ((w Int)) (< x w))", "'forall'")]
    [InlineData("Int", "(and x true)", "Boolean")]
    [InlineData("Real", "(< x (/ 1 0))", "'/'")]
    [InlineData("Int", "true) (pop 1", "'pop'")]
    [InlineData("Int", "true) (declare-const 5 Int", "between bars")]
    [InlineData("Int", "true) (declare-const r Real", "mixed")]
    [InlineData("Int", "true) (declare-fun f (Int) Int", "with arguments")]
    [InlineData("Int", "true) (define-fun f () Bool f) (assert f", "'f' is not declared")]
    [InlineData("Int", "true) (define-fun f ((a Int)) Bool (< a 0)) (assert (f x y)", "takes 1")]
    [InlineData("Int", "true) (minimize (+ x y)", "minimize a variable or a difference")]
    [InlineData("Int", "true) (maximize x :upper 3", "':upper'")]
    public void OtherConstructsAreRefusedByNameAndLine(string sort, string term, string name)
    {
        string error = Solve(sort, term).Error;
        Assert.StartsWith("-:2:", error, StringComparison.Ordinal);
        Assert.Contains(name, error, StringComparison.Ordinal);
    }

    [Fact]
    public void EachCheckGetsItsOwnResult()
    {
        const string script =
            "(declare-const x Int)(assert (> x 0))(push 2)(assert (< x 0))(check-sat)(pop "
            + "1)(check-sat)(check-sat-assuming ((= x 0)))(reset-assertions)(declare-const x Int)(assert (< x "
            + "0))(check-sat)";
        Dbm run = Run(script);
        Assert.Equal(1, run.Code);
        Assert.Equal(
            ["1 infeasible", "2 feasible", "3 infeasible", "4 feasible"],
            run.JsonLines.Select(line => $"{line.GetProperty("check")} {line.GetProperty("status")}")
        );
        Assert.Contains(
            "only 'solve' answers each",
            Dbm.On(script, "matrix - --format smt2").Error,
            StringComparison.Ordinal
        );

        Problem last = Problem.Parse(script, ProblemFormat.Smt2);
        Assert.Equal(4, last.Checks.Count);
        Assert.Contains("last of 4 checks", Assert.Single(last.Warnings).Message, StringComparison.Ordinal);
        Assert.Contains("no (check-sat) follows", Run("(check-sat)(assert false)").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void HelpersStayOutOfResultsAndOfConvertedFiles()
    {
        const string script =
            "(declare-const x Int)(declare-const p Bool)(declare-const y Int)(assert (or (and (= x 1) (= y "
            + "2) p) (and (= x 3) (< y x 0))))(check-sat)";
        Dbm run = Run(script);
        Assert.Equal("x 1..1, y 2..2", run.Summary);
        Assert.Equal("""{"p":true}""", run.Json.GetProperty("booleans").GetRawText());

        Problem problem = Problem.Parse(script, ProblemFormat.Smt2);
        Assert.Equal(5, problem.System.Variables.Count);
        Assert.Equal(
            "x y",
            string.Join(' ', Problem.Parse(problem.ToText(ProblemFormat.Smt2), ProblemFormat.Smt2).Variables)
        );
        Assert.Equal("x p y", string.Join(' ', Problem.Parse(problem.ToText(ProblemFormat.Dbm)).Variables));
    }

    [Fact]
    public void ASavedSolutionWithHelpersIsMovedFrom()
    {
        using var scratch = new Scratch();
        string file = scratch.Write(
            "plan.smt2",
            "(declare-const x Real)(declare-const y Real)(declare-const p Bool)(assert (or (and p (>= x (/ 1 "
                + "3)) (>= y (+ x 1))) (and (< x 0) (< y x 0) (> y 0))))(check-sat)"
        );
        Dbm solved = Dbm.Run("solve", file, "--json");
        Assert.Equal("x 1/3.., y 4/3..", solved.Summary);

        Dbm moved = Dbm.Run(
            "move",
            file,
            "x+=2",
            "--strategy",
            "shift",
            "--json",
            "--from",
            scratch.Write("saved.json", solved.Output)
        );
        Assert.Equal(["7/3", "10/3"], moved.Variables.Select(variable => variable.GetProperty("value").GetString()));
        Assert.True(moved.Json.GetProperty("booleans").GetProperty("p").GetBoolean());
    }

    [Theory]
    [InlineData("(> x 2)", """{"optimal":false,"infimum":2}""")]
    [InlineData("(and (> x y) (> y (- 2.5)))", """{"optimal":false,"infimum":-2.5}""")]
    [InlineData("(or (> x 2) (= x 2))", """{"optimal":true,"objective":2}""")]
    [InlineData("(and (>= x 2) (> y x))", """{"optimal":true,"objective":2}""")]
    public void AMinimumUnderAStrictBoundIsNotAttained(string term, string members)
    {
        JsonElement answer = Solve("Real", $"{term})(minimize x").Json;
        Assert.All(JsonElement.Parse(members).EnumerateObject(), member =>
            Assert.Equal(member.Value.GetRawText(), answer.GetProperty(member.Name).GetRawText())
        );
    }

    [Fact]
    public void ChainsOfChoicesGrowInProportion()
    {
        const int count = 300;
        IEnumerable<int> indices = Enumerable.Range(0, count);
        string declarations = string.Concat(
            indices.Select(index =>
                $"(declare-const p{index} Bool)(declare-const x{index} Int)(assert (= x{index} {index % 7}))"
            )
        );
        string parity = $"(xor {string.Join(' ', indices.Select(index => $"p{index}"))})";
        string greatest = indices.Aggregate("0", (rest, index) => $"(max x{index} {rest})");
        string script =
            $"{declarations}(define-fun max ((a Int) (b Int)) Int (ite (>= a b) a b))(assert "
            + $"{parity})(minimize {greatest})(check-sat)";
        Assert.InRange(Problem.Parse(script, ProblemFormat.Smt2).View.Rows.Length, count, 60 * count);
        Assert.Equal(6, Run(script).Json.GetProperty("objective").GetInt32());
    }

    [Fact]
    public void DeepNestingAndSharedLetsAreRead()
    {
        string deep = string.Concat(Enumerable.Repeat("(and (< x 5) ", 20_000)) + "(> x 3)" + new string(')', 20_000);
        Assert.StartsWith("x 4..4", Solve("Int", deep).Summary, StringComparison.Ordinal);

        // Written out, this has 2^100 atoms.
        string doubling = "(let ((p (= x 7))) " + string.Concat(Enumerable.Repeat("(let ((p (and p p))) ", 100));
        Assert.StartsWith(
            "x 7..7",
            Solve("Int", doubling + "p" + new string(')', 101)).Summary,
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "x 7..7, y 0..",
            Solve("Int", $"{doubling}(and (>= y 0) (or p (< y 0))){new string(')', 101)}").Summary,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "nest more than",
            Assert
                .Throws<ProblemFormatException>(() => Problem.Parse(new string('(', 60_000), ProblemFormat.Smt2))
                .Message,
            StringComparison.Ordinal
        );
    }

    private static string Script(string sort, string term) =>
        $"(declare-const x {sort})(declare-const y {sort})(declare-fun z () {sort})\n(assert {term})\n(check-sat)";

    private static Dbm Solve(string sort, string term) => Run(Script(sort, term));

    private static Dbm Run(string script) =>
        Dbm.OnBytes(Encoding.UTF8.GetBytes(script), "solve", "-", "--json", "--format", "smt2");
}
