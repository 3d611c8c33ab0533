using DbmKernel.Formats.Text;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Documents;

/// <summary>Adds tasks and resources to a problem.</summary>
internal sealed class TaskBuilder(ProblemBuilder builder)
{
    private static readonly Note Hard = new(null, IsHard: true);

    private readonly ConstraintTable _table = builder.Table;

    /// <summary>
    /// Makes a variable a task with no variable for its end. On several machines it lasts for the longest.
    /// </summary>
    public ActivityRows Add(int start, long duration)
    {
        _table.Activities.TryAdd(
            start,
            new ActivityRows(start, 0, _table.View[start].BoundsRow) { Durations = [duration] }
        );
        ActivityRows task = _table.Activities[start];
        task.Durations = task.Durations[0] < duration ? [duration] : task.Durations;
        return task;
    }

    /// <summary>Makes two variables a task's start and end.</summary>
    public ActivityRows Add(int start, int end, long[] durations, bool isOptional, TextRange place)
    {
        var task = new ActivityRows(start, end, _table.Add(Row.Empty, Hard).Row) { Durations = durations };
        builder.Locate(place);
        builder.Document.Roles[end] = VariableRole.End;
        _table.Activities.Add(start, task);

        // The price follows once all prices are known.
        _table.Restate(task, isOptional ? 0 : null);
        builder.Document.FirstClause ??= task.HasChoice ? place.Start : null;
        return task;
    }

    /// <summary>Adds a task with a window for its start, and new variables for both its ends.</summary>
    public ActivityRows Add(string name, Window window, long[] durations, int offset)
    {
        int start = builder.AddVariable(name, window.Min, window.Max, offset).Vertex;
        int end = builder.AddVariable(name + PlanModel.EndSuffix, null, null, offset).Vertex;
        return Add(start, end, durations, isOptional: false, new TextRange(offset, 0));
    }

    public ResourceTable AddResource(string name, long capacity)
    {
        _table.Resources.Add(new ResourceTable(name) { Capacity = new Capacity(capacity), HoldsInstants = false });
        return _table.Resources[^1];
    }

    public void Use(ResourceTable resource, ActivityRows task, int mode, long amount, TextRange place)
    {
        if (amount > 0)
        {
            Use(resource, new Usage(task.Start, 0, task.Durations[mode], 0, amount, mode), place);
        }
    }

    /// <summary>Puts a variable on a machine, which makes it a task, or has it pass a point.</summary>
    public void Hold(ResourceTable machine, int vertex, long offset, long duration, TextRange place)
    {
        if (machine.Separation is null)
        {
            Add(vertex, duration);
        }

        Use(machine, new Usage(vertex, offset, duration, 0), place);
    }

    /// <summary>Has a vertex come no sooner than a task's end.</summary>
    public void Precede(ActivityRows task, int vertex, TextRange place)
    {
        (int end, long offset) = task.EndPoint;
        if (task.End == 0)
        {
            task.RowsWithDuration.Add((_table.RowCount, IsFrom: true));
        }

        task.MakespanRow = vertex == _table.Makespan ? _table.RowCount : task.MakespanRow;
        builder.Add(new Row(end, vertex, offset, Ticks.NoMax), place);
    }

    /// <summary>Adds the variable for the last end, as the objective.</summary>
    public int MinimizeMakespan()
    {
        _table.Makespan = builder.AddVariable(PlanModel.MakespanName, null, null, 0).Vertex;
        builder.Document.Objective = _table.Makespan;
        return _table.Makespan;
    }

    private void Use(ResourceTable resource, Usage usage, TextRange place)
    {
        _table.AddUsage(resource, usage with { Row = _table.Add(Row.Empty).Row });
        builder.Locate(place);
        builder.Document.FirstClause ??= resource.CanBind ? place.Start : null;
    }
}
