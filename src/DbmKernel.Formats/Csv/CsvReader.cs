using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Tables;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Csv;

/// <summary>Finds the header of a table in text. What parts its headings is the separator.</summary>
internal static class CsvReader
{
    private const string Separators = ",;\t|";

    public static void Read(ProblemBuilder builder, ReadOptions options)
    {
        SourceText source = builder.Source;
        IEnumerable<CsvTable?> candidates = LineStarts(source)
            .Select(start => TablesAt(builder, start).FirstOrDefault());
        if (Header.Choose(candidates, table => table.Header) is not CsvTable chosen)
        {
            throw source.Error(0, Header.Expected);
        }

        ReadTitles(builder, chosen.Header.Cells[0].Offset);
        TableReader.Read(builder, chosen, options);
    }

    private static IEnumerable<int> LineStarts(SourceText source)
    {
        for (int start = 0; start < source.Text.Length; start = source.EndOfLine(start) + 1)
        {
            yield return start;
        }
    }

    private static IEnumerable<CsvTable> TablesAt(ProblemBuilder builder, int start)
    {
        foreach (char separator in Separators)
        {
            var scanner = new CsvScanner(builder.Source, separator, start);
            if (TryReadHeader(scanner) is Header header)
            {
                yield return new CsvTable(builder, header, separator, scanner.Position);
            }
        }
    }

    private static Header? TryReadHeader(CsvScanner scanner)
    {
        List<Cell> row = [];
        try
        {
            scanner.TryReadRow(row);
            return Header.TryRead(row);
        }
        catch (ProblemFormatException)
        {
            // A title's quotes need not balance, and a header's do only under its own separator.
            return null;
        }
    }

    private static void ReadTitles(ProblemBuilder builder, int headerStart)
    {
        string titles = builder.Source.Text[..headerStart];
        foreach (Range line in titles.AsSpan().Split('\n'))
        {
            TableReader.ReadTitle(builder, titles[line], line.Start.Value);
        }
    }
}
