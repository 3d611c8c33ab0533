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
    public void AnswersAreThoseOfTheStandard(string sort, string term, int code) => Assert.Equal(code, Solve(sort, term).Code);

    [Theory]
    [InlineData("Int", "(ite (< x 0) true false)", "'ite'")]
    [InlineData("Int", "(< (* 2 x) y)", "'*'")]
    [InlineData("Int", "(< (+ x y) 1)", "'+'")]
    [InlineData("Int", "(or (< x 0) (and (< y 0) (< z 0)))", "'and' inside 'or'")]
    [InlineData("Int", "(= (< x 0) (< y 0))", "'=' between Boolean")]
    [InlineData("Int", "(< x 0.5)", "whole number")]
    [InlineData("Int", "(< w 0)", "'w' is not declared")]
    [InlineData("Real", "(< x (/ 1 3))", "'/'")]
    [InlineData("Int", "true) (push 1", "'push'")]
    [InlineData("Int", "true) (declare-const p Bool", "'Bool'")]
    public void OtherConstructsAreRefusedByNameAndLine(string sort, string term, string name)
    {
        string error = Solve(sort, term).Error;
        Assert.StartsWith("-:2:", error, StringComparison.Ordinal);
        Assert.Contains(name, error, StringComparison.Ordinal);
    }

    [Z3Fact]
    public void RandomScriptsAgreeWithZ3()
    {
        var tally = new Tally();
        Dice.Cases(300, dice =>
        {
            string sort = dice.Pick("Int", "Real");
            string Atom() => $"({dice.Pick("<", "<", "<=", ">", ">=", "=", "distinct")} (- {dice.Pick("x", "y")} {dice.Pick("y", "z")}) {dice.Pick("0", "1", "(- 1)", sort == "Int" ? "2" : "0.5")})";
            string Literal() => dice.Chance(30) ? $"(not {Atom()})" : Atom();
            string term = $"(and {string.Join(' ', Enumerable.Range(0, dice.Int(2, 7)).Select(_ => dice.Pick(Literal(), $"(or {Literal()} {Literal()})", $"(not (and {Literal()} {Literal()}))")))})";
            Assert.Equal(tally.Feasible(Z3Session.Evaluate(Script(sort, term)) == "sat") ? 0 : 1, Solve(sort, term).Code);
        });
        tally.RequireBothOutcomes(60);
    }

    [Fact]
    public void DeepNestingAndSharedLetsAreRead()
    {
        string deep = string.Concat(Enumerable.Repeat("(and (< x 5) ", 20_000)) + "(> x 3)" + new string(')', 20_000);
        Assert.StartsWith("x 4..4", Solve("Int", deep).Summary, StringComparison.Ordinal);

        // Written out, this has 2^100 atoms.
        string doubling = "(let ((p (= x 7))) " + string.Concat(Enumerable.Repeat("(let ((p (and p p))) ", 100));
        Assert.StartsWith("x 7..7", Solve("Int", doubling + "p" + new string(')', 101)).Summary, StringComparison.Ordinal);
        Assert.Contains("'let' and 'distinct' expand", Solve("Int", doubling + "(or p (< y 0))" + new string(')', 101)).Error, StringComparison.Ordinal);
        Assert.Contains("nest more than", Assert.Throws<ProblemFormatException>(() => Problem.Parse(new string('(', 60_000), ProblemFormat.Smt2)).Message, StringComparison.Ordinal);
    }

    private static string Script(string sort, string term) => $"(declare-const x {sort})(declare-const y {sort})(declare-fun z () {sort})\n(assert {term})\n(check-sat)";

    private static Dbm Solve(string sort, string term) => Dbm.OnBytes(System.Text.Encoding.UTF8.GetBytes(Script(sort, term)), "solve", "-", "--json", "--format", "smt2");
}
