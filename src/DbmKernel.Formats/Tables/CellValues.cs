using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Reads the values of some columns, in the light of all of them.</summary>
internal sealed class CellValues
{
    private readonly ProblemBuilder _builder;
    private readonly Header _header;
    private readonly WorkCalendar? _calendar;
    private readonly DecimalMarks _marks;
    private bool _hasWarnedOfThousands;

    /// <param name="builder">What is being read.</param>
    /// <param name="table">The table.</param>
    /// <param name="calendar">Makes durations working time.</param>
    /// <param name="columns">The columns whose numbers show what the table's points and commas mean.</param>
    public CellValues(ProblemBuilder builder, Table table, WorkCalendar? calendar, params Column[] columns)
    {
        int[] indices = [.. columns.Where(table.Header.Has).Select(column => table.Header[column])];
        IEnumerable<Cell> values = table.Rows().SelectMany(_ => indices, (row, index) => row[index]);
        _builder = builder;
        _header = table.Header;
        _calendar = calendar;
        _marks = new DecimalMarks(table.Separator, values);
        builder.Document.Dates = new DateOrder(order => Show(table, order)) { TakesShortYears = _header.IsOfTasks };
    }

    /// <summary>Whether some value shows that commas mark decimals.</summary>
    public bool HasDecimalComma => _marks.HasDecimalComma;

    /// <summary>Reads a value that stands in the column of an index, or in a part of one of its cells.</summary>
    /// <param name="cell">The value.</param>
    /// <param name="column">The index.</param>
    /// <param name="unit">The unit of a plain number.</param>
    public Literal Read(Cell cell, int column, string? unit)
    {
        try
        {
            if (cell is { IsNumber: true, Text: [.. var percent, '%'] })
            {
                return Read(cell with { Content = $"{percent}e-2".AsMemory() }, column, unit);
            }

            bool isGuess = false;
            ReadOnlySpan<char> text = cell.IsNumber ? cell.Text : _marks.Plain(cell.Text, out isGuess);
            Literal literal = Literals.ReadAll(text, _builder.Document.Dates, _calendar);
            if (isGuess)
            {
                WarnOfThousands(cell, literal);
            }

            return unit is null ? literal : InUnit(literal, unit);
        }
        catch (FormatException error) when (error is not ProblemFormatException)
        {
            throw Error(cell, column, error.Message);
        }
    }

    /// <summary>A number from another column, written by the same rules.</summary>
    /// <exception cref="FormatException">It can be read in two ways.</exception>
    public string WithoutGrouping(Cell cell) =>
        cell.IsNumber ? cell.ToString() : _marks.Plain(cell.Text, out _).ToString();

    public ProblemFormatException Error(Cell cell, int column, string reason) =>
        _builder.Source.Error(cell.Offset, $"in the column {_header.NameAt(column)}, {reason}");

    private Literal InUnit(Literal literal, string word)
    {
        bool isPlainNumber = literal.Kind == LiteralKind.Plain && !literal.IsInfinite;
        if (!isPlainNumber || TimeUnits.Find(word, _calendar) is not TimeUnit unit)
        {
            return literal;
        }

        return Durations.Of(literal, unit) with
        {
            AssumesMinutes = word == "m",
        };
    }

    /// <summary>A date in any column shows how the file writes its dates.</summary>
    private static void Show(Table table, DateOrder order)
    {
        foreach (Cell cell in table.Rows().SelectMany(row => row))
        {
            order.Observe(cell.Text);
        }
    }

    private void WarnOfThousands(Cell cell, Literal literal)
    {
        if (!_hasWarnedOfThousands)
        {
            _hasWarnedOfThousands = true;
            string grouped = cell.ToString().Replace(".", "", StringComparison.Ordinal);
            string read = literal.Kind == LiteralKind.Plain ? literal.Value.ToString() : "a decimal";
            _builder.Document.Warn(
                cell.Offset,
                $"{Quoting.Excerpt(cell.Text)} is read as {read}, but may mean {grouped}, and so may others "
                    + "like it: write thousands with no mark, or add a fourth decimal"
            );
        }
    }
}
