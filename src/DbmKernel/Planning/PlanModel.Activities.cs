using DbmKernel.Model;
using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

// Activities, resources and the makespan.
public sealed partial class PlanModel
{
    internal const string MakespanName = "makespan";

    internal const string EndSuffix = ".end";

    private static readonly Note Hard = new(null, IsHard: true);

    private readonly List<Resource> _resources;

    /// <summary>The activities, in order of their starts' <see cref="Variable.Index"/>.</summary>
    public IReadOnlyList<Activity> Activities =>
        Table.Activities.Count == 0 ? [] : [.. Table.Activities.Keys.Order().Select(start => ActivityOfVertex[start])];

    /// <summary>The resources, in the order added.</summary>
    public IReadOnlyList<Resource> Resources => _resources.AsReadOnly();

    /// <summary>A variable, from 0 up, that no activity ends after. It is named <c>makespan</c>.</summary>
    public Variable Makespan => Table.Makespan == 0 ? AddMakespan() : Table.View[Table.Makespan];

    /// <summary>By the vertex of each start and each end.</summary>
    internal Dictionary<int, Activity> ActivityOfVertex => field ??= ListActivities();

    /// <summary>
    /// What happens, and so is held or kept from the past in a replan: the starts of the activities or, in a model with
    /// none, every variable.
    /// </summary>
    internal IEnumerable<int> Events =>
        HasHadActivities ? Table.Activities.Keys : Enumerable.Range(1, Table.VertexCount - 1).Where(IsEvent);

    private bool HasHadActivities => Table.Activities.Count > 0 || Table.Makespan != 0;

    /// <summary>Adds a task that takes a given time, and starts at 0 or later.</summary>
    /// <exception cref="ArgumentException">The name is empty or taken, or the duration is negative.</exception>
    public Activity AddActivity(string name, long duration)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(duration), nameof(duration));
        return AddActivity(name).AddMode(duration).Activity;
    }

    /// <summary>
    /// Adds a task that runs in one of several ways. Give it those with <see cref="Activity.AddMode"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The name is empty or taken.</exception>
    public Activity AddActivity(string name)
    {
        RequireNew(name);
        RequireNew(name + EndSuffix);
        if (name == MakespanName)
        {
            throw new ArgumentException($"The name '{name}' is kept for the last end.", nameof(name));
        }

        _ = Makespan;
        Variable start = AddVariable(name, min: 0);
        Table.SetNote(start.BoundsRow, Hard);
        return AddActivity(start, AddVariable(name + EndSuffix));
    }

    /// <summary>Adds something that activities share. With the default capacity it is a machine.</summary>
    /// <exception cref="ArgumentException">The name is empty or taken, or the capacity is negative.</exception>
    public Resource AddResource(string name, int capacity = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(capacity);
        return AddResource(new ResourceTable(name) { Capacity = new Capacity(capacity), HoldsInstants = false });
    }

    /// <summary>
    /// Adds a point on routes, which any two travellers must pass a given time apart: see
    /// <see cref="Resource.AddPass"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The name is empty or taken, or the separation is negative.</exception>
    public Resource AddPoint(string name, long separation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(separation), nameof(separation));
        return AddResource(new ResourceTable(name, separation));
    }

    /// <summary>The activity of a name, or null.</summary>
    public Activity? FindActivity(string name) =>
        FindVariable(name) is Variable start && Table.Activities.ContainsKey(start.Vertex)
            ? ActivityOfVertex[start.Vertex]
            : null;

    /// <summary>The resource of a name, or null.</summary>
    public Resource? FindResource(string name) => _resources.Find(resource => resource.Name == name);

    /// <summary>
    /// The resource that a constraint is a use of, or null. In <see cref="PlanResult.Constraints"/>, such an id marks
    /// where the resource is handed on.
    /// </summary>
    public Resource? FindResource(ConstraintId id)
    {
        ConstraintId use = Table.SourceOf(id);
        return Table.View.Has(use) && Table.Tasks.TryGetValue(use.Row, out ResourceTable? used)
            ? _resources.Find(resource => resource.Table == used)
            : null;
    }

    internal bool IsEvent(int vertex) =>
        HasHadActivities
            ? Table.Activities.ContainsKey(vertex)
            : !Table.View[vertex].IsGap && !Helpers.Contains(vertex) && !Truths.Contains(vertex);

    internal Activity AddActivity(Variable start, Variable end)
    {
        var activity = new Activity(this, start);
        ActivityOfVertex.Add(start.Vertex, activity);
        ActivityOfVertex.Add(end.Vertex, activity);
        Table.Activities[start.Vertex] = new ActivityRows(
            start.Vertex,
            end.Vertex,
            AddRow(new Row(start.Vertex, end.Vertex, 0, Ticks.NoMax), Hard).Row
        );
        Detach(start.Vertex);
        return activity;
    }

    internal Resource AddResource(ResourceTable resource)
    {
        ArgumentException.ThrowIfNullOrEmpty(resource.Name, "name");
        if (FindResource(resource.Name) is not null)
        {
            throw new ArgumentException($"There is a resource named '{resource.Name}' already.", nameof(resource));
        }

        Table.Resources.Add(resource);
        _resources.Add(new Resource(this, resource));
        return _resources[^1];
    }

    internal ConstraintId AddUsage(ResourceTable resource, in Usage usage)
    {
        ConstraintId id = AddRow(Row.Empty);
        Table.AddUsage(resource, usage with { Row = id.Row });
        Changes.Add(new ModelChange(Resource: resource));
        return id;
    }

    /// <summary>
    /// Makes an activity safe to change. A file's task may have only a start, with its duration added into its
    /// constraints, and may rely on its successors to end by the makespan. This gives it an end, and its own row for
    /// that.
    /// </summary>
    internal ActivityRows Detach(int start)
    {
        ActivityRows activity = Table.Activities[start] is { End: not 0 } whole ? whole : AddEnd(start);
        if (Table.Makespan != 0 && activity.MakespanRow < 0)
        {
            activity.MakespanRow = AddRow(new Row(activity.End, Table.Makespan, 0, Ticks.NoMax), Hard).Row;
        }

        return activity;
    }

    internal void DetachAll() => Array.ForEach([.. Table.Activities.Keys], start => Detach(start));

    private ActivityRows AddEnd(int start)
    {
        ActivityRows old = Table.Activities[start];
        Activity activity = ActivityOfVertex[start];
        string name = activity.Name + EndSuffix;
        while (FindVariable(name) is not null)
        {
            name += "'";
        }

        int end = AddVariable(name).Vertex;
        long duration = old.Durations[0];
        foreach ((int index, bool isFrom) in old.RowsWithDuration)
        {
            Restate(index, row => (isFrom ? row.From : row.To) == start ? row.Replacing(isFrom, end, duration) : row);
        }

        ActivityOfVertex[end] = activity;
        return Table.Activities[start] = old with
        {
            End = end,
            Row = AddRow(new Row(start, end, duration, duration), Hard).Row,
            RowsWithDuration = [],
        };
    }

    /// <summary>Changes a row or, if it is a clause, each of its alternatives.</summary>
    private void Restate(int index, Converter<Row, Row> change)
    {
        int clause = ClauseRows.Find(Table.Clauses, index);
        if (clause >= 0)
        {
            Table.Clauses[clause] = new ClauseRows(index, Array.ConvertAll(Table.Clauses[clause].Alternatives, change));
        }

        Rewrite(index, clause >= 0 ? Row.Empty : change(Table.View.RowAt(index)));
    }

    private Variable AddMakespan()
    {
        Table.Makespan = (FindVariable(MakespanName) ?? AddVariable(MakespanName, min: 0)).Vertex;
        DetachAll();
        return Table.View[Table.Makespan];
    }

    private Dictionary<int, Activity> ListActivities()
    {
        Dictionary<int, Activity> byVertex = [];
        foreach (ActivityRows activity in Table.Activities.Values)
        {
            byVertex[activity.End] = byVertex[activity.Start] = new Activity(this, Table.View[activity.Start]);
        }

        byVertex.Remove(0);
        foreach (Resource resource in _resources.Where(resource => resource.Separation is null))
        {
            foreach (Usage usage in resource.Table.Tasks)
            {
                byVertex
                    .GetValueOrDefault(usage.Vertex)
                    ?.Demands.Add(new Demand(resource, usage.Mode, (int)usage.Amount, usage.Row));
            }
        }

        return byVertex;
    }
}
