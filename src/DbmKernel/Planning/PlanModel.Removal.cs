using DbmKernel.Planning;
using DbmKernel.Storage;

namespace DbmKernel;

// Taking things out. Their places serve again, so a model that rolls on for ever stays the size of its horizon.
public sealed partial class PlanModel
{
    private readonly Stack<int> _freeRows = [];
    private readonly Stack<int> _freeVertices = [];

    /// <summary>
    /// Takes a constraint out. A variable's <see cref="Variable.Bounds"/> are emptied, and keep their id.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The id states an activity's duration, or that it ends by the makespan.
    /// </exception>
    public void Remove(ConstraintId id)
    {
        Row row = Table.View.RowAt(Table.View.RowOf(id));
        if (!row.IsSum && Table.View[row.To].Bounds == id)
        {
            SetBounds(Table.View[row.To], null, null);
            return;
        }

        if (
            ActivityOfVertex.GetValueOrDefault(row.From)?.Rows is ActivityRows activity
            && (id.Row == activity.Row || id.Row == activity.MakespanRow)
        )
        {
            throw new ArgumentException(
                "This constraint is part of an activity: change its duration, or remove it whole.",
                nameof(id)
            );
        }

        if (Table.Tasks.TryGetValue(id.Row, out ResourceTable? resource))
        {
            ActivityOfVertex
                .GetValueOrDefault(Table.UsageAt(id.Row).Vertex)
                ?.Demands.RemoveAll(demand => demand.Row == id.Row);
            RemoveUsages(resource, usage => usage.Row == id.Row);
            return;
        }

        DetachEndsOf([id.Row]);
        Free(id.Row);
    }

    /// <summary>Cancels an activity. Every constraint and cost that names it goes with it.</summary>
    public void Remove(Activity activity)
    {
        ArgumentNullException.ThrowIfNull(activity);
        Remove(activity.Start);
    }

    /// <summary>
    /// Cancels an event, or the activity that it starts or ends. Every constraint and cost that names it goes with it.
    /// </summary>
    /// <exception cref="ArgumentException">It is the makespan.</exception>
    public void Remove(Variable variable)
    {
        int vertex = Table.View.FreeVertexOf(variable);
        if (vertex == Table.Makespan)
        {
            throw new ArgumentException("The makespan cannot be removed.", nameof(variable));
        }

        ActivityRows? activity = ActivityOfVertex.GetValueOrDefault(vertex)?.Rows;
        RemoveVertices(activity is null ? [vertex] : [activity.Start, activity.EndPoint.Vertex]);
    }

    /// <summary>
    /// Takes out vertices whose values are known. What they implied for the others stays, as bounds on those.
    /// </summary>
    internal void Retire(Dictionary<int, long> values)
    {
        long? ValueOf(int vertex) => values.TryGetValue(vertex, out long value) ? value : null;
        bool Survives(Row row) => row.Given(ValueOf).To != 0;
        long lastEnd = 0;
        foreach (int index in RowsNaming(MarksOf(values.Keys)))
        {
            Row[] alternatives = Table.AlternativesOf(index);
            if (alternatives is [{ HasMax: false } only] && only.To == Table.Makespan)
            {
                lastEnd = Math.Max(lastEnd, only.Given(ValueOf).Min);
            }
            else if (Array.Exists(alternatives, Survives))
            {
                Table.Uncertain.Remove(index, Table.View.RowAt(index));
                Restate(index, row => row.Given(ValueOf));
            }
        }

        if (Table.Makespan != 0 && Table.View.RowAt(Makespan.BoundsRow) is var bounds && bounds.Min < lastEnd)
        {
            Rewrite(Makespan.BoundsRow, bounds with { Min = lastEnd });
        }

        Costs.Restate(wish =>
            Survives(Table.View.ToRow(wish))
                ? Table.View.ToConstraint(Table.View.ToRow(wish).Given(ValueOf)) with
                {
                    Note = wish.Note,
                }
                : wish
        );
        RemoveVertices([.. values.Keys]);
    }

    private void RemoveVertices(HashSet<int> vertices)
    {
        bool[] isGoing = MarksOf(vertices);
        foreach (Resource resource in _resources)
        {
            RemoveUsages(resource.Table, usage => isGoing[usage.Vertex]);
            resource.ForgetSetupsOf(vertices);
        }

        List<int> rows = RowsNaming(isGoing);
        DetachEndsOf(rows, except: vertices);
        rows.ForEach(Free);
        Costs.Remove(variable => vertices.Contains(variable.Vertex));
        Priorities.RemoveAll(priority => vertices.Contains(priority.From) || vertices.Contains(priority.To));
        foreach (int vertex in vertices)
        {
            VertexOfName.Remove(Table.View[vertex].Name);
            ActivityOfVertex.Remove(vertex);
            Table.Activities.Remove(vertex);
            Table.Optional.Remove(vertex);
            Helpers.Remove(vertex);
            Truths.Remove(vertex);
            Table.SetVariable(vertex, default);
            _freeVertices.Push(vertex);
            Changes.Add(new ModelChange(Vertex: vertex));
        }
    }

    /// <summary>No activity may rely on rows that are about to go.</summary>
    private void DetachEndsOf(List<int> rows, HashSet<int>? except = null)
    {
        int[] ends =
        [
            .. rows.SelectMany(Table.AlternativesOf).SelectMany(row => (int[])[row.From, row.To]).Except(except ?? []),
        ];
        foreach (Activity activity in ends.Select(ActivityOfVertex.GetValueOrDefault).OfType<Activity>())
        {
            Detach(activity.Start.Vertex);
        }
    }

    private bool[] MarksOf(IEnumerable<int> vertices)
    {
        bool[] isMarked = new bool[Table.VertexCount];
        foreach (int vertex in vertices)
        {
            isMarked[vertex] = true;
        }

        return isMarked;
    }

    private List<int> RowsNaming(bool[] isWanted)
    {
        bool IsNamedBy(Row row) => isWanted[Math.Abs(row.From)] || isWanted[Math.Abs(row.To)];
        List<int> found =
        [
            .. Table.Clauses.Where(clause => Array.Exists(clause.Alternatives, IsNamedBy)).Select(clause => clause.Row),
        ];
        ReadOnlySpan<Row> rows = Table.View.Rows;
        for (int index = 0; index < rows.Length; index++)
        {
            if (isWanted[Math.Abs(rows[index].From)] || isWanted[Math.Abs(rows[index].To)])
            {
                found.Add(index);
            }
        }

        return found;
    }

    private void RemoveUsages(ResourceTable resource, Predicate<Usage> match)
    {
        foreach (Usage usage in resource.RemoveAll(match))
        {
            Table.Tasks.Remove(usage.Row);
            Free(usage.Row);
            Changes.Add(new ModelChange(Resource: resource));
        }
    }

    private void Free(int index)
    {
        Row old = Table.View.RowAt(index);
        if (ClauseRows.Find(Table.Clauses, index) is >= 0 and int clause)
        {
            Table.Clauses.RemoveAt(clause);
        }

        Table.Uncertain.Remove(index, old);
        Table.Set(index, Row.Empty);
        Table.SetNote(index, default);
        Definitions.Remove(index);
        HasSums = old.IsSum ? Array.Exists([.. Table.View.Rows], row => row.IsSum) : HasSums;
        _freeRows.Push(index);
        Changes.Add(new ModelChange(Row: index));
    }
}
