using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Tables;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Csv;

/// <summary>
/// Writes the columns <c>from,to,min,max</c>: a row for each variable, to fix their order, then one for each
/// constraint.
/// </summary>
internal static class CsvWriter
{
    public static string Write(Document document)
    {
        RequireFits(document);
        SystemView view = document.View;
        using var text = new StringWriter { NewLine = "\n" };
        if (document.Notation.Grid != Grid.Whole)
        {
            text.WriteLine(TableReader.StepStatement + document.Notation.Step);
        }

        using (var csv = new CsvText(text))
        {
            string[] noCost = document.Pricing is null ? [] : [""];
            csv.WriteRow(document.Pricing is null ? Headings.Own : [.. Headings.Own, "cost"]);
            IEnumerable<int> ownRows = view.Variables.Select(variable => variable.BoundsRow);
            foreach (int index in ownRows.Union(Enumerable.Range(0, view.Rows.Length)))
            {
                csv.WriteRow([.. Cells(document, view.Rows[index]), .. noCost]);
            }

            var byDefault = new Price(Number.Whole(1), document.Notation.IsTime ? Number.Whole(1) : null);
            foreach (Wish wish in document.Pricing?.Wishes ?? [])
            {
                csv.WriteRow([.. Cells(document, wish.Row), $"{wish.Price ?? byDefault}"]);
            }
        }

        return text.ToString();
    }

    private static string[] Cells(Document document, Row row)
    {
        // A constraint among constants needs some variable to stand on.
        if (row.To == 0)
        {
            row = row with { From = 1, To = 1 };
        }

        string from = row.From == 0 ? "" : FormulaGuard.Add(document.View[row.From].Name);
        string min = row.HasMin ? document.Notation.Bound(row, row.Min) : "";
        string max = row.HasMax ? document.Notation.Bound(row, row.Max) : "";
        return [from, FormulaGuard.Add(document.View[row.To].Name), min, max];
    }

    private static void RequireFits(Document document)
    {
        ProblemFormatException Refusal(int offset, string what) =>
            document.Source.Error(offset, $"CSV cannot hold {what}; write .dbm instead");

        if (document.FirstSum is int sum)
        {
            throw Refusal(sum, "sums");
        }

        if (document.FirstClause is int clause)
        {
            throw Refusal(clause, "either/or constraints");
        }

        if (document.Objective is int objective)
        {
            throw Refusal(document.OffsetOf(document.View[objective].BoundsRow), "an objective");
        }

        if (document.Pricing is { Weights.Count: > 0 } pricing)
        {
            throw Refusal(pricing.Offset, "an objective");
        }

        if (document.View.VariableCount == 0)
        {
            throw Refusal(0, "a system with no variables");
        }

        foreach (Variable variable in document.View.Variables)
        {
            int offset = document.OffsetOf(variable.BoundsRow);
            if (document.RoleOf(variable.Vertex) == VariableRole.Helper)
            {
                throw Refusal(offset, "helper variables");
            }

            if (variable.Name.Any(IsControlOrBreak) || variable.Name.Trim() != variable.Name)
            {
                throw Refusal(
                    offset,
                    $"the name {Quoting.Quote(variable.Name)}, which has a control character or outer space"
                );
            }
        }
    }

    private static bool IsControlOrBreak(char character) =>
        char.IsControl(character) || character is '\u2028' or '\u2029';
}
