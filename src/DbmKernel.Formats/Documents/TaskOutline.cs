using DbmKernel.Storage;

namespace DbmKernel.Formats.Documents;

/// <summary>A task or a summary of tasks.</summary>
/// <param name="Vertex">The variable for its start, which has its name.</param>
/// <param name="IsSummary">Whether it lasts as long as the tasks under it.</param>
/// <param name="Parent">The place of the summary that it is under.</param>
internal sealed record OutlineRow(int Vertex, bool IsSummary, int? Parent);

/// <summary>A table's tasks in its own order, with the summaries that span them.</summary>
internal sealed class TaskOutline(Document document)
{
    public List<OutlineRow> Rows { get; } = [];

    public bool IsMilestone(int vertex) =>
        document.Table.Activities.GetValueOrDefault(vertex) is ActivityRows { Durations: [0] };

    /// <summary>Without an outline, the model's activities. Those that are left out have no times.</summary>
    public TaskTimes[] TimesIn(PlanModel model, Schedule schedule)
    {
        List<OutlineRow> rows =
            Rows.Count > 0
                ? Rows
                : [.. model.Table.Activities.Keys.Order().Select(start => new OutlineRow(start, false, null))];
        TaskTimes[] times =
        [
            .. rows.Select(row => new TaskTimes(model.Table.View[row.Vertex], long.MaxValue, long.MinValue, null)
            {
                Parent = row.Parent is int parent ? model.Table.View[rows[parent].Vertex] : null,
            }),
        ];
        foreach ((int place, OutlineRow row) in rows.Index().Where(entry => !entry.Item.IsSummary))
        {
            if (schedule.ModeOf(model.ActivityOfVertex[row.Vertex]) is not Mode mode)
            {
                continue;
            }

            long start = schedule[mode.Activity.Start];
            times[place] = times[place] with { Mode = mode };
            for (int? next = place; next is int spanning; next = rows[spanning].Parent)
            {
                TaskTimes span = times[spanning];
                times[spanning] = span with
                {
                    Start = Math.Min(span.Start, start),
                    End = Math.Max(span.End, start + mode.Duration),
                };
            }
        }

        return Array.FindAll(times, task => task.Start <= task.End);
    }
}
