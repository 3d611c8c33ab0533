using System.Text;
using System.Text.RegularExpressions;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Tables;
using Wcwidth;

namespace DbmKernel.Cli.Output;

/// <summary>Aligned columns: names to the left, values to the right.</summary>
internal static partial class Table
{
    public const int ShortRows = 40;

    /// <summary>A long table keeps its last rows too, since a plan's end is often what matters.</summary>
    private const int ShortTail = 5;

    public static void Write(Request request, string[] header, int rowCount, Func<int, string[]> cellsOf)
    {
        int leftOut = request.ShowsAll ? 0 : Math.Max(0, rowCount - ShortRows);
        int gap = ShortRows - ShortTail;
        List<string[]> rows = [header];
        for (int row = 0; row < rowCount - leftOut; row++)
        {
            rows.Add(cellsOf(row < gap ? row : row + leftOut));
        }

        if (leftOut > 0)
        {
            rows.Insert(1 + gap, Array.ConvertAll(header, _ => "..."));
        }

        WriteAligned(
            request.Terminal,
            rows.ConvertAll(cells => Array.ConvertAll(cells, cell => Terminal.Printable(Distinct(cell))))
        );
        NoteLeftOut(request, leftOut, "rows");
    }

    public static void NoteLeftOut(Request request, int count, string what)
    {
        if (count > 0)
        {
            request.Terminal.WriteLine($"{count} more {what} are not shown; --all or --json gives everything.");
        }
    }

    /// <summary>A name for CSV on standard output, which may go to a spreadsheet or a terminal.</summary>
    public static string CsvCell(string name) => FormulaGuard.Add(Terminal.Printable(Distinct(name)));

    /// <summary>The cells that a text fills on a terminal.</summary>
    public static int WidthOf(string text) => Ascii.IsValid(text) ? text.Length : WidthOfUnicode(text);

    /// <summary>
    /// Spells out a backslash that could pass for the start of an escape, so that no two names look the same.
    /// </summary>
    private static string Distinct(string name) =>
        name.Contains('\\', StringComparison.Ordinal) ? LikeAnEscape().Replace(name, @"\u005C") : name;

    [GeneratedRegex(@"\\(?=u[0-9A-F]{4})")]
    private static partial Regex LikeAnEscape();

    private static void WriteAligned(Terminal terminal, List<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(cells => WidthOf(cells[column])))];
        var line = new StringBuilder();
        foreach (string[] cells in rows)
        {
            line.Clear();
            line.Append(cells[0]).Append(' ', widths[0] - WidthOf(cells[0]));
            for (int column = 1; column < cells.Length; column++)
            {
                line.Append(' ', 2 + widths[column] - WidthOf(cells[column])).Append(cells[column]);
            }

            terminal.Output.WriteLine(line.ToString().TrimEnd());
        }
    }

    private static int WidthOfUnicode(string text) =>
        text.EnumerateRunes().Sum(rune => Math.Max(0, UnicodeCalculator.GetWidth(rune.Value)));
}
