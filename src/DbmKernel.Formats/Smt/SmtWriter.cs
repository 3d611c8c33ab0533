using System.Globalization;
using System.Text;
using DbmKernel.Formats.Dbm;
using DbmKernel.Formats.Numbers;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Smt;

/// <summary>Writes QF_IDL. Its integers are ticks; the step, the notation and the objective go in attributes that solvers pass over.</summary>
internal static class SmtWriter
{
    private static readonly string[] Reserved =
        ["_", "!", "as", "let", "exists", "forall", "match", "par", "true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite", "+", "-", "*", "/", "<", "<=", ">", ">=", "div", "mod", "abs"];

    public static string Write(Problem problem)
    {
        if (problem.FirstSum is int sum)
        {
            throw problem.Source.Error(sum, "SMT-LIB's difference logics cannot hold sums; write .dbm instead");
        }

        string[] symbols = ["0", .. problem.View.Variables.Select(variable => Symbol(problem, variable))];
        Notation notation = problem.Notation;
        StringBuilder text = new StringBuilder("(set-logic QF_IDL)\n")
            .Append(notation.Grid == Grid.Whole ? "" : $"; The integers count steps of {notation.Step}.\n(set-info {SmtReader.StepKey} \"{notation.Grid.Step}\")\n")
            .Append(notation.IsTime ? $"(set-info {SmtReader.ZeroKey} \"{notation.Instant(0)}\")\n" : "")
            .Append(problem.Objective is Variable objective ? $"(set-info {SmtReader.ObjectiveKey} {symbols[objective.Vertex]})\n" : "")
            .AppendJoin("", symbols.Skip(1).Select(symbol => $"(declare-fun {symbol} () Int)\n"));
        for (int row = 0; row < problem.View.Rows.Length; row++)
        {
            string[] terms = [.. problem.System.Table.AlternativesOf(row).Select(alternative => Term(alternative, symbols))];
            text.Append(terms switch { ["true"] => "", [string only] => $"(assert {only})\n", _ => $"(assert (or {string.Join(' ', terms)}))\n" });
        }

        return text.Append("(check-sat)\n").ToString();
    }

    private static string Term(Row row, string[] symbols)
    {
        string subject = row.From == 0 ? symbols[row.To] : $"(- {symbols[row.To]} {symbols[row.From]})";
        return (row.HasMin, row.HasMax) switch
        {
            (true, true) when row.Min == row.Max => $"(= {subject} {Numeral(row.Min)})",
            (true, true) => $"(and (>= {subject} {Numeral(row.Min)}) (<= {subject} {Numeral(row.Max)}))",
            (true, false) => $"(>= {subject} {Numeral(row.Min)})",
            (false, true) => $"(<= {subject} {Numeral(row.Max)})",
            _ => "true",
        };
    }

    private static string Numeral(long ticks) => ticks < 0 ? $"(- {Numeral(-ticks)})" : ticks.ToString(CultureInfo.InvariantCulture);

    // Bars are always written: they cost little, and spare a list of every solver's keywords.
    private static string Symbol(Problem problem, Variable variable)
    {
        if (variable.Name.Any(character => character is '|' or '\\' || char.IsControl(character)) || Reserved.Contains(variable.Name))
        {
            throw problem.ErrorAt(variable.BoundsRow, $"SMT-LIB cannot hold the name {DbmWriter.Quote(variable.Name)}: it is reserved, or has a bar, a backslash or a control character");
        }

        return $"|{variable.Name}|";
    }
}
