using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Tables;

/// <summary>
/// States tasks and their links as constraints. A task is one variable, its start, from 0. A summary is two helpers:
/// one that no task under it starts before, and one that none finishes after.
/// </summary>
/// <remarks>
/// That is enough to hold back a summary's start, or to wait for its finish. Only what waits for its start, or holds
/// back its finish, depends on which task is the first or the last, and needs an either/or.
/// </remarks>
internal sealed class TaskNetwork(ProblemBuilder builder, TaskList list)
{
    private const string EndName = "end";

    private readonly HashSet<(TaskPoint From, TaskPoint To, Int128 Lag)> _links = [];
    private readonly HashSet<(TaskRow Task, bool IsFinish)> _neverOutermost = [];
    private readonly Queue<(TaskRow Summary, bool IsFinish)> _toAttain = [];
    private int _end;

    public void AddVariables()
    {
        foreach (TaskRow task in list.Tasks.Where(task => task.IsWork))
        {
            task.Start = new TaskPoint(AddVariable(list.NameOf(task), 0, task.Offset), 0);
            task.Finish = task.Start with
            {
                Units = builder.Ruler.Units(task.Duration, task.Offset),
                IsEndOfWork = true,
            };
            builder.Tasks.Add(
                task.Start.Vertex,
                builder.ToRow(0, task.Start.Vertex, Relation.AtLeast, task.Finish.Units, task.Offset).Min
            );
        }

        _end = AddVariable(EndName, null, 0);
        builder.Document.End = _end;
        builder.Table.Makespan = _end;
        foreach (TaskRow summary in list.Tasks.Where(task => task.IsSummary))
        {
            summary.Start = AddHelper(list.NameOf(summary), summary.Offset);
            summary.Finish = AddHelper($"finish of {list.NameOf(summary)}", summary.Offset);
        }

        ListTasks();
    }

    public void AddLink(TaskRow before, TaskRow after, LinkType type, Int128 lag, int offset)
    {
        if (!before.IsActive || !after.IsActive)
        {
            // An inactive task takes no time, and only passes on the order of those around it.
            type = new LinkType(type.IsFromFinish, type.IsToFinish && after.IsActive);
            lag = 0;
            StandIn(before);
            StandIn(after);
        }

        TaskPoint from = type.IsFromFinish ? before.Finish : Attained(before, isFinish: false);
        TaskPoint to = type.IsToFinish ? Attained(after, isFinish: true) : after.Start;
        if (_links.Add((from, to, lag)))
        {
            Add(from, to, lag, offset);
        }

        // Links in the order of the rows form no cycle, so some task of each summary stays a candidate.
        if (
            before.Parent == after.Parent
            && before.Offset < after.Offset
            && lag >= 0
            && before.IsActive
            && after.IsActive
        )
        {
            NoteOrder(before, after, type);
        }
    }

    public void AddLimit(TaskLimit limit)
    {
        bool needsOutermost = limit.IsFinish == limit.IsEarliest;
        TaskPoint point = limit.IsFinish ? limit.Task.Finish : limit.Task.Start;
        point = needsOutermost ? Attained(limit.Task, limit.IsFinish) : point;
        Int128 units = builder.Ruler.Units(limit.SinceStart, limit.Offset) - point.Units;
        Relation relation = limit.IsEarliest ? Relation.AtLeast : Relation.AtMost;
        builder.Document.Labels[builder.Table.RowCount] = limit.Label;
        NoteDuration(point, isFrom: false);
        builder.Add(builder.ToRow(0, point.Vertex, relation, units, limit.Offset), new TextRange(limit.Offset, 0));
    }

    /// <summary>Puts a task inside its summary and before the project's end.</summary>
    public void Enclose(TaskRow task)
    {
        if (task.IsWork)
        {
            builder.Table.Activities[task.Start.Vertex].MakespanRow = builder.Table.RowCount;
            Add(task.Finish, new TaskPoint(_end, 0), 0, task.Offset);
        }

        if (task is { IsActive: true, Parent: TaskRow summary })
        {
            Add(summary.Start, task.Start, 0, task.Offset);
            Add(task.Finish, summary.Finish, 0, task.Offset);
        }
    }

    /// <summary>
    /// Ties each helper that must be a real start or finish to one of the tasks under it. Call it last.
    /// </summary>
    public void AddAlternatives()
    {
        HashSet<(TaskRow, bool)> done = [];
        while (_toAttain.TryDequeue(out (TaskRow Summary, bool IsFinish) next))
        {
            (TaskRow summary, bool isFinish) = next;
            if (done.Add(next))
            {
                Row[] alternatives =
                [
                    .. summary
                        .Children.Where(child => !_neverOutermost.Contains((child, isFinish)))
                        .Select(child =>
                            isFinish
                                ? RowOf(summary.Finish, Attained(child, isFinish), 0, summary.Offset)
                                : RowOf(Attained(child, isFinish), summary.Start, 0, summary.Offset)
                        ),
                ];
                builder.AddAnyOf(alternatives, new TextRange(summary.Offset, 0));
            }
        }

        if (builder.Document.FirstClause is not null)
        {
            builder.Document.Objective = _end;
        }
    }

    private void NoteOrder(TaskRow before, TaskRow after, LinkType type)
    {
        if (!type.IsToFinish)
        {
            _neverOutermost.Add((after, false));
        }

        if (type.IsFromFinish)
        {
            _neverOutermost.Add((before, true));
        }
    }

    private TaskPoint Attained(TaskRow task, bool isFinish)
    {
        if (task.IsSummary)
        {
            _toAttain.Enqueue((task, isFinish));
        }

        return isFinish ? task.Finish : task.Start;
    }

    private void StandIn(TaskRow task)
    {
        if (task.Start.Vertex == 0)
        {
            task.Start = AddHelper(list.NameOf(task), task.Offset);
            task.Finish = task.Start;
        }
    }

    private void ListTasks()
    {
        List<TaskRow> active = list.Tasks.FindAll(task => task.IsActive);
        Dictionary<TaskRow, int> places = active.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (TaskRow task in active)
        {
            builder.Document.Tasks.Rows.Add(
                new OutlineRow(task.Start.Vertex, task.IsSummary, task.Parent is null ? null : places[task.Parent])
            );
        }
    }

    private int AddVariable(string name, long? min, int offset)
    {
        while (builder.HasVariable(name))
        {
            name = name == EndName ? "project end" : name + "'";
        }

        return builder.AddVariable(name, min, null, offset).Vertex;
    }

    private TaskPoint AddHelper(string name, int offset)
    {
        int vertex = AddVariable(name, 0, offset);
        builder.Document.Roles[vertex] = VariableRole.Helper;
        return new TaskPoint(vertex, 0);
    }

    /// <summary>A row that is to be added next, or one of its alternatives.</summary>
    private Row RowOf(TaskPoint from, TaskPoint to, Int128 lag, int offset)
    {
        NoteDuration(from, isFrom: true);
        NoteDuration(to, isFrom: false);
        return builder.ToRow(from.Vertex, to.Vertex, Relation.AtLeast, lag + from.Units - to.Units, offset);
    }

    private void NoteDuration(TaskPoint point, bool isFrom)
    {
        if (point.IsEndOfWork)
        {
            builder.Table.Activities[point.Vertex].RowsWithDuration.Add((builder.Table.RowCount, isFrom));
        }
    }

    private void Add(TaskPoint from, TaskPoint to, Int128 lag, int offset) =>
        builder.Add(RowOf(from, to, lag, offset), new TextRange(offset, 0));
}
