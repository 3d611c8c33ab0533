using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using DbmKernel.Formats.Text;
using ExcelDataReader;

namespace DbmKernel.Formats.Xlsx;

/// <summary>Spells out a sheet's cells as a person would type them, for <see cref="SheetText"/>.</summary>
internal static partial class SheetCells
{
    /// <summary>A cell with only a time counts from one of these, by the workbook's date system.</summary>
    private static readonly DateTime[] DayZeros = [new(1904, 1, 1), new(1899, 12, 31), new(1899, 12, 30)];

    public static SheetText Read(
        IExcelDataReader reader,
        Dictionary<string, string> faults,
        string file,
        CancellationToken cancellation
    )
    {
        ILookup<int, CellRange> merges = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        Dictionary<int, (string Text, int LastRow)> merged = [];
        var text = new StringBuilder();
        string[] cells = new string[reader.FieldCount];
        for (int row = 0; reader.Read(); row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = Spell(reader, column);
                if (faults.Count > 0 && faults.TryGetValue(SheetText.AddressOf(row, column), out string? fault))
                {
                    cells[column] = SheetText.FaultMark + Escaped(fault);
                }

                // A cell that is merged down several rows holds for each of them.
                if (merged.TryGetValue(column, out (string Text, int LastRow) above) && row <= above.LastRow)
                {
                    cells[column] = above.Text;
                }
            }

            foreach (CellRange range in merges[row].Where(range => range.FromColumn < cells.Length))
            {
                merged[range.FromColumn] = (cells[range.FromColumn], range.ToRow);
            }

            text.AppendJoin('\t', cells).Append('\n');
            if (text.Length > ReadLimits.SheetCharacters)
            {
                throw new ProblemFormatException(
                    file,
                    row + 1,
                    1,
                    $"the sheet {Quoting.Excerpt(reader.Name)} holds more than {ReadLimits.SheetCharacters} "
                        + "cells and characters, which is the limit"
                );
            }
        }

        return new SheetText(file, reader.Name, text.ToString(), cancellation);
    }

    private static string Spell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            double number => SheetText.NumberMark + number.ToString("R", CultureInfo.InvariantCulture),
            TimeSpan length => Clock(length),
            DateTime time => DateOrClock(time, reader.GetNumberFormatString(column)),
            var other => Escaped(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };

    private static string DateOrClock(DateTime time, string? format)
    {
        bool showsDate = Literal().Replace(format ?? "d", "").AsSpan().ContainsAny("dyDY");
        bool isTimeAlone = time.Year < 1900 || (!showsDate && time.Year <= 1904);
        if (isTimeAlone)
        {
            return Clock(time - DayZeros.FirstOrDefault(zero => zero <= time, DayZeros[1]));
        }

        return string.Create(CultureInfo.InvariantCulture, $"{time:yyyy-MM-dd}T{Clock(time.TimeOfDay)}");
    }

    /// <summary>A workbook counts days in binary fractions, and shows them to the millisecond.</summary>
    private static string Clock(TimeSpan time)
    {
        var length = TimeSpan.FromMilliseconds((long)Math.Round(Math.Abs(time.TotalMilliseconds)));
        string sign = time < TimeSpan.Zero ? "-" : "";
        return string.Create(CultureInfo.InvariantCulture, $"{sign}{(long)length.TotalHours}:{length:mm\\:ss\\.fff}")
            .TrimEnd('0')
            .TrimEnd('.');
    }

    private static string Escaped(string text) =>
        string.Concat(
            PlainText
                .Of(text)
                .Select(character =>
                    character switch
                    {
                        '\n' => SheetText.LineBreak,
                        < ' ' => ' ',
                        _ => character,
                    }
                )
        );

    /// <summary>
    /// The parts of a number format that stand for no value: quoted text, escapes, and colours or locales in brackets.
    /// </summary>
    [GeneratedRegex("\"[^\"]*\"|\\\\.|\\[[^\\]]*\\]")]
    private static partial Regex Literal();
}
