using System.Globalization;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Works out which tasks are under which summaries, and which are inactive.</summary>
internal sealed class Outline(TaskColumns columns, TaskList list)
{
    private readonly List<TaskRow> _tasks = list.Tasks;

    public void Apply()
    {
        // Numbers and parents survive sorting, so they come first. A WBS code need not follow the outline.
        bool isStated = TryCodes(Column.OutlineNumber) || TryParents() || TryLevels() || TryCodes(Column.Wbs);
        if (isStated)
        {
            columns.MarkUsed(Column.OutlineNumber, Column.OutlineLevel, Column.Wbs);
            columns.MarkUsed(
                Enumerable
                    .Range(0, columns.Header.Cells.Length)
                    .Where(index => columns.Header.WordAt(index) == "summary")
            );
        }
        else
        {
            WarnOfUnstatedOutline();
        }

        foreach (TaskRow task in _tasks)
        {
            RequireShallow(task);
            task.Parent?.Children.Add(task);
        }

        ReadActivity();
    }

    /// <summary>A heading of a chapter may be numbered 2, 2. or 2.0.</summary>
    private static string Trimmed(string code) =>
        code.EndsWith(".0", StringComparison.Ordinal) ? code[..^2] : code.TrimEnd('.');

    private static TaskRow? Above(string code, Dictionary<string, TaskRow> taskOfCode)
    {
        int dot = code.LastIndexOf('.');
        for (int level = 0; dot > 0 && level < ReadLimits.OutlineLevels; level++, dot = code.LastIndexOf('.', dot - 1))
        {
            if (
                taskOfCode
                    .GetAlternateLookup<ReadOnlySpan<char>>()
                    .TryGetValue(code.AsSpan(0, dot), out TaskRow? parent)
            )
            {
                return parent;
            }
        }

        return null;
    }

    /// <summary>Gives null if two tasks share a code, which then names a group and is no outline.</summary>
    private Dictionary<string, TaskRow>? ByCode(Column column)
    {
        Dictionary<string, TaskRow> taskOfCode = [];
        IEnumerable<TaskRow> coded = _tasks.Where(task => !columns.CellOf(task.Cells, column).IsEmpty);
        bool areDistinct = coded.All(task =>
            taskOfCode.TryAdd(Trimmed(columns.CellOf(task.Cells, column).ToString()), task)
        );
        return areDistinct && taskOfCode.Count > 0 ? taskOfCode : null;
    }

    private bool TryCodes(Column column)
    {
        if (ByCode(column) is not { } taskOfCode)
        {
            return false;
        }

        // MS Project's row 0 sums up the project, and nothing can be linked to it.
        TaskRow? project = taskOfCode.GetValueOrDefault("0");
        bool isProject =
            project is { Id: "0", Links: [] }
            && !list.Cited.Contains("0")
            && columns.Header[Column.Id] != columns.Header[column];
        foreach ((string code, TaskRow task) in taskOfCode)
        {
            task.Parent = Above(code, taskOfCode) ?? (isProject && task != project ? project : null);
        }

        return true;
    }

    private bool TryParents()
    {
        Cell CellOf(TaskRow task) => columns.CellOf(task.Cells, Column.Parent);

        // A parent that is no row, such as a phase, only groups its tasks.
        foreach (TaskRow task in _tasks.Where(task => !CellOf(task).IsEmpty))
        {
            task.Parent = list.Find(CellOf(task).ToString()) ?? list.Find(Trimmed(CellOf(task).ToString()));
        }

        if (!_tasks.Exists(task => task.Parent is not null))
        {
            return false;
        }

        columns.MarkUsed(Column.Parent);
        if (
            _tasks.Find(task =>
                task.Parent is null && !TaskColumns.MeansNone(CellOf(task).Text) && CellOf(task).Text is not "0"
            )
            is TaskRow orphan
        )
        {
            columns.Warn(
                CellOf(orphan).Offset,
                $"{Quoting.Excerpt(CellOf(orphan).Text)} names no one task, so this row is under no summary"
            );
        }

        return true;
    }

    private bool TryLevels()
    {
        List<int?> levels = _tasks.ConvertAll(task =>
            int.TryParse(
                Trimmed(columns.CellOf(task.Cells, Column.OutlineLevel).ToString()),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out int level
            )
                ? level
                : (int?)null
        );
        if (levels.Contains(null))
        {
            return false;
        }

        Stack<int> open = [];
        for (int index = 0; index < _tasks.Count; index++)
        {
            while (open.TryPeek(out int above) && levels[above] >= levels[index])
            {
                open.Pop();
            }

            _tasks[index].Parent = open.TryPeek(out int parent) ? _tasks[parent] : null;
            open.Push(index);
        }

        return true;
    }

    private void WarnOfUnstatedOutline()
    {
        const string advice =
            "but no column states an outline, so no row is read as a summary: add one headed Outline level or WBS";
        Dictionary<string, TaskRow> taskOfId = ByCode(Column.Id) ?? [];
        if (taskOfId.FirstOrDefault(entry => Above(entry.Key, taskOfId) is not null).Value is TaskRow numbered)
        {
            columns.Warn(numbered.Offset, $"this id looks like a part of another, {advice}");
        }
        else if (_tasks.Find(task => IndentOf(task) > IndentOf(_tasks[0]) + 1) is TaskRow indented)
        {
            columns.Warn(indented.Offset, $"this name is indented, {advice}");
        }
    }

    private int IndentOf(TaskRow task)
    {
        ReadOnlySpan<char> written = columns
            .Builder.Source.Text.AsSpan(columns.CellOf(task.Cells, Column.Name).Offset)
            .TrimStart('"');
        return task.Name.Length == 0 ? 0 : written.Length - written.TrimStart(' ').Length;
    }

    private void RequireShallow(TaskRow task)
    {
        int depth = 0;
        for (TaskRow? above = task.Parent; above is not null; above = above.Parent)
        {
            if (++depth > ReadLimits.OutlineLevels)
            {
                throw columns.Builder.Source.Error(
                    task.Offset,
                    $"this task is under itself, or under more than {ReadLimits.OutlineLevels} summaries, which "
                        + "is the limit"
                );
            }
        }
    }

    private void ReadActivity()
    {
        Cell CellOf(TaskRow task) => columns.CellOf(task.Cells, Column.Active);

        if (_tasks.TrueForAll(task => CellOf(task).IsEmpty || TaskColumns.TruthOf(CellOf(task)) is not null))
        {
            columns.MarkUsed(Column.Active);
            _tasks.FindAll(task => task.Parent is null).ForEach(task => Settle(task, isAllowed: true));
        }

        // An inactive summary takes its tasks with it, and one with no active task is inactive.
        void Settle(TaskRow task, bool isAllowed)
        {
            bool isActive = isAllowed && TaskColumns.TruthOf(CellOf(task)) != false;
            task.Children.ForEach(child => Settle(child, isActive));
            task.IsActive = isActive && (!task.IsSummary || task.Children.Exists(child => child.IsActive));
            task.Children.RemoveAll(child => !child.IsActive);
        }
    }
}
