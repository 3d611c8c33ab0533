namespace DbmKernel.Tests;

public sealed class NamedTermTests
{
    [Theory]
    [InlineData("(define-fun p () Bool (let ((k 3)) (! (< x k) :named q)))(assert (not q))", "x 3..")]
    [InlineData(
        "(define-fun p ((a Int)) Bool (and (< a 9) (! (> x 1) :named q)))(assert q)(assert (p x))(assert (p 2))",
        "x 2..8"
    )]
    [InlineData("(assert (and (> (! (+ x 1) :named s) 3) (< s 7)))", "x 3..5")]
    [InlineData("(push)(assert (! (> x 1) :named q))(pop)(assert (! (< x 1) :named q))", "x ..0")]
    [InlineData(
        "(set-option :global-declarations true)(push)(assert (! (> x 1) :named q))(pop)(assert (not q))",
        "x ..1"
    )]
    [InlineData("(push)(assert (! (> x 1) :named q))(pop)(assert q)", "'q' is not declared")]
    [InlineData("(assert q)(assert (! (> x 1) :named q))", "'q' is not declared")]
    [InlineData("(define-fun p ((x Int)) Bool (! (> x 1) :named q))(assert q)", "'q' is not declared")]
    [InlineData("(assert (! (> x 1) :named q))(assert (! (> x 2) :named q))", "expected a new name")]
    public void ANameHoldsFromItsTermUntilThatIsPopped(string commands, string expected) =>
        Assert.Contains(
            expected,
            Dbm.On($"(declare-const x Int){commands}(check-sat)", "solve - --json --format smt2").Summary,
            StringComparison.Ordinal
        );
}
