using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Tables;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Csv;

/// <summary>The rows under a header, checked for the faults that would shift their cells or hide them.</summary>
internal sealed class CsvTable(ProblemBuilder builder, Header header, char separator, int bodyStart)
    : Table(builder, header)
{
    private readonly SourceText _source = builder.Source;
    private readonly int _needed = header.Needed;
    private readonly int _named = Array.FindLastIndex(header.Cells, cell => !cell.IsEmpty) + 1;
    private Cell? _longCell;
    private bool? _isEveryRowLonger;

    public override char Separator => separator;

    protected override IEnumerable<List<Cell>> AllRows()
    {
        var scanner = new CsvScanner(_source, separator, bodyStart);
        List<Cell> row = [];
        while (scanner.TryReadRow(row))
        {
            _longCell = scanner.LongCell;
            yield return row;
        }
    }

    protected override bool Prepare(List<Cell> row, bool isNew)
    {
        if (isNew && _longCell is Cell cell)
        {
            CheckForSwallowedRows(cell);
        }

        if (IsBlank(row))
        {
            return false;
        }

        if (row.Count < _needed)
        {
            throw WrongCount(row, "is the file cut off? An empty cell still needs its separator");
        }

        if (row.Count > _named && IsShifted(row))
        {
            JoinPredecessors(row);
        }

        Pad(row);
        return true;
    }

    /// <summary>Takes the cells too many for a list of predecessors that was typed without quotes.</summary>
    private void JoinPredecessors(List<Cell> row)
    {
        ProblemFormatException fault = WrongCount(
            row,
            separator == ','
                ? "a cell with a comma in it, such as a decimal comma, needs quotes"
                : "a cell with the separator in it needs quotes"
        );
        int first = Header.IsOfTasks ? Header[Column.Predecessors] : -1;
        int extra = Math.Max(FilledCount(row) - _named, row.Count - Header.Cells.Length);
        if (first < 0 || row.GetRange(first, extra + 1).Exists(cell => cell.IsEmpty))
        {
            throw fault;
        }

        row[first] = row[first] with { Content = string.Join('\n', row.GetRange(first, extra + 1)).AsMemory() };
        row.RemoveRange(first + 1, extra);
        JoinedLists[row[first].Offset] = fault;
    }

    /// <summary>An empty cell too many is what a decimal comma leaves in a row that ends in an empty one.</summary>
    private bool IsShifted(List<Cell> row)
    {
        if (FilledCount(row) > _named)
        {
            return true;
        }

        if (separator != ',' || row.Count <= Header.Cells.Length)
        {
            return false;
        }

        _isEveryRowLonger ??= CheckWhetherAllHave(row);
        return !_isEveryRowLonger.Value;
    }

    /// <summary>Some programs end every row but the header with a separator.</summary>
    private bool CheckWhetherAllHave(List<Cell> first)
    {
        var scanner = new CsvScanner(_source, separator, bodyStart);
        List<Cell> row = [];
        int rows = 0;
        while (scanner.TryReadRow(row))
        {
            if (IsBlank(row))
            {
                continue;
            }

            if (row.Count != first.Count)
            {
                return false;
            }

            rows++;
        }

        Builder.Document.Warn(
            first[^1].Offset,
            $"every row has {first.Count} cells under {Header.Cells.Length} headings, and the empty last ones "
                + "are dropped: a decimal comma needs quotes"
        );
        return rows > 1;
    }

    /// <summary>Two stray quotes make one legal cell of all that lies between them.</summary>
    private void CheckForSwallowedRows(Cell cell)
    {
        if (cell.Text.Count(separator) < _needed - 1)
        {
            return;
        }

        int lastLine = _source.LineOf(cell.Offset + cell.Text.Length + 1);
        char first = cell.Text.TrimStart(' ')[0];
        if (first == separator || first == '\n' || EndsLikeARow(cell.Text))
        {
            throw _source.Error(
                cell.Offset,
                $"this quote would take in the rows up to line {lastLine}: if it is a ditto mark, repeat the "
                    + "text that it stands for, and otherwise close it"
            );
        }

        Builder.Document.Warn(
            cell.Offset,
            $"the quote that opens here closes on line {lastLine}, so what lies between is read as one cell "
                + "and not as rows: close it sooner if they are rows"
        );
    }

    /// <summary>Whether the closing quote stands where it would open a cell, or be one.</summary>
    private bool EndsLikeARow(ReadOnlySpan<char> content) => content.TrimEnd(' ')[^1] == separator;

    private ProblemFormatException WrongCount(List<Cell> row, string cause) =>
        _source.Error(row[0].Offset, $"expected {_named} cells, as in the header, but found {row.Count}: {cause}");
}
