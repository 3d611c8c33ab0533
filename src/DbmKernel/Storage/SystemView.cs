using System.Runtime.CompilerServices;
using DbmKernel.Model;
using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>
/// A system's variables, by vertex, and its rows. Systems only ever append, so a view of one is a free snapshot.
/// </summary>
internal readonly struct SystemView(
    Variable[] variables,
    int vertexCount,
    Row[] rows,
    int rowCount,
    Note[]? notes = null,
    int noteCount = 0,
    RowPages? pages = null
)
{
    public int VertexCount => vertexCount;

    public int VariableCount => vertexCount - 1;

    public int RowCount => rowCount;

    public Variable[] VariableArray => variables;

    /// <summary>Only for a view whose rows are not paged, as no system's are.</summary>
    public Row[] RowArray => rows;

    public Note[] NoteArray => notes ?? [];

    /// <summary>The rows from this one on have no note.</summary>
    public int NoteCount => noteCount;

    /// <summary>
    /// In a large network that has been edited, this is a copy: read single rows with <see cref="RowAt"/>.
    /// </summary>
    public ReadOnlySpan<Row> Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => pages is null ? new ReadOnlySpan<Row>(rows, 0, rowCount) : pages.ToArray(rowCount);
    }

    /// <summary>The origin, and then the variables.</summary>
    public ReadOnlySpan<Variable> Vertices => variables.AsSpan(0, vertexCount);

    public IReadOnlyList<Variable> Variables => new ArraySegment<Variable>(variables, 1, vertexCount - 1).AsReadOnly();

    public SystemView WithoutRows => new(variables, vertexCount, [], 0);

    public Variable this[int vertex] => variables[vertex];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Row RowAt(int index) => ref pages is null ? ref rows[index] : ref pages[index];

    /// <summary>The rows from a multiple of <see cref="RowPages.Length"/> to the next.</summary>
    public ReadOnlySpan<Row> PageAt(int first)
    {
        int count = Math.Min(RowPages.Length, rowCount - first);
        return pages is null ? rows.AsSpan(first, count) : pages.Slice(first, count);
    }

    /// <summary>A test in O(1), which views of one system nearly always pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SharesVariablesWith(in SystemView other) =>
        variables == other.VariableArray && vertexCount == other.VertexCount;

    /// <summary>Whether both show one system at one moment. Every variable and note comes with a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSameAs(in SystemView other) => rows == other.RowArray && rowCount == other.RowCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int VertexOf(in Variable variable) => variable.VertexAmong(variables, vertexCount);

    /// <summary>As <see cref="VertexOf"/>, for calls that make no sense on the origin.</summary>
    public int FreeVertexOf(in Variable variable)
    {
        int vertex = VertexOf(variable);
        if (vertex == 0)
        {
            throw new ArgumentException("The origin is fixed at 0.", nameof(variable));
        }

        return vertex;
    }

    public int RowOf(ConstraintId id)
    {
        if (id.IsNone)
        {
            throw new ArgumentException(
                "This id names no constraint. In a conflict it stands for the rejected one, which was never "
                    + "added: read that from the links of the conflict's Cycle.",
                nameof(id)
            );
        }

        if (id.Partner != 0)
        {
            throw new ArgumentException(
                "Among so many tasks a pair has no constraint of its own: use AddMachine, whose ids have.",
                nameof(id)
            );
        }

        if (id.Row >= rowCount || RowAt(id.Row).Stamp != id.Stamp)
        {
            throw new ArgumentException(
                "The constraint belongs to another system, or was removed or rolled back.",
                nameof(id)
            );
        }

        return id.Row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row ToRow(in Constraint constraint) =>
        new(VertexOf(constraint.From), VertexOf(constraint.To), constraint.Low, constraint.High);

    public Row ToRow(in SumConstraint constraint)
    {
        Sum sum = constraint.Sum;
        return new(
            -sum.SecondSign * VertexOf(sum.Second),
            sum.FirstSign * VertexOf(sum.First),
            constraint.Low,
            constraint.High
        );
    }

    public Constraint ToConstraint(in Row row) => new(variables[row.From], variables[row.To], row.Min, row.Max);

    public Constraint ConstraintOf(ConstraintId id) => ToConstraint(RowAt(RowOf(id))) with { Note = NoteOf(id.Row) };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Note NoteOf(int row) => row < noteCount ? notes![row] : default;

    public bool Has(ConstraintId id) => !id.IsNone && id.Row < rowCount && RowAt(id.Row).Stamp == id.Stamp;

    public ConstraintId IdOf(int row) => new(row, RowAt(row).Stamp);

    public Link LinkOf(int tag) => LinkOf(RowAt(tag >> 1), tag, NoteOf(tag >> 1));

    public Link LinkOf(in Row row, int tag, in Note note)
    {
        (int tail, int head, long length) = row.ArcOf(tag);
        return new Link(new ConstraintId(tag >> 1, row.Stamp), variables[tail], variables[head], length, note);
    }

    public Conflict ConflictOf(List<int> cycleTags) => Conflict.FromCycle(cycleTags.ConvertAll(LinkOf));

    public Solution SolutionOf(long[] valueOfVertex) => new(variables, valueOfVertex);

    public string Describe(ConstraintId id) => NoteOf(RowOf(id)).Explain(Describe(RowAt(id.Row)));

    public string Describe(in Row row)
    {
        if (row.From >= 0 && row.To >= 0)
        {
            return ToConstraint(row).ToString();
        }

        Variable first = variables[Math.Abs(row.To)];
        Variable second = variables[Math.Abs(row.From)];
        var sum = new Sum(first, Math.Sign(row.To), second, -Math.Sign(row.From));
        return new SumConstraint(sum, row.Min, row.Max).ToString();
    }

    public void RequireOneValueEach(ReadOnlySpan<long> values)
    {
        if (values.Length != VariableCount)
        {
            throw new ArgumentException(
                $"Expected one value for each of the {VariableCount} variables, but got {values.Length}.",
                nameof(values)
            );
        }
    }

    public void RequireSolution(ReadOnlySpan<long> values)
    {
        RequireOneValueEach(values);
        foreach (long value in values)
        {
            Ticks.Result(value);
        }

        foreach (ref readonly Row row in Rows)
        {
            if (!row.HoldsAt(values))
            {
                throw new ArgumentException(
                    $"The values are not a solution: they violate {Describe(row)}.",
                    nameof(values)
                );
            }
        }
    }
}
