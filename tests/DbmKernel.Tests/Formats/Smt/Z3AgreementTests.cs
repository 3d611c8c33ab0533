using System.Text;
using System.Text.Json;

namespace DbmKernel.Tests;

public sealed class Z3AgreementTests
{
    [Z3Fact]
    public void EveryCheckOfARandomScriptAgreesAndEverySolutionHolds()
    {
        var tally = new Tally();
        Dice.Cases(200, dice =>
        {
            var writer = new ScriptWriter(dice);
            string preamble = writer.Preamble();
            string[] shared = Assertions(writer, dice);
            string[] first = Assertions(writer, dice);
            string[] second = Assertions(writer, dice);
            string script =
                $"{preamble}{string.Concat(shared)}(push 1){string.Concat(first)}(check-sat)(pop "
                + $"1){string.Concat(second)}(check-sat)";
            JsonElement[] answers = [.. Solve(script).JsonLines];
            Assert.Equal(2, answers.Length);
            RequireAgreement(answers[0], preamble + string.Concat([.. shared, .. first]), tally);
            RequireAgreement(answers[1], preamble + string.Concat([.. shared, .. second]), tally);
        });
        tally.RequireBothOutcomes(90);
    }

    [Z3Fact]
    public void TheNamedAssertionsOfAConflictAreInfeasibleByThemselves()
    {
        var tally = new Tally();
        Dice.Cases(300, dice =>
        {
            var writer = new ScriptWriter(dice);
            string preamble = writer.Preamble();
            string[] assertions =
            [
                .. Enumerable.Range(0, 7).Select(index => $"(assert (! {writer.Formula(2)} :named n{index}))\n"),
            ];
            Dbm run = Solve($"{preamble}{string.Concat(assertions)}(check-sat)");
            if (!tally.Feasible(run.Code == 0))
            {
                IEnumerable<int> cited = run
                    .Json.GetProperty("conflict")
                    .EnumerateArray()
                    .Select(line => line.GetProperty("text").GetString()![1] - '0');
                Assert.Equal(
                    "unsat",
                    Z3Session.Evaluate(
                        $"{preamble}{string.Concat(cited.Distinct().Select(index => assertions[index]))}(check-sat)"
                    )
                );
            }
        });
        tally.RequireBothOutcomes(60);
    }

    [Z3Fact]
    public void AMinimumIsReachedOrApproachedAndNothingIsBelowIt()
    {
        var tally = new Tally();
        Dice.Cases(300, dice =>
        {
            var writer = new ScriptWriter(dice);
            string floors = string.Concat(
                ScriptWriter.Numbers.Select(name => $"(assert ({dice.Pick(">", ">=")} {name} (- 3)))")
            );
            string body = writer.Preamble() + floors + string.Concat(Assertions(writer, dice));
            string objective = writer.Point(1);
            Dbm run = Solve($"{body}(minimize {objective})(check-sat)");
            string Verdict(string relation, string value) =>
                Z3Session.Evaluate($"{body}(assert ({relation} {objective} {value}))(check-sat)");
            if (!tally.Feasible(run.Code != 1))
            {
                Assert.Equal("unsat", Z3Session.Evaluate($"{body}(check-sat)"));
            }
            else if (run.Json.TryGetProperty("infimum", out JsonElement infimum))
            {
                tally.Count("approached");
                Assert.Equal(
                    ("unsat", "sat"),
                    (Verdict("<=", Term(infimum)), Verdict("<", $"(+ {Term(infimum)} 0.0000001)"))
                );
            }
            else
            {
                string least = Term(run.Json.GetProperty("objective"));
                Assert.Equal(("unsat", "sat"), (Verdict("<", least), Verdict("=", least)));
            }
        });
        tally.Require(20, "feasible", "infeasible", "approached");
    }

    private static string[] Assertions(ScriptWriter writer, Dice dice) =>
        [.. Enumerable.Range(0, dice.Int(2, 4)).Select(_ => $"(assert {writer.Formula(dice.Int(0, 3))})\n")];

    private static void RequireAgreement(JsonElement answer, string body, Tally tally)
    {
        if (!tally.Feasible(answer.GetProperty("status").GetString() != "infeasible"))
        {
            Assert.Equal("unsat", Z3Session.Evaluate($"{body}(check-sat)"));
            return;
        }

        JsonElement[] variables = [.. answer.GetProperty("variables").EnumerateArray()];
        IEnumerable<string> numbers = variables.Select(variable =>
            $"(= |{variable.GetProperty("name")}| {Term(variable.GetProperty("value"))})"
        );
        IEnumerable<string> truths = answer
            .GetProperty("booleans")
            .EnumerateObject()
            .Select(truth => $"(= {truth.Name} {truth.Value.GetRawText()})");
        Assert.Equal(ScriptWriter.Numbers.Length, variables.Length);
        Assert.Equal(
            "sat",
            Z3Session.Evaluate($"{body}(assert (and {string.Join(' ', numbers.Concat(truths))}))(check-sat)")
        );
    }

    private static string Term(JsonElement value)
    {
        string[] parts = value.ToString().TrimStart('-').Split('/');
        string magnitude = parts is [var above, var below] ? $"(/ {above} {below})" : parts[0];
        return value.ToString().StartsWith('-') ? $"(- {magnitude})" : magnitude;
    }

    private static Dbm Solve(string script)
    {
        Dbm run = Dbm.OnBytes(Encoding.UTF8.GetBytes(script), "solve", "-", "--json", "--format", "smt2");
        Assert.True(run.Code < 2, run.Error + script);
        return run;
    }
}
