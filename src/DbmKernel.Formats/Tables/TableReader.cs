using System.Text;
using System.Text.RegularExpressions;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Reads a table of either kind, wherever it came from.</summary>
internal static partial class TableReader
{
    public const string StepStatement = "# step ";

    public static void Read(ProblemBuilder builder, Table table, ReadOptions options)
    {
        builder.Ruler.StepStatement = StepStatement;
        table.Header.RequireDistinct(builder.Source);
        if (table.Header.IsOfTasks)
        {
            TaskTable.Read(builder, table, options);
        }
        else
        {
            new ConstraintRows(builder, table).Read();
        }

        WarnOfLookAlikes(builder.Document);
    }

    /// <summary>Takes the step from a line above the header, if it states one.</summary>
    public static void ReadTitle(ProblemBuilder builder, string title, int offset)
    {
        Match step = StepLine().Match(title);
        if (step.Success)
        {
            builder.Ruler.StateStep(
                Literals.ReadAll(step.Groups[1].Value.TrimEnd('"', ' ', '\t', ',', ';', '|'), builder.Source, offset),
                offset
            );
        }
    }

    /// <summary>Warns of a step that stands under the header, where it would pass for a remark.</summary>
    public static void CheckRemark(ProblemBuilder builder, Cell remark)
    {
        if (StepLine().IsMatch(remark.Text))
        {
            builder.Document.Warn(
                remark.Offset,
                "this line is read as a remark: to state the step, move it above the header"
            );
        }
    }

    /// <summary>A spreadsheet ignores case, and its user may not see a difference of width or a final dot.</summary>
    private static void WarnOfLookAlikes(Document document)
    {
        Dictionary<string, Variable> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (Variable variable in document.View.Variables)
        {
            string name = variable.Name.TrimEnd('.');
            string key = Ascii.IsValid(name) ? name : string.Concat(name.Select(Narrow));
            int offset = document.OffsetOf(variable.BoundsRow);
            if (!seen.TryAdd(key, variable))
            {
                document.Warn(
                    offset,
                    $"{Quoting.Excerpt(seen[key].Name)} and {Quoting.Excerpt(variable.Name)} look alike, but "
                        + "are read as two variables"
                );
            }

            if (variable.Name is "\"" or "''" or "〃" or "”" or "“" or "„" or "ditto")
            {
                document.Warn(
                    offset,
                    "this ditto mark is read as a name of its own: repeat the name that it stands for"
                );
            }
        }
    }

    private static char Narrow(char letter) => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - 0xFEE0) : letter;

    [GeneratedRegex("^[\" \t,;|]*# ?step(?: *[:=] *| +)([0-9.].*|P[0-9T].*)$")]
    private static partial Regex StepLine();
}
