using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;
using nietras.SeparatedValues;

namespace DbmKernel.Formats.Csv;

/// <summary>Reads the columns <c>from,to,min,max</c>, each row meaning <c>min &lt;= to - from &lt;= max</c>.</summary>
internal sealed class CsvReader(ProblemBuilder builder)
{
    public static readonly string[] Columns = ["from", "to", "min", "max"];

    private const int LinesAboveHeader = 100;

    private readonly SourceText _source = builder.Source;
    private int[] _columnOf = [];
    private int _width;

    private delegate void RowAction(in SepReader.Row row, int offset);

    public static void Read(ProblemBuilder builder) => new CsvReader(builder).ReadRows();

    private static SepReader Open(TextReader text, char separator) => new SepReaderOptions(new Sep(separator))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.All,
    }.From(text);

    private void ReadRows()
    {
        (char separator, int bodyStart) = FindHeader();
        RequireClosedQuotes(bodyStart);
        RequireShortLines(bodyStart);
        var marks = new DecimalMarks(separator);
        if (_source.Text.AsSpan(bodyStart).Contains('.') || separator != ',' || _source.Text.AsSpan(bodyStart).Contains('"'))
        {
            ForEachRow(separator, bodyStart, (in row, _) =>
            {
                marks.Observe(row[_columnOf[2]].Span);
                marks.Observe(row[_columnOf[3]].Span);
            });
        }

        ForEachRow(separator, bodyStart, (in row, offset) =>
        {
            ReadOnlySpan<char> from = row[_columnOf[0]].Span.Trim();
            ReadOnlySpan<char> to = row[_columnOf[1]].Span.Trim();
            int tail = from.IsEmpty ? 0 : builder.Vertex(CsvText.Unguard(from), offset);
            if (to.IsEmpty)
            {
                throw _source.Error(offset, "expected a name in the column 'to'");
            }

            int head = builder.Vertex(CsvText.Unguard(to), offset);
            var read = new Row(tail, head, Bound(row, 2, marks, offset) ?? Ticks.NoMin, Bound(row, 3, marks, offset) ?? Ticks.NoMax);
            if (read.HasMin || read.HasMax)
            {
                builder.Add(read, new TextRange(offset, 0));
            }
        });
    }

    private long? Bound(in SepReader.Row row, int column, DecimalMarks marks, int offset)
    {
        ReadOnlySpan<char> cell = row[_columnOf[column]].Span.Trim();
        Literal literal;
        try
        {
            literal = cell.IsEmpty ? default : Literal.ReadAll(marks.Plain(cell));
        }
        catch (FormatException error)
        {
            throw _source.Error(offset, $"in the column '{Columns[column]}', {error.Message}");
        }

        return cell.IsEmpty ? null : builder.ToTicks(builder.Units(literal, offset), offset);
    }

    /// <summary>The header is the first line that has all four names, and what separates them is the separator.</summary>
    private (char Separator, int BodyStart) FindHeader()
    {
        for (int start = 0, lines = 0, end; start < _source.Text.Length && lines < LinesAboveHeader; start = end + 1, lines++)
        {
            string line = _source.Text[start..(end = _source.EndOfLine(start))];
            foreach (char separator in ",;\t|")
            {
                using var text = new StringReader(line);
                using SepReader reader = Open(text, separator);
                string[] names = reader.MoveNext() ? [.. reader.Current[..].ToStringsArray().Select(name => name.Trim().ToUpperInvariant())] : [];
                _columnOf = [.. Columns.Select(name => Array.IndexOf(names, name.ToUpperInvariant()))];
                if (!_columnOf.Contains(-1))
                {
                    if (!_columnOf.All(column => Array.LastIndexOf(names, names[column]) == column))
                    {
                        throw _source.Error(start, "the header names one of from, to, min and max twice");
                    }

                    _width = Array.FindLastIndex(names, name => name.Length > 0) + 1;
                    return (separator, Math.Min(end + 1, _source.Text.Length));
                }
            }

            ReadStatedStep(line, start);
        }

        throw _source.Error(0, "expected a header with the columns from, to, min and max");
    }

    private void ReadStatedStep(string line, int offset)
    {
        const string Prefix = "# step ";
        ReadOnlySpan<char> title = line.AsSpan().Trim("\" \t,;|");
        if (title.StartsWith(Prefix) && Literal.StartsAt(title[Prefix.Length..]))
        {
            builder.StateStep(Literal.ReadAll(title[Prefix.Length..], _source, offset), offset);
        }
    }

    /// <summary>A stray quote would swallow the rows after it, so every quoted stretch must open at the start of a cell, and close.</summary>
    private void RequireClosedQuotes(int bodyStart)
    {
        string text = _source.Text;
        for (int open = text.IndexOf('"', bodyStart), close; open >= 0; open = text.IndexOf('"', close + 1))
        {
            close = text.IndexOf('"', open + 1);
            bool opensCell = text.AsSpan(0, open).TrimEnd(' ') is [.., ',' or ';' or '\t' or '|' or '\n' or '"'];
            if (close < 0 || close - open > ReadLimits.LineLength || (!opensCell && text.AsSpan(open..close).Contains('\n')))
            {
                throw _source.Error(open, "expected this quote to be closed: is the file cut off? A cell that holds a quote must be quoted, with that quote doubled");
            }
        }
    }

    private void RequireShortLines(int bodyStart)
    {
        for (int start = bodyStart; start < _source.Text.Length;)
        {
            start = _source.EndOfLine(start) + 1;
        }
    }

    private void ForEachRow(char separator, int bodyStart, RowAction action)
    {
        using var text = new StringReader(_source.Text[bodyStart..]);
        using SepReader reader = Open(text, separator);
        int linesBefore = _source.LineOf(bodyStart) - 1;
        foreach (SepReader.Row row in reader)
        {
            int filled = row.ColCount;
            int offset = _source.StartOfLine(linesBefore + row.LineNumberFrom);
            while (filled > 0 && row[filled - 1].Span.IsWhiteSpace())
            {
                filled--;
            }

            if (filled == 0 || (filled == 1 && row[0].Span is ['#', ..]))
            {
                continue;
            }

            if (filled > _width || row.ColCount <= _columnOf.Max())
            {
                string cause = filled > _width ? "a decimal comma in a comma-separated file needs quotes" : "is the file cut off? An empty bound still needs its separator";
                throw _source.Error(offset, $"expected {_width} cells, as in the header, but found {row.ColCount}: {cause}");
            }

            action(row, offset);
        }
    }
}
