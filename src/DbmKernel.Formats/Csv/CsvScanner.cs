using DbmKernel.Formats.Tables;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Csv;

/// <summary>
/// Splits text into rows by RFC 4180, keeping each cell's place. A quote opens a cell only at its start, and anywhere
/// else is a character.
/// </summary>
internal sealed class CsvScanner(SourceText source, char separator, int start)
{
    private readonly string _text = source.Text;
    private int _lineEnd;

    /// <summary>Where the next row starts.</summary>
    public int Position { get; private set; } = start;

    /// <summary>The first cell of the last row that ran over several lines.</summary>
    public Cell? LongCell { get; private set; }

    public bool TryReadRow(List<Cell> row)
    {
        row.Clear();
        LongCell = null;
        if (Position >= _text.Length)
        {
            return false;
        }

        _lineEnd = source.EndOfLine(Position);
        while (Position <= _lineEnd)
        {
            row.Add(ReadCell());
            Position++;
        }

        return true;
    }

    /// <summary>Reads up to the separator or line end that follows the cell.</summary>
    private Cell ReadCell()
    {
        int offset = Position;
        SkipSpaces();
        int first = Position;
        ReadOnlySpan<char> rest = _text.AsSpan(first, _lineEnd - first);
        if (rest is ['"', ..])
        {
            return ReadQuoted();
        }

        // Cells are too short for a vector search to pay.
        int length = 0;
        while (length < rest.Length && rest[length] != separator)
        {
            length++;
        }

        Position = first + length;
        ReadOnlyMemory<char> content = _text.AsMemory(first, length);
        bool isTrim = length == 0 || !(char.IsWhiteSpace(rest[0]) || char.IsWhiteSpace(rest[length - 1]));
        return new Cell(offset, isTrim ? content : content.Trim());
    }

    private Cell ReadQuoted()
    {
        int open = Position;
        int close = ClosingQuote(open);
        bool isLong = close > _lineEnd;
        if (isLong)
        {
            _lineEnd = source.EndOfLine(close);
        }

        Position = close + 1;
        SkipSpaces();
        if (Position < _lineEnd && _text[Position] != separator)
        {
            string where = isLong ? $"on line {source.LineOf(close)}" : "on this line";
            throw source.Error(
                open,
                $"this quote is not closed at the end of a cell: the next one, {where}, has text after it. A "
                    + "cell that starts with a quote must end with one, and double those inside"
            );
        }

        ReadOnlyMemory<char> content = _text.AsMemory((open + 1)..close);
        if (isLong)
        {
            LongCell ??= new Cell(open, content);
        }

        if (content.Span.Contains('"'))
        {
            content = content.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).AsMemory();
        }

        return new Cell(open, content.Trim());
    }

    private int ClosingQuote(int open)
    {
        int close = _text.IndexOf('"', open + 1);
        while (close >= 0 && _text.AsSpan(close) is [_, '"', ..])
        {
            close = _text.IndexOf('"', close + 2);
        }

        if (close < 0 || close - open > ReadLimits.LineLength)
        {
            throw source.Error(
                open,
                "expected this quote to be closed: is the file cut off, or is it a ditto mark? A cell that "
                    + "starts with a quote must end with one, and double those inside"
            );
        }

        return close;
    }

    private void SkipSpaces()
    {
        while (Position < _lineEnd && _text[Position] == ' ')
        {
            Position++;
        }
    }
}
