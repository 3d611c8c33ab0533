using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>An earliest or latest time for one end of a task.</summary>
/// <param name="Task">The task.</param>
/// <param name="IsFinish">Whether it limits the finish, and not the start.</param>
/// <param name="IsEarliest">Whether it is a lower bound.</param>
/// <param name="Column">The index of the column in which the time stands.</param>
/// <param name="Kind">What the table calls it.</param>
internal readonly record struct TaskLimit(TaskRow Task, bool IsFinish, bool IsEarliest, int Column, string Kind)
{
    /// <summary>The time, counted from the project's start.</summary>
    public Literal SinceStart { get; init; }

    public Cell Cell => Task.Cells[Column];

    public int Offset => Cell.Offset;

    public string Label => $"{Kind} {Quoting.Shortened(Cell.Text, 40)}";
}

/// <summary>Finds the limits in a table: columns such as Deadline, types of constraint, and manual starts.</summary>
internal sealed class TaskLimits(TaskColumns columns)
{
    private readonly Header _header = columns.Header;

    public List<TaskLimit> Of(List<TaskRow> tasks)
    {
        List<TaskLimit> limits = [];
        foreach (
            Column column in (Column[])
                [Column.EarliestStart, Column.LatestStart, Column.EarliestFinish, Column.LatestFinish]
        )
        {
            bool isFinish = column is Column.EarliestFinish or Column.LatestFinish;
            bool isEarliest = column is Column.EarliestStart or Column.EarliestFinish;
            foreach (int index in _header.IndicesOf(column))
            {
                columns.MarkUsed(index);
                limits.AddRange(
                    tasks.Select(task => new TaskLimit(task, isFinish, isEarliest, index, $"{_header.Cells[index]}"))
                );
            }
        }

        foreach (
            (int type, int date) in _header
                .IndicesOf(Column.ConstraintType)
                .Zip(_header.IndicesOf(Column.ConstraintDate))
        )
        {
            columns.MarkUsed(type, date);
            limits.AddRange(tasks.SelectMany(task => OfType(task, type, date)));
        }

        if (_header.Has(Column.Start))
        {
            columns.MarkUsed(Column.Mode);
            limits.AddRange(
                tasks
                    .Where(IsManual)
                    .Select(task => new TaskLimit(
                        task,
                        IsFinish: false,
                        IsEarliest: true,
                        _header[Column.Start],
                        "Manual start"
                    ))
            );
        }

        limits.RemoveAll(limit => TaskColumns.MeansNone(limit.Cell.Text));
        return limits;
    }

    private bool IsManual(TaskRow task) =>
        columns.CellOf(task.Cells, Column.Mode).Text.StartsWith("manual", StringComparison.OrdinalIgnoreCase);

    /// <summary>The names are MS Project's and Primavera's, and the numbers those of MS Project's XML.</summary>
    private TaskLimit[] OfType(TaskRow task, int typeColumn, int dateColumn)
    {
        Cell type = task.Cells[typeColumn];
        TaskLimit Start(bool isEarliest) => new(task, IsFinish: false, isEarliest, dateColumn, $"{type}");
        TaskLimit Finish(bool isEarliest) => new(task, IsFinish: true, isEarliest, dateColumn, $"{type}");

        TaskLimit[]? limits = Headings.Letters($"{type}") switch
        {
            "assoonaspossible" or "asap" or "0" => [],
            "aslateaspossible" or "alap" or "1" => AsLateAsPossible(type),
            "muststarton" or "mso" or "2" or "starton" or "mandatorystart" => [Start(true), Start(false)],
            "mustfinishon" or "mfo" or "3" or "finishon" or "mandatoryfinish" => [Finish(true), Finish(false)],
            "startnoearlierthan" or "snet" or "4" or "startonorafter" => [Start(isEarliest: true)],
            "startnolaterthan" or "snlt" or "5" or "startonorbefore" => [Start(isEarliest: false)],
            "finishnoearlierthan" or "fnet" or "6" or "finishonorafter" => [Finish(isEarliest: true)],
            "finishnolaterthan" or "fnlt" or "7" or "finishonorbefore" => [Finish(isEarliest: false)],
            _ => TaskColumns.MeansNone(type.Text) ? [] : null,
        };
        if (limits is null)
        {
            throw columns.Values.Error(
                type,
                typeColumn,
                $"expected a type of constraint, such as Start No Earlier Than, but found {Quoting.Excerpt(type.Text)}"
            );
        }

        return limits.Length > 0 && TaskColumns.MeansNone(task.Cells[dateColumn].Text)
            ? throw columns.Values.Error(
                task.Cells[dateColumn],
                dateColumn,
                $"expected the date for {Quoting.Excerpt(type.Text)}"
            )
            : limits;
    }

    private TaskLimit[] AsLateAsPossible(Cell type)
    {
        columns.Warn(type.Offset, "this task is placed as soon as possible: --hold shows how late it can start");
        return [];
    }
}
