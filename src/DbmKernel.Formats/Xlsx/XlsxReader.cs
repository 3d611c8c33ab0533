using System.IO.Compression;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Tables;
using DbmKernel.Formats.Text;
using DocumentFormat.OpenXml.Packaging;

namespace DbmKernel.Formats.Xlsx;

/// <summary>Picks a sheet of a workbook, and reads it as a table.</summary>
internal sealed class XlsxReader
{
    private readonly Header _header;
    private readonly List<string> _otherTables;

    private XlsxReader(SheetText sheet, Header header, List<string> otherTables)
    {
        Sheet = sheet;
        _header = header;
        _otherTables = otherTables;
    }

    public SheetText Sheet { get; }

    /// <summary>Takes the sheet of a name or, with none, the first visible one that has a header.</summary>
    public static XlsxReader Open(Stream stream, string file, string? sheet, CancellationToken cancellation)
    {
        ArraySegment<byte> bytes = StreamBytes.ReadAll(stream, file, cancellation);
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes.Array!, 0, bytes.Count));
            WorkbookLimits.Require(archive, file, cancellation);
            using var content = new MemoryStream(bytes.Array!, 0, bytes.Count, writable: false);
            using var package = SpreadsheetDocument.Open(content, isEditable: false);
            WorkbookPart book = package.WorkbookPart ?? throw new InvalidDataException("It has no workbook part.");
            return Choose(new WorkbookCells(book, file, cancellation), file, sheet);
        }
        catch (Exception error)
            when (error is not (ProblemFormatException or OperationCanceledException or OutOfMemoryException))
        {
            // A damaged part can fail in the archive, the XML or the library, each with exceptions of its own.
            throw new ProblemFormatException(
                file,
                1,
                1,
                "expected an .xlsx workbook, but this one is damaged, cut off, encrypted or in the old .xls "
                    + $"format: {Quoting.Shortened(error.Message, 120)}"
            );
        }
    }

    public void Read(ProblemBuilder builder, ReadOptions options)
    {
        builder.Ruler.RefusesNoise = true;
        int headerStart = _header.Cells[0].Offset;
        foreach (List<Cell> row in Sheet.Rows().TakeWhile(row => row[0].Offset < headerStart))
        {
            TableReader.ReadTitle(builder, string.Join(' ', row).Trim(), row[0].Offset);
        }

        TableReader.Read(builder, new SheetTable(builder, Sheet, _header), options);
        if (Sheet.DoubtfulFormula is int offset)
        {
            builder.Document.Warn(
                offset,
                $"this formula is read as 0, but may never have been calculated: {SheetText.CalculationAdvice}"
            );
        }

        if (_otherTables.Count > 0)
        {
            builder.Document.Warn(
                headerStart,
                $"only this sheet is read, though {Listed(_otherTables)} could be too: choose one by name, "
                    + "with --sheet or ReadOptions.Sheet"
            );
        }
    }

    private static XlsxReader Choose(WorkbookCells cells, string file, string? wanted)
    {
        List<string> names = [.. cells.Sheets.Select(sheet => sheet.Name?.Value ?? "")];
        List<string> others = [];
        XlsxReader? chosen = null;
        var candidates = cells.Sheets.Where(sheet =>
            wanted?.Equals(sheet.Name?.Value, StringComparison.OrdinalIgnoreCase)
            ?? sheet.State?.InnerText is null or "visible"
        );
        foreach (SheetText sheet in candidates.Select(cells.Read))
        {
            Header? header = SheetTable.FindHeader(sheet);
            if (header is null && wanted is not null)
            {
                throw sheet.Error(0, Header.Expected);
            }

            if (header is not null && chosen is not null)
            {
                others.Add(sheet.Sheet);
            }
            else if (header is not null)
            {
                chosen = new XlsxReader(sheet, header, others);
            }
        }

        string fault = wanted is null
            ? $"{Header.Expected}, on a visible sheet"
            : $"there is no sheet {Quoting.Excerpt(wanted)}";
        return chosen ?? throw new ProblemFormatException(file, 1, 1, $"{fault}; the workbook has {Listed(names)}");
    }

    private static string Listed(List<string> sheets) =>
        Quoting.Shortened(string.Join(", ", sheets.Select(sheet => Quoting.Excerpt(sheet))), 400);
}
