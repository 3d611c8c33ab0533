using System.Globalization;
using System.Text;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Xlsx;

/// <summary>Collects the cells of a sheet that have something in them. Rows and columns count from 0.</summary>
internal sealed class SheetGrid(string file, string sheet)
{
    private const int MostRows = 1 << 20;
    private const int MostColumns = 1 << 14;

    private readonly List<List<string>?> _rows = [];
    private long _size;

    /// <summary>The place of an address such as C4.</summary>
    public static (int Row, int Column) PlaceOf(string address)
    {
        int letters = address.TakeWhile(char.IsAsciiLetter).Take(3).Count();
        int column = address[..letters].ToUpperInvariant().Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1);
        return (int.Parse(address.AsSpan(letters), NumberStyles.None, CultureInfo.InvariantCulture) - 1, column - 1);
    }

    public void Set(int row, int column, string text)
    {
        if (text.Length == 0)
        {
            return;
        }

        if (row is < 0 or >= MostRows || column is < 0 or >= MostColumns)
        {
            throw new InvalidDataException("A cell lies outside the sheet.");
        }

        _rows.AddRange(Enumerable.Repeat<List<string>?>(null, Math.Max(0, row + 1 - _rows.Count)));
        List<string> cells = _rows[row] ??= [];
        int missing = Math.Max(0, column + 1 - cells.Count);
        _size += missing + text.Length;
        if (_size > ReadLimits.SheetCharacters)
        {
            throw new ProblemFormatException(
                file,
                row + 1,
                1,
                $"the sheet {Quoting.Excerpt(sheet)} holds more than {ReadLimits.SheetCharacters} cells and "
                    + "characters, which is the limit"
            );
        }

        cells.AddRange(Enumerable.Repeat("", missing));
        cells[column] = text;
    }

    /// <summary>
    /// A cell that is merged down holds for each row. What one that is merged across means depends on the headings, so
    /// those that it covers are only marked.
    /// </summary>
    public void Merge(string range)
    {
        string[] corners = range.Replace("$", "", StringComparison.Ordinal).Split(':');
        (int top, int left) = PlaceOf(corners[0]);
        (int bottom, int right) = PlaceOf(corners[^1]);
        string text = _rows.ElementAtOrDefault(top)?.ElementAtOrDefault(left) ?? "";
        for (int row = top; row <= Math.Min(bottom, _rows.Count - 1) && text.Length > 0; row++)
        {
            for (int column = left; column <= right; column++)
            {
                Set(row, column, column == left ? text : SheetText.Covered);
            }
        }
    }

    /// <param name="doubtfulFormula">The first formula whose saved value may never have been calculated.</param>
    /// <param name="cancellation">Stops the reading of the text.</param>
    public SheetText ToText((int Row, int Column)? doubtfulFormula, CancellationToken cancellation)
    {
        var text = new StringBuilder();
        int? offset = null;
        foreach ((int row, List<string>? cells) in _rows.Index())
        {
            if (doubtfulFormula is (int doubted, int column) && doubted == row)
            {
                offset = text.Length + cells!.Take(column).Sum(cell => cell.Length + 1);
            }

            text.AppendJoin('\t', cells ?? []).Append('\n');
        }

        return new SheetText(file, sheet, text.ToString(), cancellation) { DoubtfulFormula = offset };
    }
}
