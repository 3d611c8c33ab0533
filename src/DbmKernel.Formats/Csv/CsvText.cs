using nietras.SeparatedValues;

namespace DbmKernel.Formats.Csv;

/// <summary>Writes rows for a spreadsheet.</summary>
internal sealed class CsvText(TextWriter output) : IDisposable
{
    private readonly SepWriter _writer = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true }.To(
        output,
        leaveOpen: true
    );

    public void WriteRow(params IEnumerable<string> cells)
    {
        using SepWriter.Row row = _writer.NewRow();
        int column = 0;
        foreach (string cell in cells)
        {
            row[column++].Set(cell);
        }
    }

    public void Dispose() => _writer.Dispose();
}
