using System.Text.RegularExpressions;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>
/// Reads tasks as project tools export them. Each task is one variable, its start, from 0. One more is the project's
/// end, which follows every finish.
/// </summary>
internal sealed partial class TaskTable(ProblemBuilder builder, Table table)
{
    private const string EndName = "end";

    private readonly Header _header = table.Header;
    private readonly CellValues _values = new(builder, table, Column.Duration);
    private readonly List<TaskRow> _tasks = [];
    private readonly Dictionary<string, int> _taskOfId = [];
    private readonly Dictionary<string, List<int>> _tasksOfName = [];

    public void Read()
    {
        foreach (List<Cell> row in table.Rows())
        {
            ReadTask(row);
        }

        if (_tasks.Count == 0)
        {
            return;
        }

        foreach (TaskRow task in _tasks)
        {
            builder.AddVariable(Unused(NameOf(task)), 0, null, task.Offset);
        }

        int end = builder.AddVariable(Unused(EndName), null, null, _header.Cells[0].Offset).Vertex;
        builder.Document.End = end;
        foreach ((int index, TaskRow task) in _tasks.Index())
        {
            foreach (TaskLink link in LinksOf(task))
            {
                AddLink(link, index);
            }

            AddLag(index + 1, end, UnitsOf(task.Duration, task.Offset), task.Offset);
        }

        Explain();
    }

    /// <summary>
    /// Project tools mark an estimate with ?, and time that ignores the calendar with e, as in 3 edays.
    /// </summary>
    private static Cell WithoutMarks(Cell cell) =>
        cell with
        {
            Content = Marks().Replace(cell.ToString(), "").AsMemory(),
        };

    [GeneratedRegex(@"(?<=[0-9] ?)e(?=(m|mins?|h|hrs?|d|days?|w|wks?|mons?|%)\??$)|\?$")]
    private static partial Regex Marks();

    private void ReadTask(List<Cell> row)
    {
        Cell CellOf(Column column) => _header.Has(column) ? row[_header[column]] : default;

        string id = CellOf(Column.Id).ToString();
        string name = FormulaGuard.Remove(CellOf(Column.Name).Text).ToString();
        Cell duration = CellOf(Column.Duration);
        Cell predecessors = CellOf(Column.Predecessors);
        if (name.Length == 0 && duration.IsEmpty && predecessors.IsEmpty)
        {
            // A project tool numbers its blank rows too.
            return;
        }

        if (name.Length + id.Length == 0)
        {
            throw builder.Source.Error(row[0].Offset, "expected the task's id or name");
        }

        if (id.Length > 0 && !_taskOfId.TryAdd(id, _tasks.Count))
        {
            throw _values.Error(
                CellOf(Column.Id),
                Column.Id,
                $"{Quoting.Excerpt(id)} is also the id on line {builder.Source.LineOf(_tasks[_taskOfId[id]].Offset)}"
            );
        }

        _tasksOfName.TryAdd(name, []);
        _tasksOfName[name].Add(_tasks.Count);
        _tasks.Add(new TaskRow(id, name, ReadDuration(duration), predecessors, row[0].Offset));
    }

    private Literal ReadDuration(Cell cell)
    {
        if (cell.IsEmpty)
        {
            throw _values.Error(cell, Column.Duration, "expected a duration: for a milestone, write 0");
        }

        Literal duration = ReadLength(cell, Column.Duration);
        if (duration.Value.Units < 0)
        {
            throw _values.Error(cell, Column.Duration, "a duration cannot be negative");
        }

        return duration;
    }

    private Literal ReadLength(Cell cell, Column column)
    {
        Literal length = _values.Read(WithoutMarks(cell), column);
        if (length.IsInstant || length.IsInfinite)
        {
            throw _values.Error(
                cell,
                column,
                $"expected a length of time, such as 5 days, but found {Quoting.Excerpt(cell.Text)}"
            );
        }

        // A project counts from 0, so even 1:30 is no time of day.
        return length.Kind == LiteralKind.Clock
            ? length with
            {
                Kind = LiteralKind.Duration,
            }
            : CellValues.InUnit(length, _header.UnitOf(Column.Duration));
    }

    /// <summary>Plans repeat names such as Review, so those get their ids too.</summary>
    private string NameOf(TaskRow task)
    {
        if (task.Name.Length == 0)
        {
            return task.Id;
        }

        if (_tasksOfName[task.Name].Count == 1)
        {
            return task.Name;
        }

        return task.Id.Length > 0
            ? $"{task.Name} ({task.Id})"
            : $"{task.Name} (line {builder.Source.LineOf(task.Offset)})";
    }

    private string Unused(string name)
    {
        while (builder.HasVariable(name))
        {
            name = name == EndName ? "project end" : name + "'";
        }

        return name;
    }

    private int? FindTask(string key)
    {
        if (_taskOfId.TryGetValue(key, out int task))
        {
            return task;
        }

        return _tasksOfName.GetValueOrDefault(key) is [int only] ? only : null;
    }

    private IEnumerable<TaskLink> LinksOf(TaskRow task)
    {
        string cell = FormulaGuard.Remove(task.Predecessors.Text).ToString();
        bool isOneTask = FindTask(cell) is not null;
        if (!isOneTask && cell.ToUpperInvariant() is "" or "-" or "–" or "—" or "NONE")
        {
            yield break;
        }

        // Where semicolons part the list, a comma may mark decimals.
        char[] separators = cell.Contains(';', StringComparison.Ordinal) ? [';', '\n'] : [',', '\n'];
        string[] entries = isOneTask
            ? [cell]
            : cell.Split(separators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        foreach (string entry in entries)
        {
            if (TaskLink.TryRead(entry, FindTask) is not TaskLink link)
            {
                throw _values.Error(
                    task.Predecessors,
                    Column.Predecessors,
                    $"{Quoting.Excerpt(entry)} names no one task: expected an id or a name, then perhaps FS, "
                        + "SS, FF or SF and a lag, as in 2SS+1 day"
                );
            }

            yield return link;
        }
    }

    private void AddLink(TaskLink link, int successor)
    {
        TaskRow before = _tasks[link.Predecessor];
        TaskRow after = _tasks[successor];
        int offset = after.Predecessors.Offset;
        Int128 lag = link.Lag.Length == 0 ? 0 : UnitsOf(LagOf(link, after.Predecessors), offset);
        if (link.IsFromFinish)
        {
            lag += UnitsOf(before.Duration, before.Offset);
        }

        if (link.IsToFinish)
        {
            lag -= UnitsOf(after.Duration, after.Offset);
        }

        AddLag(link.Predecessor + 1, successor + 1, lag, offset);
    }

    private Literal LagOf(TaskLink link, Cell predecessors)
    {
        Cell lag = WithoutMarks(new Cell(predecessors.Offset, link.Lag.AsMemory()));
        if (!lag.Text.EndsWith('%'))
        {
            return ReadLength(lag, Column.Predecessors);
        }

        // A share is one of the predecessor's duration.
        Literal duration = _tasks[link.Predecessor].Duration;
        try
        {
            Literal percent = Literals.ReadAll(lag.Text[..^1].TrimEnd());
            if (percent.Kind != LiteralKind.Plain || percent.IsInfinite)
            {
                throw new FormatException("expected a plain number before %");
            }

            return duration with
            {
                Value = (duration.Value * percent.Value * new Number(1, 2)).WithoutTrailingZeros(),
            };
        }
        catch (FormatException error)
        {
            throw _values.Error(predecessors, Column.Predecessors, error.Message);
        }
    }

    private Int128 UnitsOf(Literal length, int offset) => builder.Ruler.Units(length, offset);

    private void AddLag(int from, int to, Int128 units, int offset) =>
        builder.Add(builder.ToRow(from, to, Relation.AtLeast, units, offset), new TextRange(offset, 0));

    private void Explain()
    {
        builder.Document.Notes.Add(
            "Each value is a task's start, counted from the project's. Calendars are not applied: a day is "
                + "24 hours, and a week is 7 days."
        );
        foreach ((Cell cell, string word) in _header.Unused())
        {
            if (
                word
                is "outlinelevel"
                    or "parent"
                    or "parentid"
                    or "constrainttype"
                    or "constraintdate"
                    or "deadline"
                    or "successors"
                    or "lag"
                    or "type"
                    or "linktype"
            )
            {
                builder.Document.Warn(
                    cell.Offset,
                    $"the column {Quoting.Excerpt(cell.Text)} is not applied: only durations and predecessors "
                        + "are, and a summary task counts as any other"
                );
            }
        }
    }

    private readonly record struct TaskRow(string Id, string Name, Literal Duration, Cell Predecessors, int Offset);
}
