using DbmKernel.Formats.Numbers;

namespace DbmKernel.Formats.Tables;

/// <summary>One task of a table, or a summary of others.</summary>
internal sealed class TaskRow(string id, string name, Cell[] cells)
{
    public string Id => id;

    public string Name => name;

    /// <summary>The cells of its first row. Further rows add only links.</summary>
    public Cell[] Cells => cells;

    public int Offset => cells[0].Offset;

    public TaskRow? Parent { get; set; }

    public List<TaskRow> Children { get; } = [];

    /// <summary>The links that its rows list.</summary>
    public List<TaskLink> Links { get; } = [];

    public bool IsActive { get; set; } = true;

    public bool IsSummary => Children.Count > 0;

    /// <summary>Whether it is work that takes its own time: neither a summary nor inactive.</summary>
    public bool IsWork => IsActive && !IsSummary;

    /// <summary>Zero unless it is work.</summary>
    public Literal Duration { get; set; }

    public TaskPoint Start { get; set; }

    public TaskPoint Finish { get; set; }
}

/// <summary>A task's start or finish: a variable, and the units of the reading that come after it.</summary>
internal readonly record struct TaskPoint(int Vertex, Int128 Units, bool IsEndOfWork = false);
