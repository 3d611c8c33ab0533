using System.Runtime.CompilerServices;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Documents;

/// <summary>What every reader fills: it names variables, puts numbers on the grid, and remembers where each row was written.</summary>
internal sealed class ProblemBuilder
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _lookup;
    private readonly TimeStyles _styles = new();
    private int _finestScale;
    private Number? _statedStep;
    private ProblemFormatException? _offGrid;

    public ProblemBuilder(SourceText source, Grid grid)
    {
        Source = source;
        Grid = grid;
        _lookup = VertexOfName.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public SourceText Source { get; }

    /// <summary>The grid of this reading.</summary>
    public Grid Grid { get; }

    /// <summary>The grid that the text has asked for so far.</summary>
    public Grid NeededGrid
    {
        get
        {
            var written = new Grid(_finestScale, _statedStep?.UnitsAt(_finestScale) ?? 1);
            return IsOverReals && HasStrictRelation ? written.Refined(Table.VertexCount) : written;
        }
    }

    public ConstraintTable Table { get; } = new();

    public Dictionary<string, int> VertexOfName { get; } = [];

    public List<TextRange> Places { get; } = [];

    public int? Objective { get; set; }

    public int? FirstSum { get; private set; }

    public int? FirstClause { get; private set; }

    public bool HasStrictRelation { get; private set; }

    /// <summary>Whether a strict relation must have its meaning over the reals, however fine a step that takes.</summary>
    public bool IsOverReals { get; set; }

    /// <summary>Whether the text has shown that it is whole, so that having no constraints is not a sign of damage.</summary>
    public bool HasEndMark { get; set; }

    /// <summary>Set where the text counts ticks and says separately what one is worth.</summary>
    public Number? TickWorth { get; set; }

    public Notation Notation => new(TickWorth is Number worth ? new Grid(worth.Scale, worth.Units) : Grid, _styles.Kind, _styles.Zone);

    /// <summary>The vertex of a name, which is added if it is new.</summary>
    public int Vertex(ReadOnlySpan<char> name, int offset) =>
        _lookup.TryGetValue(name, out int vertex) ? vertex : AddVariable(name.ToString(), null, null, offset).Vertex;

    public Variable AddVariable(string name, long? min, long? max, int offset)
    {
        if (Table.VertexCount > ReadLimits.Variables)
        {
            throw Source.Error(offset, $"there are more than {ReadLimits.Variables} variables, which is the limit");
        }

        Variable variable = Table.AddVariable(name, min, max);
        VertexOfName.Add(name, variable.Vertex);
        Locate(new TextRange(offset, 0));
        return variable;
    }

    /// <summary>A literal in the units of this reading. If they are too coarse for it, the text will be read again.</summary>
    public Int128 Units(in Literal literal, int offset)
    {
        NoteStyle(literal, offset);
        return Units(literal.Value, offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Int128 Units(Number number, int offset)
    {
        _finestScale = Math.Max(_finestScale, number.Scale);
        return number.Scale > Grid.Scale ? 0 : number.UnitsAt(Grid.Scale) ?? throw TooLarge(offset);
    }

    public void NoteStyle(in Literal literal, int offset) => _styles.Note(literal, offset, Source);

    public void StateStep(in Literal step, int offset)
    {
        Units(step, offset);
        if (_statedStep is not null)
        {
            throw Source.Error(offset, "the step is stated twice");
        }

        _statedStep = CheckedStep(step.Value, offset);
    }

    public Number CheckedStep(Number step, int offset)
    {
        if (step.Units <= 0 || step.UnitsAt(ReadLimits.DecimalPlaces) is null || step.Units > long.MaxValue)
        {
            throw Source.Error(offset, "expected a step above 0 and below 10^12, of at most 18 digits");
        }

        return step;
    }

    /// <summary>Units as ticks. A failure counts only if this reading's grid turns out to be the right one.</summary>
    public long ToTicks(Int128 units, int offset, int strictness = 0)
    {
        (Int128 ticks, Int128 rest) = Grid.StepUnits == 1 ? (units, 0) : Int128.DivRem(units, Grid.StepUnits);
        ticks += strictness;
        if (rest == 0 && Int128.Abs(ticks) <= Limits.MaxConstant)
        {
            return (long)ticks;
        }

        _offGrid ??= rest == 0
            ? TooLarge(offset)
            : Source.Error(offset, $"{new Number(Int128.Abs(units), Grid.Scale)} is not a whole multiple of the step, {Grid.Step}");
        return 0;
    }

    /// <summary>The row for <c>expression relation 0</c>.</summary>
    public Row ToRow(in Linear expression, Relation relation, int offset)
    {
        (int from, int to) = expression.Ends(Source, offset);
        int strictness = relation == Relation.Less ? -1 : relation == Relation.Greater ? 1 : 0;
        HasStrictRelation |= strictness != 0;
        long bound = ToTicks(-expression.Constant, offset, strictness);
        long min = relation >= Relation.Equal ? bound : Ticks.NoMin;
        long max = relation <= Relation.Equal ? bound : Ticks.NoMax;
        FirstSum ??= from < 0 || to < 0 ? offset : null;
        return to == 0 && from != 0 ? new Row(0, from, -max, -min) : new Row(from, to, min, max);
    }

    public void Add(in Row row, TextRange place)
    {
        Table.Add(row);
        Locate(place);
    }

    /// <summary>Adds alternatives. One alone is a plain constraint, and none is a contradiction.</summary>
    public void AddAnyOf(ReadOnlySpan<Row> alternatives, TextRange place)
    {
        _ = alternatives.Length > 1 ? Table.AddClause([.. alternatives]) : Table.Add(alternatives.IsEmpty ? Row.Arc(0, 0, -1) : alternatives[0]);
        Locate(place);
    }

    /// <summary>Gives a place to the rows that have none yet.</summary>
    public void Locate(TextRange place)
    {
        RequireRoomFor(0, place.Start);
        while (Places.Count < Table.RowCount)
        {
            Places.Add(place);
        }

        FirstClause ??= Table.Clauses.Count > 0 ? place.Start : null;
    }

    public void RequireRoomFor(long constraints, int offset)
    {
        if (Table.RowCount + constraints > ReadLimits.Constraints)
        {
            throw Source.Error(offset, $"there are more than {ReadLimits.Constraints} constraints, which is the limit");
        }
    }

    public void Finish()
    {
        if (_offGrid is not null)
        {
            throw _offGrid;
        }

        if (Grid.Scale > ReadLimits.DecimalPlaces)
        {
            throw Source.Error(0, $"the strict relations need a step of more than {ReadLimits.DecimalPlaces} decimal places, which is the limit");
        }

        if (FirstSum is int sum && FirstClause is int clause)
        {
            throw Source.Error(Math.Max(sum, clause), $"sums (line {Source.LineOf(sum)}) cannot be mixed with either/or (line {Source.LineOf(clause)}): the search over alternatives takes differences only");
        }

        if (!HasEndMark && Table.HasNoConstraints)
        {
            throw Source.Error(Source.Text.Length, "expected at least one constraint, but the text has none: is it empty or cut off?");
        }
    }

    private ProblemFormatException TooLarge(int offset) => Source.Error(offset, $"the constant is too large: it must lie within 2^60 steps of {Grid.Step}");
}
