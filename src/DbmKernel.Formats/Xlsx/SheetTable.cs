using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Tables;

namespace DbmKernel.Formats.Xlsx;

/// <summary>The rows under a sheet's header.</summary>
internal sealed class SheetTable(ProblemBuilder builder, SheetText sheet, Header header) : Table(header)
{
    private int _checkedUpTo;

    public override char Separator => '\t';

    /// <summary>The header of a sheet, or null. A complete one wins over a title that could pass for one.</summary>
    public static Header? FindHeader(SheetText sheet)
    {
        List<Header> candidates = [.. sheet.Rows().Take(Header.RowsAbove).Select(Header.TryRead).OfType<Header>()];
        return candidates.Find(candidate => candidate.IsComplete) ?? candidates.FirstOrDefault();
    }

    public override IEnumerable<List<Cell>> Rows()
    {
        int needed = Header.Needed;
        int[] used = [.. Header.UsedColumns.Where(Header.Has).Select(column => Header[column])];
        foreach (List<Cell> row in sheet.Rows(Header.Cells[0].Offset).Skip(1))
        {
            bool isNew = row[0].Offset > _checkedUpTo;
            _checkedUpTo = Math.Max(_checkedUpTo, row[0].Offset);
            row.AddRange(Enumerable.Repeat(new Cell(row[^1].Offset, default), Math.Max(0, needed - row.Count)));
            if (!IsBlank(row) && !used.All(column => row[column].IsEmpty))
            {
                Array.ForEach(used, column => RequireValue(row[column]));
                yield return row;
            }
            else if (isNew)
            {
                TableReader.CheckRemark(builder, row[0]);
            }
        }
    }

    private void RequireValue(Cell cell)
    {
        if (cell.Text is [SheetText.FaultMark, .. var reason])
        {
            throw sheet.Error(cell.Offset, reason.ToString());
        }
    }
}
