using System.Globalization;
using System.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>Writes <c>.dbm</c> text.</summary>
internal static class DbmWriter
{
    public static string Write(Problem problem)
    {
        SystemView view = problem.View;
        StringBuilder text = new StringBuilder("step ").Append(problem.Notation.Step).Append('\n');
        List<int> rows = [.. Enumerable.Range(0, view.Rows.Length).Where(row => problem.System.Table.AlternativesOf(row) is not [{ HasMin: false, HasMax: false }])];

        // Variables take their order from their first use, so they are declared only if that would change it.
        IEnumerable<int> byUse = rows.SelectMany(row => problem.System.Table.AlternativesOf(row)).SelectMany(row => new[] { Math.Abs(row.To), Math.Abs(row.From) }.Where(_ => row.From != row.To));
        if (!byUse.Where(vertex => vertex != 0).Distinct().SequenceEqual(Enumerable.Range(1, view.VariableCount)))
        {
            text.AppendJoin("", view.Variables.Select(variable => $"variable {Name(variable.Name)}\n"));
        }

        text.AppendJoin("", rows.Select(row => Statement(problem, row) + "\n"));
        return text.Append(problem.Objective is Variable objective ? $"minimize {Name(objective.Name)}\n" : "").ToString();
    }

    public static string Statement(Problem problem, int row) => string.Join(" or ", problem.System.Table.AlternativesOf(row).Select(alternative => Chain(problem, alternative)));

    public static string Name(string name) => name.Length > 0 && DbmLexer.NameLength(name) == name.Length && name != "or" ? name : Quote(name);

    public static string Quote(string name) => $"\"{string.Concat(name.Select(character => character switch
    {
        '"' or '\\' => $"\\{character}",
        _ when character != ' ' && char.GetUnicodeCategory(character) is >= UnicodeCategory.SpaceSeparator and <= UnicodeCategory.Format => $"\\u{(int)character:X4}",
        _ => character.ToString(),
    }))}\"";

    /// <summary>A bound on one variable is an instant; a bound on anything else is a duration.</summary>
    public static string Constant(Problem problem, in Row row, long ticks) => row is { From: 0, To: > 0 } ? problem.Notation.Instant(ticks) : problem.Notation.Duration(ticks);

    private static string Chain(Problem problem, Row row)
    {
        string NameOf(int vertex) => Name(problem.View[Math.Abs(vertex)].Name);

        string subject = row.From == row.To
            ? "0"
            : (row.To == 0 ? "0" : (row.To < 0 ? "-" : "") + NameOf(row.To)) + (row.From == 0 ? "" : (row.From < 0 ? " + " : " - ") + NameOf(row.From));
        return (row.HasMin, row.HasMax) switch
        {
            (true, true) when row.Min == row.Max => $"{subject} = {Constant(problem, row, row.Min)}",
            (true, true) => $"{Constant(problem, row, row.Min)} <= {subject} <= {Constant(problem, row, row.Max)}",
            (true, false) => $"{subject} >= {Constant(problem, row, row.Min)}",
            (false, true) => $"{subject} <= {Constant(problem, row, row.Max)}",
            _ => $"{subject} = {subject}",
        };
    }
}
