using nietras.SeparatedValues;

namespace DbmKernel.Formats.Csv;

/// <summary>Writes rows for a spreadsheet, and keeps names from being taken for formulas there.</summary>
internal sealed class CsvText(TextWriter output) : IDisposable
{
    private readonly SepWriter _writer = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true }.To(output, leaveOpen: true);

    /// <summary>Puts an apostrophe before a name that would start a formula, or that <see cref="Unguard"/> would otherwise change.</summary>
    public static string Guard(string name) => NeedsGuard(name) ? "'" + name : name;

    public static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> cell) => cell is ['\'', ..] && NeedsGuard(cell) ? cell[1..] : cell;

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

    private static bool NeedsGuard(ReadOnlySpan<char> name) => name.TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n' or '＝' or '＋' or '＠', ..];
}
