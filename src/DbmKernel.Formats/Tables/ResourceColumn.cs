using System.Text.RegularExpressions;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Tables;

/// <summary>Makes each name in a table's resource column a machine, which does one task at a time.</summary>
internal sealed partial class ResourceColumn(TaskColumns columns)
{
    /// <summary>Those who answer for a task count only where no column names those who do it.</summary>
    private static readonly string[] Words =
    [
        .. "resourcenames resourcename resources resource assignedresources machines machine".Split(' '),
        .. "assignedto assignees assignee who responsible owner".Split(' '),
    ];

    private readonly Dictionary<string, ResourceTable> _resources = [];

    public void Assign(List<TaskRow> tasks)
    {
        string[] headings =
        [
            .. columns.Header.Cells.Select((_, index) => Headings.WithoutNumber(columns.Header.WordAt(index))),
        ];
        string word = Array.Find(Words, headings.Contains)
            ?? throw columns.Builder.Source.Error(
                columns.Header.Cells[0].Offset,
                "resources were asked for, but no column is headed Resources, Resource names or Assigned to"
            );
        int[] indexes = [.. Enumerable.Range(0, headings.Length).Where(index => headings[index] == word)];
        columns.MarkUsed(indexes);
        foreach (TaskRow task in tasks)
        {
            string[] names = [.. indexes.SelectMany(index => NamesIn(task.Cells[index])).Distinct()];
            if (task.IsSummary && names.Length > 0)
            {
                columns.Warn(
                    task.Cells[indexes[0]].Offset,
                    "a summary's resources are not used: give them to the tasks under it"
                );
            }

            foreach (string name in task.IsSummary ? [] : names)
            {
                _resources[name] = _resources.GetValueOrDefault(name) ?? columns.Builder.Tasks.AddResource(name, 1);
                columns.Builder.Tasks.Use(
                    _resources[name],
                    columns.Builder.Table.Activities[task.Start.Vertex],
                    0,
                    1,
                    new TextRange(task.Offset, 0)
                );
            }
        }
    }

    /// <summary>MS Project puts a share or an amount in brackets after a name.</summary>
    [GeneratedRegex(@"(?<name>[^,;\[\n]+)(\[(?<share>[^\]]*)\]?)?")]
    private static partial Regex Entry();

    private IEnumerable<string> NamesIn(Cell cell)
    {
        foreach (
            Match entry in Entry()
                .Matches(TaskColumns.MeansNone(cell.Text) ? "" : cell.ToString())
                .Where(entry => !string.IsNullOrWhiteSpace(entry.Groups["name"].Value))
        )
        {
            if (entry.Groups["share"].Value is not ("" or "100%"))
            {
                columns.Warn(
                    cell.Offset,
                    $"{Quoting.Excerpt(entry.Value.Trim())} is taken as the whole resource: for shares, convert "
                        + "to .dbm and give it a capacity"
                );
            }

            yield return entry.Groups["name"].Value.Trim();
        }
    }
}
