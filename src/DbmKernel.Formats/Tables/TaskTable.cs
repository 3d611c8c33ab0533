using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Reads tasks as project tools export them, and as people type them.</summary>
internal static class TaskTable
{
    public static void Read(ProblemBuilder builder, Table table, ReadOptions options)
    {
        var columns = new TaskColumns(builder, table, options.Calendar);
        var list = new TaskList(columns);
        new Outline(columns, list).Apply();
        List<TaskRow> active = list.Tasks.FindAll(task => task.IsActive);
        if (active.Count == 0)
        {
            return;
        }

        RequireOneCalendar(columns, active);
        var lengths = new TaskLengths(columns);
        active.FindAll(task => task.IsWork).ForEach(task => task.Duration = lengths.DurationOf(task));

        var network = new TaskNetwork(builder, list);
        network.AddVariables();
        foreach (TaskRow task in list.Tasks)
        {
            task.Links.ForEach(link => AddLink(link, task, list.Named(link)));
            network.Enclose(task);
        }

        List<TaskLimit> limits = new TaskLimits(columns).Of(active);
        var dates = new TaskDates(columns, lengths, active, limits, options.Start);
        limits.Select(dates.Place).OfType<TaskLimit>().ToList().ForEach(network.AddLimit);
        network.AddAlternatives();
        dates.Compare();
        if (options.WithResources)
        {
            new ResourceColumn(columns).Assign(active);
            builder.Document.Objective = builder.Document.End;
        }
        WarnOfInactiveBetween(columns, list);
        columns.WarnOfUnused();
        Explain(columns, lengths, list);

        void AddLink(TaskLink link, TaskRow own, TaskRow other)
        {
            (TaskRow before, TaskRow after) = link.NamesSuccessor ? (own, other) : (other, own);
            if (
                !(
                    link.NamesSuccessor
                    && after.Links.Exists(same => !same.NamesSuccessor && list.Find(same.Key) == before)
                )
            )
            {
                Literal lag = before.IsActive && after.IsActive ? lengths.LagOf(link, before) : default;
                network.AddLink(
                    before,
                    after,
                    link.Type ?? LinkType.FinishToStart,
                    builder.Ruler.Units(lag, link.Offset),
                    link.Offset
                );
            }
        }
    }

    /// <summary>A calendar that every row names is the project's, which the caller has described.</summary>
    private static void RequireOneCalendar(TaskColumns columns, List<TaskRow> tasks)
    {
        Cell CellOf(TaskRow task) => columns.CellOf(task.Cells, Column.Calendar);

        TaskRow? own = tasks.Find(task =>
            task.IsWork
            && !TaskColumns.MeansNone(CellOf(task).Text)
            && Headings.Letters($"{CellOf(task)}") is not ("standard" or "default" or "1")
        );
        if (own is null)
        {
            columns.MarkUsed(Column.Calendar);
        }
        else if (
            columns.Calendar is not null
            && tasks.Exists(task => task.IsWork && !CellOf(task).Text.SequenceEqual(CellOf(own).Text))
        )
        {
            throw columns.Values.Error(
                CellOf(own),
                columns.Header[Column.Calendar],
                $"this task has a calendar of its own, {Quoting.Excerpt(CellOf(own).Text)}, but working "
                    + "time is counted "
                    + "on one calendar for all tasks: clear the cell to use that"
            );
        }
    }

    /// <summary>Project tools differ on whether a chain of links breaks at an inactive task.</summary>
    private static void WarnOfInactiveBetween(TaskColumns columns, TaskList list)
    {
        var links = list.Tasks.SelectMany(
            task => task.Links,
            (task, link) =>
                link.NamesSuccessor ? (Before: task, After: list.Named(link)) : (Before: list.Named(link), After: task)
        );
        HashSet<TaskRow> waiting = [.. links.Select(link => link.After).Where(task => !task.IsActive)];
        foreach (
            TaskRow task in links.Where(link => link.After.IsActive).Select(link => link.Before).Intersect(waiting)
        )
        {
            columns.Warn(
                task.Offset,
                "this task is inactive and takes no time, but its successors still follow its predecessors: "
                    + "remove its links to free them"
            );
        }
    }

    private static void Explain(TaskColumns columns, TaskLengths lengths, TaskList list)
    {
        List<string> notes = columns.Builder.Document.Notes;
        if (columns.Calendar is WorkCalendar calendar)
        {
            var hours = new Notation(Grid.Whole, LiteralKind.Duration, default) { Day = 0 };
            notes.Add(
                $"Durations are working time, {calendar}: a day is {hours.Duration(calendar.Day)}, a week "
                    + $"{hours.Duration(calendar.Week)}, and a month 20 days."
            );
        }
        else
        {
            notes.Add(
                "Each value is a task's start, counted from the project's. Calendars are not applied: a day is 24 "
                    + "hours, and a week is 7 days."
            );
        }

        if (columns.Calendar is null && lengths.FirstMixture is int offset)
        {
            columns.Warn(
                offset,
                "the table mixes units of time, and here a day is 24 hours and a week 7 days: "
                    + $"{TaskDates.CalendarAdvice}"
            );
        }

        if (list.Tasks.Count(task => !task.IsActive) is int inactive and > 0)
        {
            notes.Add(inactive == 1 ? "1 inactive task is left out." : $"{inactive} inactive tasks are left out.");
        }
    }
}
