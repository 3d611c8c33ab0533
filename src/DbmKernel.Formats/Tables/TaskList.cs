using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Gathers a table's rows into tasks, and finds the task that a link names.</summary>
internal sealed class TaskList
{
    private readonly TaskColumns _columns;
    private readonly LinkLists _lists;

    /// <summary>The index of the column that links may cite where none is headed as an id, or -1.</summary>
    private readonly int _alias;
    private readonly Dictionary<string, TaskRow> _taskOfId = [];
    private readonly Dictionary<string, List<TaskRow>> _tasksOfName = [];
    private readonly Dictionary<string, List<TaskRow>> _tasksOfAlias = [];

    public TaskList(TaskColumns columns)
    {
        _columns = columns;
        _alias = columns.Header.Has(Column.Id) ? -1 : columns.Header.IndexOfOtherId;
        columns.MarkUsed(Column.Id, Column.Name);

        List<Cell[]> rows = [.. columns.Table.Rows().Select(row => row.ToArray())];
        HashSet<string> keys = [.. rows.Select(IdIn), .. rows.Select(NameIn), .. rows.Select(AliasIn)];
        keys.Remove("");
        _lists = new LinkLists(columns, keys);
        var linkColumns = new LinkColumns(columns, _lists, rows);
        List<TaskLink[]> links = rows.ConvertAll(row => linkColumns.Read(row).ToArray());
        Cited = [.. links.SelectMany(list => list).Select(link => link.Key)];
        for (int index = 0; index < rows.Count; index++)
        {
            TaskOf(rows[index], hasLinks: links[index].Length > 0)?.Links.AddRange(links[index]);
        }
    }

    public List<TaskRow> Tasks { get; } = [];

    /// <summary>The ids and names that links use.</summary>
    public HashSet<string> Cited { get; }

    public TaskRow? Find(string key)
    {
        if (_taskOfId.TryGetValue(key, out TaskRow? task))
        {
            return task;
        }

        if (_tasksOfName.GetValueOrDefault(key) is [TaskRow named])
        {
            return named;
        }

        _columns.MarkUsed(_alias);
        return _tasksOfAlias.GetValueOrDefault(key) is [TaskRow only] ? only : null;
    }

    public TaskRow Named(TaskLink link) =>
        Find(link.Key) ?? throw _lists.NoSuchTask(new Cell(link.Offset, default), link.ListColumn, link.Key);

    /// <summary>Plans repeat names such as Review, so those get their ids too.</summary>
    public string NameOf(TaskRow task)
    {
        if (task.Name.Length == 0)
        {
            return task.Id;
        }

        if (_tasksOfName[task.Name].Count == 1)
        {
            return task.Name;
        }

        return task.Id.Length > 0 ? $"{task.Name} ({task.Id})" : $"{task.Name} (line {LineOf(task)})";
    }

    private static void Enter(Dictionary<string, List<TaskRow>> tasks, string key, TaskRow task)
    {
        tasks.TryAdd(key, []);
        tasks[key].Add(task);
    }

    private string IdIn(Cell[] row) => _columns.CellOf(row, Column.Id).ToString();

    private string NameIn(Cell[] row) => FormulaGuard.Remove(_columns.CellOf(row, Column.Name).Text).ToString();

    private string AliasIn(Cell[] row) => _alias < 0 ? "" : row[_alias].ToString();

    private int LineOf(TaskRow task) => _columns.Builder.Source.LineOf(task.Offset);

    /// <summary>
    /// The task that a row starts or continues. Null for a blank row, which a project tool numbers too.
    /// </summary>
    private TaskRow? TaskOf(Cell[] row, bool hasLinks)
    {
        string id = IdIn(row);
        string name = NameIn(row);
        bool hasDuration = !_columns.CellOf(row, Column.Duration).IsEmpty;
        if (name.Length == 0 && !hasDuration && !hasLinks)
        {
            return null;
        }

        if (name.Length + id.Length == 0)
        {
            return !hasDuration && Tasks is [.., TaskRow above]
                ? above
                : throw _columns.Builder.Source.Error(row[0].Offset, "expected the task's id or name");
        }

        return (id.Length > 0 ? ContinuedById(row, id) : ContinuedByName(row, name)) ?? Add(new TaskRow(id, name, row));
    }

    private TaskRow? ContinuedById(Cell[] row, string id)
    {
        if (!_taskOfId.TryGetValue(id, out TaskRow? task) || Repeats(row, task))
        {
            return task;
        }

        Cell cell = _columns.CellOf(row, Column.Id);
        throw _columns.Values.Error(
            cell,
            _columns.Header[Column.Id],
            $"{Quoting.Excerpt(id)} is also the id on line {LineOf(task)}"
        );
    }

    /// <summary>
    /// Two rows of one name that are far apart may be two tasks, unless a link takes that name for one.
    /// </summary>
    private TaskRow? ContinuedByName(Cell[] row, string name)
    {
        if (_tasksOfName.GetValueOrDefault(name) is not [.., TaskRow task] || !Repeats(row, task))
        {
            return null;
        }

        return task == Tasks[^1] || Cited.Contains(name) || AliasIn(row).Length > 0 ? task : null;
    }

    /// <summary>Whether a row says nothing new of a task but its links.</summary>
    private bool Repeats(Cell[] row, TaskRow task) =>
        Enumerable
            .Range(0, _columns.Header.Cells.Length)
            .Where(index => !row[index].IsEmpty && !row[index].Text.SequenceEqual(task.Cells[index].Text))
            .All(index =>
                TaskHeadings.ColumnOf(_columns.Header.WordAt(index))
                    is Column.Unknown
                        or Column.Predecessors
                        or Column.Successors
                        or Column.LinkType
                        or Column.Lag
                        or Column.UniqueIdPredecessors
                        or Column.WbsPredecessors
            );

    private TaskRow Add(TaskRow task)
    {
        Tasks.Add(task);
        Enter(_tasksOfName, task.Name, task);
        Enter(_tasksOfAlias, AliasIn(task.Cells), task);
        if (task.Id.Length > 0)
        {
            _taskOfId.Add(task.Id, task);
        }

        return task;
    }
}
