using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Documents;

/// <summary>What every reader fills: it names variables, adds rows, and remembers where each was written.</summary>
internal sealed class ProblemBuilder
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _lookup;
    private readonly List<int> _uncertain = [];
    private int? _firstDurationAsBound;

    /// <summary>Boxed, since no method that takes a class with a 128-bit field can be precompiled.</summary>
    private object? _tickWorth;

    private ProblemBuilder(SourceText source, Grid grid)
    {
        Source = source;
        Document = new Document(source);
        Table = Document.Table;
        Ruler = new Ruler(Document, grid);
        _lookup = Document.VertexOfName.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public SourceText Source { get; }

    public Document Document { get; }

    public ConstraintTable Table { get; }

    public Ruler Ruler { get; }

    public TaskBuilder Tasks => field ??= new TaskBuilder(this);

    /// <summary>Other names for variables, each with the name that it stands for.</summary>
    public Dictionary<string, string> Aliases { get; } = [];

    /// <summary>
    /// Whether a strict relation must have its meaning over the reals, however fine a step that takes.
    /// </summary>
    public bool IsOverReals { get; set; }

    /// <summary>
    /// Whether the text has shown that it is whole, so that having no constraints is not a sign of damage.
    /// </summary>
    public bool HasEndMark { get; set; }

    /// <summary>Set where the text counts ticks and says separately what one is worth.</summary>
    public Number? TickWorth
    {
        get => (Number?)_tickWorth;
        set => _tickWorth = value;
    }

    /// <summary>Set where the text's durations are working time.</summary>
    public WorkingTime? WorkingTime { get; set; }

    /// <summary>Reads a text on whole numbers and, if it turns out to need another grid, again on that.</summary>
    /// <param name="source">The text.</param>
    /// <param name="read">Its reader.</param>
    /// <param name="isFinest">Takes a step so fine that strict relations lose no real solution, sums included.</param>
    public static Document Build(SourceText source, Action<ProblemBuilder> read, bool isFinest = false)
    {
        var builder = new ProblemBuilder(source, Grid.Whole);
        read(builder);
        Grid needed = builder.NeededGrid(isFinest);
        if (needed != Grid.Whole)
        {
            builder = new ProblemBuilder(source, needed);
            read(builder);
        }

        return builder.Finish();
    }

    /// <summary>
    /// Makes room at once. Most lines are one row, and a quarter more covers the variables. No statement is shorter
    /// than four characters.
    /// </summary>
    public void ExpectARowALine()
    {
        int lines = Source.Text.AsSpan().Count('\n');
        if (lines >= ReadLimits.Constraints)
        {
            RequireFewEnoughStatements();
        }

        long likelyRows = Math.Min(lines * 5L / 4, Source.Text.Length / 4);
        int room = (int)Math.Min(likelyRows, ReadLimits.Constraints) + 8;
        Table.ReserveRows(room);
        Document.Places.EnsureCapacity(room);
    }

    public bool HasVariable(ReadOnlySpan<char> name) =>
        _lookup.ContainsKey(name) || (Aliases.Count > 0 && Aliases.ContainsKey(name.ToString()));

    /// <summary>The vertex of a name, which is added if it is new.</summary>
    public int Vertex(ReadOnlySpan<char> name, int offset) =>
        _lookup.TryGetValue(name, out int vertex) ? vertex : AliasOrNew(name.ToString(), offset);

    public Variable AddVariable(string name, long? min, long? max, int offset)
    {
        if (Table.VertexCount > ReadLimits.Variables)
        {
            throw NameCounter.TooMany(Source, offset);
        }

        Variable variable = Table.AddVariable(name, min, max);
        Document.VertexOfName.Add(name, variable.Vertex);
        Locate(new TextRange(offset, 0));
        return variable;
    }

    /// <summary>The row for <c>to - from relation units</c>.</summary>
    public Row ToRow(int from, int to, Relation relation, Int128 units, int offset)
    {
        bool isStrict = relation is Relation.Less or Relation.Greater;
        long min = relation >= Relation.Equal ? -Ruler.TicksUpTo(-units, isStrict, offset) : Ticks.NoMin;
        long max = relation <= Relation.Equal ? Ruler.TicksUpTo(units, isStrict, offset) : Ticks.NoMax;
        Document.HasStrictRelation |= isStrict;
        if (from < 0 || to < 0)
        {
            Document.FirstSum ??= offset;
        }

        return to == 0 && from != 0 ? new Row(0, from, -max, -min) : new Row(from, to, min, max);
    }

    /// <summary>Notes that a duration bounds one variable, which beside dates would count from 1970.</summary>
    public void NoteDurationAsBound(int offset) => _firstDurationAsBound ??= offset;

    public void Add(in Row row, TextRange place)
    {
        Table.Add(row);
        Locate(place);
    }

    /// <summary>Adds a duration that the world picks. It is checked at the end, when the step is known.</summary>
    public void AddUncertain(in Row row, TextRange place)
    {
        _uncertain.Add(Table.RowCount);
        Add(row, place);
    }

    public void Prefer(in Row row, Price? price, TextRange place)
    {
        if (row.From < 0 || row.To < 0)
        {
            throw Source.Error(place.Start, "a preference must bound one variable or one difference");
        }

        HasEndMark = true;
        Document.Pricing ??= new Pricing { Offset = place.Start };
        Document.Pricing.Wishes.Add(new Wish(row, price, place));
    }

    /// <summary>Adds alternatives. One alone is a plain constraint, and none is a contradiction.</summary>
    public void AddAnyOf(ReadOnlySpan<Row> alternatives, TextRange place)
    {
        if (alternatives.Length > 1)
        {
            Table.AddClause([.. alternatives]);
        }
        else
        {
            Table.Add(alternatives.IsEmpty ? Row.Arc(0, 0, -1) : alternatives[0]);
        }

        Locate(place);
    }

    /// <summary>Gives a place to the rows that have none yet.</summary>
    public void Locate(TextRange place)
    {
        RequireRoomFor(0, place.Start);
        while (Document.Places.Count < Table.RowCount)
        {
            Document.Places.Add(place);
        }

        if (Table.Clauses.Count > 0)
        {
            Source.Cancellation.ThrowIfCancellationRequested();
            Document.FirstClause ??= place.Start;
        }
    }

    public void RequireRoomFor(long constraints, int offset)
    {
        if (Table.RowCount + constraints > ReadLimits.Constraints)
        {
            throw Source.Error(offset, $"there are more than {ReadLimits.Constraints} constraints, which is the limit");
        }
    }

    /// <summary>
    /// Refuses too many constraints before any takes memory. A line that says anything counts as one.
    /// </summary>
    private void RequireFewEnoughStatements()
    {
        int statements = 0;
        foreach (Range line in Source.Text.AsSpan().Split('\n'))
        {
            statements += Source.Text.AsSpan(line).TrimStart(" \t,;|") is [] or ['#', ..] ? 0 : 1;
            RequireRoomFor(statements, line.Start.Value);
        }
    }

    private int AliasOrNew(string name, int offset) =>
        Aliases.TryGetValue(name, out string? meant)
            ? Vertex(meant, offset)
            : AddVariable(name, null, null, offset).Vertex;

    private void CheckCombinations()
    {
        int?[] offsets =
        [
            Document.FirstSum,
            Document.FirstClause,
            _uncertain.Count > 0 ? Document.OffsetOf(_uncertain[0]) : null,
        ];
        if (
            Combinations.OfConstraints(offsets[0] is not null, offsets[1] is not null, offsets[2] is not null)
            is string reason
        )
        {
            throw Source.Error(offsets.Max()!.Value, $"{reason} (see also line {Source.LineOf(offsets.Min()!.Value)})");
        }

        foreach (ResourceTable resource in Table.Resources)
        {
            if (Combinations.OfResource(resource, Table) is string fault)
            {
                throw Document.ErrorAt(resource.Tasks.IsEmpty ? 0 : resource.Tasks[0].Row, fault);
            }
        }
    }

    private void CheckUncertain()
    {
        foreach (int index in _uncertain)
        {
            Row row = Table.View.Rows[index];
            if (Table.Uncertain.FaultOf(row) is string fault)
            {
                throw Document.ErrorAt(index, fault);
            }

            Table.Uncertain.Add(index, row);
        }
    }

    private void CheckPrices()
    {
        bool isTime = Document.Notation.IsTime;
        foreach ((_, Price? price, TextRange place) in Document.Pricing?.Wishes ?? [])
        {
            if (price is { Per: var per } && per is null == isTime)
            {
                throw Source.Error(
                    place.Start,
                    isTime
                        ? "beside times, a cost says per what: write, say, '2 per min'"
                        : "a cost is per a unit of time only in a file that has times: leave 'per' out"
                );
            }

            if (price is null && isTime)
            {
                Document.Warn(place.Start, "with no cost stated, each second costs 1: add, say, 'cost 1 per min'");
            }
        }
    }

    private Grid NeededGrid(bool isFinest)
    {
        if (isFinest)
        {
            return Ruler.Written.Refined(4L * Table.VertexCount);
        }

        // No cycle passes through a Boolean, but counting them too does no harm.
        return IsOverReals && Document.HasStrictRelation ? Ruler.Written.Refined(Table.VertexCount) : Ruler.Written;
    }

    private Document Finish()
    {
        if (Ruler.Grid.Scale > ReadLimits.DecimalPlaces)
        {
            throw Source.Error(
                0,
                $"the strict relations need a step of more than {ReadLimits.DecimalPlaces} decimal places, "
                    + "which is the limit"
            );
        }

        Ruler.Finish();
        CheckCombinations();
        CheckUncertain();
        if (!HasEndMark && Table.HasNoConstraints)
        {
            throw Source.Error(
                Source.Text.Length,
                "expected at least one constraint, but the text has none: is it empty or cut off?"
            );
        }

        Grid grid = TickWorth is Number worth ? new Grid(worth.Scale, worth.Units) : Ruler.Grid;
        Document.Notation = new Notation(
            Document.WasRounded ? grid.Reduced() : grid,
            WorkingTime is null ? Ruler.Styles.Kind : LiteralKind.Duration,
            Ruler.Styles.Zone
        )
        {
            WorkingTime = WorkingTime,
            Dates = Document.Dates,
            Day = WorkingTime?.Calendar.Day ?? Document.Notation.Day,
        };
        if (IsOverReals)
        {
            Document.TicksPerWrittenPlace = (long)Number.PowerOfTen(Ruler.Grid.Scale - Ruler.Written.Scale);
        }

        if (Document.Notation.IsDate && _firstDurationAsBound is int offset)
        {
            Document.Warn(
                offset,
                "a duration bounds a single event here, so it counts from 1970-01-01: write a date, or name "
                    + "the event that it counts from"
            );
        }

        CheckPrices();
        Document.Warnings.Sort((one, other) => (one.Line, one.Column).CompareTo((other.Line, other.Column)));
        return Document;
    }
}
