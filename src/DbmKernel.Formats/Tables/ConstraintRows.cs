using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Tables;

/// <summary>Reads a table in which each row means <c>min &lt;= to - from &lt;= max</c>.</summary>
internal sealed class ConstraintRows(ProblemBuilder builder, Table table)
{
    private readonly Header _header = table.Header;
    private readonly CellValues _values = new(builder, table, calendar: null, Column.Min, Column.Max);
    private Dictionary<string, OriginUse>? _originsUnderTo;

    private enum OriginUse
    {
        InDifference,
        Bounded,
    }

    public void Read()
    {
        if (NameCounter.IsNeededFor(builder.Source))
        {
            CountNames();
        }

        builder.ExpectARowALine();
        CostColumn? costs = CostColumn.Find(builder, _header, _values);
        IEnumerable<int> used = _header.UsedColumns.Select(column => _header[column]).Append(costs?.Index ?? -1);
        UnusedColumns.Warn(builder, table, [.. used]);
        Column subject = _header.Subject;
        foreach (List<Cell> row in table.Rows())
        {
            int offset = row[0].Offset;
            int from = VertexUnderFrom(CellOf(row, Column.From));
            Cell name = CellOf(row, subject);
            if (name.IsEmpty)
            {
                throw builder.Source.Error(name.Offset, $"expected a name in the column {_header.NameOf(subject)}");
            }

            int to = builder.Vertex(FormulaGuard.Remove(name.Text), name.Offset);
            long min = Bound(CellOf(row, Column.Min), Column.Min, isLag: from != 0) ?? Ticks.NoMin;
            long max = Bound(CellOf(row, Column.Max), Column.Max, isLag: from != 0) ?? Ticks.NoMax;
            if (min == Ticks.NoMin && max == Ticks.NoMax)
            {
                continue;
            }

            if (costs?.PriceIn(row) is Price price)
            {
                builder.Prefer(new Row(from, to, min, max), price, new TextRange(offset, 0));
            }
            else
            {
                builder.Add(new Row(from, to, min, max), new TextRange(offset, 0));
            }
        }
    }

    private static bool IsOrigin(ReadOnlySpan<char> name) =>
        name.Equals(Variable.Origin.Name, StringComparison.OrdinalIgnoreCase);

    private Cell CellOf(List<Cell> row, Column column) => _header.Has(column) ? row[_header[column]] : default;

    private void CountNames()
    {
        var counter = new NameCounter(builder.Source);
        foreach (List<Cell> row in table.Rows())
        {
            foreach (Cell cell in (ReadOnlySpan<Cell>)[CellOf(row, Column.From), CellOf(row, _header.Subject)])
            {
                counter.Add(IsOrigin(cell.Text) ? [] : cell.Text, cell.Offset);
            }
        }
    }

    private int VertexUnderFrom(Cell cell)
    {
        bool isOrigin = cell.IsEmpty || (IsOrigin(cell.Text) && !IsUnderTo(cell));
        return isOrigin ? 0 : builder.Vertex(FormulaGuard.Remove(cell.Text), cell.Offset);
    }

    /// <summary>The word origin is a name like any other in a table that has it under <c>to</c>.</summary>
    private bool IsUnderTo(Cell origin)
    {
        _originsUnderTo ??= FindOriginsUnderTo();
        string name = origin.ToString();
        if (_originsUnderTo.TryGetValue(name, out OriginUse use) && use == OriginUse.InDifference)
        {
            _originsUnderTo[name] = OriginUse.Bounded;
            builder.Document.Warn(
                origin.Offset,
                $"'{name}' is read as a free variable, since it also stands under "
                    + $"{_header.NameOf(_header.Subject)}: for time 0, keep it under {_header.NameOf(Column.From)}, "
                    + "or fix it at 0 in a row of its own"
            );
        }

        return _originsUnderTo.ContainsKey(name);
    }

    private Dictionary<string, OriginUse> FindOriginsUnderTo()
    {
        Dictionary<string, OriginUse> uses = [];
        foreach (List<Cell> row in table.Rows().Where(row => IsOrigin(CellOf(row, _header.Subject).Text)))
        {
            string name = CellOf(row, _header.Subject).ToString();
            uses.TryAdd(name, OriginUse.InDifference);
            if (CellOf(row, Column.From).IsEmpty)
            {
                uses[name] = OriginUse.Bounded;
            }
        }

        return uses;
    }

    private long? Bound(Cell cell, Column column, bool isLag)
    {
        if (cell.IsEmpty)
        {
            return null;
        }

        int outwards = column == Column.Max ? 1 : -1;
        Literal literal = _values.Read(cell, _header[column], _header.UnitAt(_header[column]));
        if (literal.IsInfinite)
        {
            if (literal.Value.Units == -outwards)
            {
                throw _values.Error(
                    cell,
                    _header[column],
                    $"no value reaches {Quoting.Excerpt(cell.Text)}: for no bound, leave the cell empty, or "
                        + "write -inf as a minimum and inf as a maximum"
                );
            }

            return null;
        }

        if (literal.Kind != LiteralKind.Plain)
        {
            CheckTime(literal, cell, column, isLag);
        }

        Int128 units = builder.Ruler.Units(literal, cell.Offset);
        return outwards * builder.Ruler.TicksUpTo(outwards > 0 ? units : -units, isStrict: false, cell.Offset);
    }

    private void CheckTime(in Literal literal, Cell cell, Column column, bool isLag)
    {
        if (isLag && literal.IsInstant)
        {
            throw _values.Error(
                cell,
                _header[column],
                "a date or a time of day cannot bound a difference: write a duration, such as 2h, or leave "
                    + $"{_header.NameOf(Column.From)} empty to bound the event itself"
            );
        }

        if (literal.Kind == LiteralKind.Clock)
        {
            builder.Ruler.Styles.NoteClock(cell.Offset, isLag);
        }
        else if (literal.Kind == LiteralKind.Duration && !isLag)
        {
            builder.NoteDurationAsBound(cell.Offset);
        }
    }
}
