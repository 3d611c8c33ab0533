using DbmKernel.Formats.Dbm;
using DbmKernel.Formats.Numbers;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Csv;

/// <summary>Writes the columns <c>from,to,min,max</c>: a row for each variable, to fix their order, then one for each constraint.</summary>
internal static class CsvWriter
{
    public static string Write(Problem problem)
    {
        RequireFits(problem);
        SystemView view = problem.View;
        using var text = new StringWriter { NewLine = "\n" };
        text.Write(problem.Notation.Grid == Grid.Whole ? "" : $"# step {problem.Notation.Step}\n");
        using (var csv = new CsvText(text))
        {
            csv.WriteRow(CsvReader.Columns);
            IEnumerable<int> ownRows = view.Variables.Select(variable => variable.BoundsRow);
            foreach (int index in ownRows.Union(Enumerable.Range(0, view.Rows.Length)))
            {
                // A constraint among constants needs some variable to stand on.
                Row row = view.Rows[index] is { To: 0 } constant ? constant with { From = 1, To = 1 } : view.Rows[index];
                csv.WriteRow(
                    row.From == 0 ? "" : CsvText.Guard(view[row.From].Name),
                    CsvText.Guard(view[row.To].Name),
                    row.HasMin ? DbmWriter.Constant(problem, row, row.Min) : "",
                    row.HasMax ? DbmWriter.Constant(problem, row, row.Max) : "");
            }
        }

        return text.ToString();
    }

    private static void RequireFits(Problem problem)
    {
        if ((problem.FirstSum ?? problem.FirstClause) is int offset)
        {
            throw problem.Source.Error(offset, $"CSV cannot hold {(problem.FirstSum is null ? "either/or constraints" : "sums")}; write .dbm instead");
        }

        if (problem.Objective is not null || problem.View.VariableCount == 0)
        {
            throw problem.ErrorAt(problem.Objective?.BoundsRow ?? 0, $"CSV cannot hold {(problem.Objective is null ? "a system with no variables" : "an objective")}; write .dbm instead");
        }

        foreach (Variable variable in problem.View.Variables.Where(variable => variable.Name.Any(char.IsControl) || variable.Name.Trim() != variable.Name))
        {
            throw problem.ErrorAt(variable.BoundsRow, $"CSV cannot hold the name {DbmWriter.Quote(variable.Name)}, which has a control character or outer space; write .dbm instead");
        }
    }
}
