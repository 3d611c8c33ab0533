namespace DbmKernel.Formats.Documents;

/// <summary>A task or a summary of tasks.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Vertex">The variable for its start.</param>
/// <param name="Duration">Its ticks, or null for a summary, which lasts as long as the tasks under it.</param>
/// <param name="Parent">The place of the summary that it is under.</param>
internal sealed record OutlineRow(string Name, int Vertex, long? Duration, int? Parent);

/// <summary>A row of an outline in a solution.</summary>
internal readonly record struct TaskTimes(OutlineRow Task, long Start, long End);

/// <summary>A text's tasks in its own order, with the summaries that span them.</summary>
internal sealed class TaskOutline
{
    private readonly List<OutlineRow> _rows = [];
    private readonly HashSet<int> _milestones = [];

    public int Count => _rows.Count;

    public void Add(OutlineRow row)
    {
        _rows.Add(row);
        if (row.Duration == 0)
        {
            _milestones.Add(row.Vertex);
        }
    }

    public bool IsMilestone(int vertex) => _milestones.Contains(vertex);

    /// <param name="values">A solution, by variable.</param>
    public TaskTimes[] TimesIn(ReadOnlySpan<long> values)
    {
        TaskTimes[] times = [.. _rows.Select(row => new TaskTimes(row, long.MaxValue, long.MinValue))];
        foreach ((int place, OutlineRow row) in _rows.Index().Where(entry => entry.Item.Duration is not null))
        {
            long start = values[row.Vertex - 1];
            long end = start + row.Duration!.Value;
            for (int? next = place; next is int spanning; next = _rows[spanning].Parent)
            {
                TaskTimes span = times[spanning];
                times[spanning] = span with { Start = Math.Min(span.Start, start), End = Math.Max(span.End, end) };
            }
        }

        return times;
    }
}
