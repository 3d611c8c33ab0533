using DbmKernel.Model;
using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// A planning problem: events and activities, the constraints and resources that bind them, and what makes one plan
/// better than another. The <see cref="Planner"/> solves it.
/// </summary>
/// <remarks>
/// Names are unique. A call with a handle of another model, or of something that was removed, throws an
/// <see cref="ArgumentException"/> and changes nothing. A model belongs to one thread at a time.
/// </remarks>
public sealed partial class PlanModel
{
    private Dictionary<string, int>? _vertexOfName;

    /// <summary>Makes an empty model.</summary>
    public PlanModel()
        : this(new ConstraintTable(), new CostModel()) { }

    internal PlanModel(ConstraintTable table, CostModel costs)
    {
        Table = table;
        Costs = costs;
        _resources = table.Resources.ConvertAll(resource => new Resource(this, resource));
    }

    /// <summary>The variables, with the start and the end of each activity.</summary>
    public IReadOnlyList<Variable> Variables => [.. Table.View.Variables.Where(variable => !variable.IsGap)];

    internal ConstraintTable Table { get; }

    internal ChangeLog Changes { get; } = new();

    internal bool HasSums { get; set; }

    /// <summary>The vertices that only encode a file's formulas. A plan need not give them values.</summary>
    internal HashSet<int> Helpers { get; init; } = [];

    /// <summary>The vertices that stand for truth values, and so are no times.</summary>
    internal HashSet<int> Truths { get; init; } = [];

    /// <summary>The rows that only say what a helper stands for. No repair loosens them.</summary>
    internal HashSet<int> Definitions { get; init; } = [];

    private Dictionary<string, int> VertexOfName =>
        _vertexOfName ??= Variables.ToDictionary(variable => variable.Name, variable => variable.Vertex);

    /// <summary>Adds an event: a point in time. A null bound is no bound.</summary>
    /// <exception cref="ArgumentException">The name is empty or taken.</exception>
    public Variable AddVariable(string name, long? min = null, long? max = null)
    {
        RequireNew(name);
        (long low, long high) = (Ticks.MinOf(min), Ticks.MaxOf(max));
        int vertex = _freeVertices.TryPop(out int free) ? free : Table.VertexCount;
        ConstraintId bounds = AddRow(new Row(0, vertex, low, high));
        var variable = new Variable(name, vertex, bounds.Row, bounds.Stamp);
        Table.Resize(Math.Max(Table.VertexCount, vertex + 1));
        Table.SetVariable(vertex, variable);
        VertexOfName.Add(name, vertex);
        Changes.Add(new ModelChange(Vertex: vertex));
        return variable;
    }

    /// <summary>Adds a bound or a difference, as in <c>pour.Start - dig.End &lt;= 4</c>.</summary>
    public ConstraintId Add(Constraint constraint) => AddRow(Table.View.ToRow(constraint), constraint.Note);

    /// <summary>
    /// Adds alternatives, of which at least one must hold. The first label among them is the clause's.
    /// </summary>
    public ConstraintId Add(Clause clause)
    {
        ArgumentNullException.ThrowIfNull(clause);
        Row[] alternatives = [.. clause.Alternatives.Select(alternative => Table.View.ToRow(alternative))];
        ConstraintId id = AddRow(Row.Empty, clause.Note);
        Table.Clauses.Insert(~ClauseRows.Find(Table.Clauses, id.Row), new ClauseRows(id.Row, alternatives));
        return id;
    }

    /// <summary>Adds bounds on a sum, as in <c>a + b &lt;= 7</c>. Sums go with no choices and no costs.</summary>
    public ConstraintId Add(SumConstraint constraint)
    {
        Row row = Table.View.ToRow(constraint);
        HasSums |= row.IsSum;
        return AddRow(row);
    }

    /// <summary>
    /// Adds a duration that the world picks. The planner treats it as a choice: to learn whether the plan is safe, see
    /// <see cref="ToUncertainSystem"/>.
    /// </summary>
    /// <inheritdoc cref="UncertainSystem.AddUncertain" path="/exception"/>
    public ConstraintId AddUncertain(Constraint duration)
    {
        ConstraintId id = Table.AddUncertain(duration);
        Changes.Add(new ModelChange(Row: id.Row));
        return id;
    }

    /// <summary>Replaces the bounds that a variable was made with. A null is no bound.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An activity would be allowed to start before 0.</exception>
    public void SetBounds(Variable variable, long? min, long? max)
    {
        int vertex = Table.View.FreeVertexOf(variable);
        if (Table.Activities.ContainsKey(vertex) || vertex == Table.Makespan)
        {
            min ??= 0;
            ArgumentOutOfRangeException.ThrowIfNegative(min.Value, nameof(min));
        }

        Rewrite(variable.BoundsRow, new Row(0, vertex, Ticks.MinOf(min), Ticks.MaxOf(max)));
    }

    /// <summary>
    /// The variable of a name, or null. An activity's start has its name, and its end <c>name.end</c>.
    /// </summary>
    public Variable? FindVariable(string name) =>
        VertexOfName.TryGetValue(name, out int vertex) ? Table.View[vertex] : null;

    /// <summary>The constraints that have a label.</summary>
    public IReadOnlyList<ConstraintId> FindConstraints(string label)
    {
        ArgumentNullException.ThrowIfNull(label);
        SystemView view = Table.View;
        return [.. Enumerable.Range(0, view.NoteCount).Where(row => view.NoteOf(row).Label == label).Select(view.IdOf)];
    }

    /// <summary>The bound or difference that an id names, or null if it names anything else.</summary>
    public Constraint? FindConstraint(ConstraintId id) =>
        Table.View.Has(id) && Table.View.RowAt(id.Row) is { IsSum: false, To: not 0 }
            ? Table.View.ConstraintOf(id)
            : null;

    /// <summary>Writes a constraint out, with its variables' names.</summary>
    public string Describe(ConstraintId id) => Table.Describe(id);

    /// <summary>The model as it is now, for <see cref="Controllability"/> and the <see cref="Dispatcher"/>.</summary>
    /// <exception cref="NotSupportedException">It has sums or choices, or something was removed from it.</exception>
    public UncertainSystem ToUncertainSystem()
    {
        Combinations.Require(Combinations.OfConstraints(HasSums, Table.HasChoices, hasUncertainty: true));
        Combinations.Require(
            _freeVertices.Count == 0 ? null : "a model from which variables were removed cannot be dispatched"
        );
        return new UncertainSystem(Snapshot());
    }

    /// <summary>A table that later changes do not reach.</summary>
    internal ConstraintTable Snapshot()
    {
        Table.Share();
        return Table.Copy();
    }

    internal ConstraintId AddRow(in Row row, in Note note = default)
    {
        var id = new ConstraintId(_freeRows.TryPop(out int free) ? free : Table.RowCount, Table.NextStamp());
        Table.Set(id.Row, row with { Stamp = id.Stamp });
        Table.SetNote(id.Row, note);
        Changes.Add(new ModelChange(Row: id.Row));
        return id;
    }

    internal void Rewrite(int index, in Row row)
    {
        Table.Rewrite(index, row);
        Changes.Add(new ModelChange(Row: index));
    }

    private void RequireNew(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (VertexOfName.ContainsKey(name))
        {
            throw new ArgumentException($"There is a variable or an activity named '{name}' already.", nameof(name));
        }
    }
}
