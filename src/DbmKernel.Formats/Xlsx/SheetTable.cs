using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Tables;

namespace DbmKernel.Formats.Xlsx;

/// <summary>The rows under a sheet's header.</summary>
internal sealed class SheetTable(ProblemBuilder builder, SheetText sheet, Header header) : Table(builder, header)
{
    private readonly int[] _needed = [.. header.UsedColumns.Where(header.Has).Select(column => header[column])];

    /// <summary>The columns over which one merged cell is both the lower bound and the upper.</summary>
    private readonly int[] _bounds = header.IsOfTasks
        ?
        [
            header[Column.EarliestStart],
            header[Column.LatestStart],
            header[Column.EarliestFinish],
            header[Column.LatestFinish],
        ]
        : [header[Column.Min], header[Column.Max]];

    public override char Separator => '\t';

    /// <summary>The header of a sheet, or null.</summary>
    public static Header? FindHeader(SheetText sheet)
    {
        Header? header = Header.Choose(sheet.Rows().Select(Header.TryRead), candidate => candidate);

        // Where headings are merged down over two rows, the lower row has the subheadings too.
        Header? below = header is null
            ? null
            : sheet.Rows(header.Cells[0].Offset).Skip(1).Select(Header.TryRead).FirstOrDefault();
        return below is { IsOfTasks: true } && header!.IsOfTasks ? below : header;
    }

    protected override IEnumerable<List<Cell>> AllRows() => sheet.Rows(Header.Cells[0].Offset).Skip(1);

    protected override bool Prepare(List<Cell> row, bool isNew)
    {
        int stated = row.Count;
        Pad(row);
        if (IsBlank(row) || (!Header.IsOfTasks && Array.TrueForAll(_needed, column => row[column].IsEmpty)))
        {
            return false;
        }

        Array.ForEach(_needed, column => RequireValue(row[column]));
        for (int column = 1; column < stated; column++)
        {
            if (sheet.IsCovered(row[column]) && _bounds.Contains(column) && _bounds.Contains(column - 1))
            {
                row[column] = row[column - 1] with { Offset = row[column].Offset };
            }
        }

        return true;
    }

    private void RequireValue(Cell cell)
    {
        if (cell.Text is [SheetText.FaultMark, .. var reason])
        {
            throw sheet.Error(cell.Offset, reason.ToString());
        }
    }
}
