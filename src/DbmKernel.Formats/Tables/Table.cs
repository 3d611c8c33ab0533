namespace DbmKernel.Formats.Tables;

/// <summary>
/// A header and the rows under it, from a text or a sheet. The rows can be walked any number of times.
/// </summary>
internal abstract class Table(Header header)
{
    public Header Header => header;

    /// <summary>What parts the cells in a text, which hints at its decimal mark.</summary>
    public abstract char Separator { get; }

    /// <summary>
    /// The rows that hold data, each with a cell for every known column. A list is good until the next is taken.
    /// </summary>
    public abstract IEnumerable<List<Cell>> Rows();

    /// <summary>Whether a row is empty, or a remark that starts with #.</summary>
    protected static bool IsBlank(List<Cell> row) =>
        FilledCount(row) switch
        {
            0 => true,
            1 => row[0].Text is ['#', ..],
            _ => false,
        };

    /// <summary>The number of cells up to the last that has text.</summary>
    protected static int FilledCount(List<Cell> row) => row.FindLastIndex(static cell => !cell.IsEmpty) + 1;
}
