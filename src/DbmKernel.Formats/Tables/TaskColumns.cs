using DbmKernel.Formats.Documents;

namespace DbmKernel.Formats.Tables;

/// <summary>The columns of a table of tasks during one reading, and which of them have been put to use.</summary>
internal sealed class TaskColumns(ProblemBuilder builder, Table table, WorkCalendar? calendar)
{
    private readonly HashSet<int> _used = [];

    public ProblemBuilder Builder => builder;

    public Table Table => table;

    public Header Header => table.Header;

    public WorkCalendar? Calendar => calendar;

    public CellValues Values { get; } = new(builder, table, calendar, Column.Duration, Column.Lag);

    /// <summary>Whether a cell is empty, or has one of the words for that.</summary>
    public static bool MeansNone(ReadOnlySpan<char> text) =>
        text.Length <= 6
        && text.ToString().ToUpperInvariant()
            is ""
                or "-"
                or "--"
                or "---"
                or "–"
                or "—"
                or "/"
                or "[]"
                or "()"
                or "{}"
                or "NONE"
                or "(NONE)"
                or "NO"
                or "NA"
                or "N/A"
                or "N.A."
                or "#N/A"
                or "<NA>"
                or "NAN"
                or "NIL"
                or "NULL";

    /// <summary>A cell's yes or no, or null if it says neither.</summary>
    public static bool? TruthOf(Cell cell) =>
        cell.ToString().ToUpperInvariant() switch
        {
            "YES" or "Y" or "TRUE" or "1" or "ACTIVE" => true,
            "NO" or "N" or "FALSE" or "0" or "INACTIVE" => false,
            _ => null,
        };

    /// <summary>A row's cell in the first column of a kind, or an empty one.</summary>
    public Cell CellOf(Cell[] row, Column column) => Header.Has(column) ? row[Header[column]] : default;

    public void MarkUsed(params IEnumerable<int> indices) => _used.UnionWith(indices);

    public void MarkUsed(params ReadOnlySpan<Column> columns)
    {
        foreach (Column column in columns)
        {
            _used.Add(Header[column]);
        }
    }

    public void Warn(int offset, string reason) => builder.Document.Warn(offset, reason);

    public void WarnOfUnused() => UnusedColumns.Warn(builder, table, _used);
}
