using System.Globalization;
using DbmKernel.Formats.Tables;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Xlsx;

/// <summary>
/// A sheet as text, so that one reader serves it and CSV: a line for each row, with a tab after each cell. A place in
/// it is given as its cell.
/// </summary>
internal sealed class SheetText(string file, string sheet, string text, CancellationToken cancellation)
    : SourceText(file, text, cancellation)
{
    /// <summary>Starts a cell that the workbook stores as a number.</summary>
    public const char NumberMark = '\u0001';

    /// <summary>Starts a cell that has no usable value. The reason follows.</summary>
    public const char FaultMark = '\u0002';

    /// <summary>Stands for a line break within a cell.</summary>
    public const char LineBreak = '\u0003';

    /// <summary>Stands for a cell that is merged with the one to its left.</summary>
    public const string Covered = "\u0004";

    public const string CalculationAdvice =
        "open the workbook in a spreadsheet program, recalculate it and save it again";

    public string Sheet => sheet;

    /// <summary>The offset of the first formula whose saved 0 may never have been calculated.</summary>
    public int? DoubtfulFormula { get; init; }

    /// <summary>A cell's address, such as C4, from a row and a column that count from 0.</summary>
    private static string AddressOf(int row, int column) =>
        LettersOf(column) + (row + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Every row, in a list that is good until the next is taken.</summary>
    public IEnumerable<List<Cell>> Rows(int start = 0)
    {
        List<Cell> row = [];
        while (start < Text.Length)
        {
            int end = EndOfLine(start);
            row.Clear();
            foreach (Range cell in Text.AsSpan(start..end).Split('\t'))
            {
                row.Add(CellAt(start + cell.Start.Value, start + cell.End.Value));
            }

            yield return row;
            start = end + 1;
        }
    }

    public bool IsCovered(Cell cell) => Text.AsSpan(cell.Offset).StartsWith(Covered, StringComparison.Ordinal);

    protected override (int Column, string Prefix) Locate(int offset)
    {
        ReadOnlySpan<char> before = Text.AsSpan(0, offset);
        int column = before[(before.LastIndexOf('\n') + 1)..].Count('\t');
        return (column + 1, $"cell {AddressOf(before.Count('\n'), column)} of {Quoting.Excerpt(sheet)}: ");
    }

    private static string LettersOf(int column) =>
        column < 0 ? "" : LettersOf((column / 26) - 1) + (char)('A' + (column % 26));

    private Cell CellAt(int start, int end)
    {
        ReadOnlyMemory<char> content = Text.AsMemory(start..end);
        if (content.Span is [NumberMark, ..])
        {
            return new Cell(start, content[1..], IsNumber: true);
        }

        if (content.Span.Contains(LineBreak))
        {
            content = content.ToString().Replace(LineBreak, '\n').AsMemory();
        }

        return new Cell(start, content.Span is Covered ? default : content.Trim());
    }
}
