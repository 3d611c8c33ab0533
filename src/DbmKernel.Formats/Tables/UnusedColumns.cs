using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>
/// Names the columns that were not used, but for those that are empty or plainly have no bearing on time.
/// </summary>
internal static class UnusedColumns
{
    private const int MostNamed = 30;

    public static void Warn(ProblemBuilder builder, Table table, HashSet<int> used)
    {
        Header header = table.Header;
        List<int> empty =
        [
            .. Enumerable
                .Range(0, header.Cells.Length)
                .Where(index => !used.Contains(index) && MayMatter(header, index)),
        ];
        int[] candidates = [.. empty];
        foreach (List<Cell> row in empty.Count == 0 ? [] : table.Rows().TakeWhile(_ => empty.Count > 0))
        {
            empty.RemoveAll(index => SaysSomething(header.WordAt(index), row[index]));
        }

        if (candidates.Except(empty).ToArray() is [int first, ..] unused)
        {
            builder.Document.Warn(header.Cells[first].Offset, Message(header, unused));
        }
    }

    private static bool MayMatter(Header header, int index)
    {
        string word = header.WordAt(index);
        if (header.IsOfTasks)
        {
            return !Headings.IsRemark(word)
                && TaskHeadings.ColumnOf(word) is not (Column.Id or Column.OtherId or Column.UniqueId);
        }

        bool isUnnamed = header.Cells[index].IsEmpty;
        return isUnnamed
            || !(Headings.IsRemark(word) || Headings.InConstraintTable(word) is Column.Remark or Column.Name);
    }

    /// <summary>Progress has a bearing on time only once there is some.</summary>
    private static bool SaysSomething(string heading, Cell cell) =>
        !cell.IsEmpty
        && !(heading is "completion" or "complete" or "percentcomplete" or "progress" && cell.Text is "0" or "0%");

    private static string Message(Header header, int[] unused)
    {
        IEnumerable<string> names = unused
            .Take(MostNamed)
            .Select(index =>
                header.Cells[index].IsEmpty ? $"number {index + 1}" : Quoting.Excerpt(header.Cells[index].Text)
            );
        string list =
            string.Join(", ", names) + (unused.Length > MostNamed ? $" and {unused.Length - MostNamed} more" : "");
        string subject = unused.Length == 1 ? $"the column {list} is" : $"the columns {list} are";
        return header.IsOfTasks
            ? $"{subject} not used, and the plan takes no account of what stands there"
            : $"{subject} not read: if one holds an end or a bound of each row, head it from, to, min or max";
    }
}
