using System.Globalization;
using System.Xml;
using DbmKernel.Formats.Text;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using Cell = DocumentFormat.OpenXml.Spreadsheet.Cell;

namespace DbmKernel.Formats.Xlsx;

/// <summary>Spells out a workbook's cells as a person would type them, for <see cref="SheetText"/>.</summary>
internal sealed class WorkbookCells
{
    private readonly WorkbookPart _book;
    private readonly string _file;
    private readonly CancellationToken _cancellation;
    private readonly List<string> _sharedStrings;
    private readonly NumberFormat[] _formats;
    private readonly NumberFormat _general = new("0");
    private readonly bool _countsFrom1904;
    private readonly bool _asksForCalculation;

    public WorkbookCells(WorkbookPart book, string file, CancellationToken cancellation)
    {
        _book = book;
        _file = file;
        _cancellation = cancellation;
        _sharedStrings =
        [
            .. Elements(book.SharedStringTablePart, typeof(SharedStringItem)).Cast<RstType>().Select(TextOf),
        ];
        _formats = FormatsOf([.. Elements(book.WorkbookStylesPart, typeof(NumberingFormats), typeof(CellFormats))]);

        OpenXmlElement[] settings =
        [
            .. Elements(book, typeof(WorkbookProperties), typeof(CalculationProperties), typeof(Sheet)),
        ];
        _countsFrom1904 = settings.OfType<WorkbookProperties>().Any(properties => properties.Date1904?.Value == true);
        _asksForCalculation = settings
            .OfType<CalculationProperties>()
            .Any(properties => properties.FullCalculationOnLoad?.Value == true);
        Sheets = [.. settings.OfType<Sheet>()];
    }

    public Sheet[] Sheets { get; }

    public SheetText Read(Sheet sheet)
    {
        var grid = new SheetGrid(_file, sheet.Name?.Value ?? "");
        List<(int Row, int Column)> zeros = [];
        bool hasOtherResult = false;
        (int row, int column) = (-1, -1);

        // A chart is a sheet with no cells.
        var part = _book.GetPartById(sheet.Id?.Value ?? "") as WorksheetPart;
        foreach (OpenXmlElement element in Elements(part, typeof(Row), typeof(MergeCell)))
        {
            if (element is MergeCell merge)
            {
                grid.Merge(merge.Reference?.Value ?? "");
                continue;
            }

            // A row or a cell that states no address follows the one before.
            (row, column) = (((Row)element).RowIndex?.Value is uint number ? checked((int)number - 1) : row + 1, -1);
            foreach (Cell cell in element.Elements<Cell>())
            {
                column = cell.CellReference?.Value is string address ? SheetGrid.PlaceOf(address).Column : column + 1;
                grid.Set(row, column, Spell(cell));
                bool isZero = cell.CellValue?.Text is "0";
                hasOtherResult |= cell.CellFormula is not null && !isZero;
                zeros.AddRange(cell.CellFormula is not null && isZero ? [(row, column)] : []);
            }
        }

        // Programs that write formulas without calculating them save 0 for each, and mostly ask for a calculation.
        bool mayBeUncalculated = _asksForCalculation || (!hasOtherResult && _book.CalculationChainPart is null);
        return grid.ToText(mayBeUncalculated && zeros.Count > 0 ? zeros[0] : null, _cancellation);
    }

    private static NumberFormat[] FormatsOf(OpenXmlElement[] styles)
    {
        Dictionary<uint, NumberFormat> formats = [];
        foreach (NumberingFormat own in styles.SelectMany(list => list.Elements<NumberingFormat>()))
        {
            formats[own.NumberFormatId?.Value ?? 0] = new NumberFormat(Quoting.Shortened(own.FormatCode?.Value, 300));
        }

        // Spreadsheets show a cell in this format whatever its applyNumberFormat says.
        uint[] ids =
        [
            .. styles.SelectMany(list => list.Elements<CellFormat>()).Select(style => style.NumberFormatId?.Value ?? 0),
        ];
        return Array.ConvertAll(ids, id =>
            formats.GetValueOrDefault(id) ?? (formats[id] = new NumberFormat(NumberFormat.BuiltIn(id)))
        );
    }

    /// <summary>The runs of a text, without its guide to pronunciation.</summary>
    private static string TextOf(RstType? text) =>
        Escaped(text?.Text?.Text + string.Concat(text?.Elements<Run>().Select(run => run.Text?.Text) ?? []));

    private static string Escaped(string? text) =>
        string.Concat(
            PlainText
                .Of(XmlConvert.DecodeName(text) ?? "")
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
    /// A Strict workbook stores a date or a time as ISO 8601 text, a time alone on some day before 1900.
    /// </summary>
    private static string IsoDate(string text) =>
        text.TrimEnd('Z') switch
        {
            ['1', '8', '9', '9', '-', '1', '2', '-', '3', _, 'T', .. string time] => IsoDate(time),
            ['T', .. string time] => IsoDate(time),
            [_, _, ':', ..] time
                when TimeSpan.TryParse(
                    Quoting.Shortened(time, 19).TrimEnd('.'),
                    CultureInfo.InvariantCulture,
                    out TimeSpan clock
                ) => NumberFormat.Clock((long)Math.Round(clock.TotalMilliseconds)),
            [.. { Length: 10 } date, 'T', '0', '0', ':', '0', '0', ':', '0', '0'] => date,
            [.. { Length: > 11 }] moment when moment[10] == 'T' => $"{moment[..11]}{IsoDate(moment[11..])}",
            string other => other,
        };

    /// <summary>Loads the elements of some types one at a time, so that no large part is held whole.</summary>
    private IEnumerable<OpenXmlElement> Elements(OpenXmlPart? part, params Type[] types)
    {
        if (part is null)
        {
            yield break;
        }

        using (Stream content = part.GetStream(FileMode.Open, FileAccess.Read))
        {
            WorkbookLimits.RequireShallow(content, _file);
        }

        using var reader = OpenXmlReader.Create(part);
        while (reader.Read())
        {
            _cancellation.ThrowIfCancellationRequested();
            if (reader.IsStartElement && types.Contains(reader.ElementType))
            {
                yield return reader.LoadCurrentElement()!;
            }
        }
    }

    private string Spell(Cell cell)
    {
        string? value = cell.CellValue?.Text;
        return cell.DataType?.InnerText switch
        {
            "e" => $"{SheetText.FaultMark}the cell holds the error {Escaped(Quoting.Excerpt(value))}",
            "inlineStr" when cell.InlineString is not null => TextOf(cell.InlineString),

            // A formula's text result may be empty, but no other kind.
            "str" or "inlineStr" when value is not null => Escaped(value),
            _ when string.IsNullOrEmpty(value) && cell.CellFormula is not null =>
                $"{SheetText.FaultMark}this formula was saved without its value: {SheetText.CalculationAdvice}",
            _ when string.IsNullOrEmpty(value) => "",
            "s" => _sharedStrings[XmlConvert.ToInt32(value)],
            "b" => XmlConvert.ToBoolean(value).ToString(),
            "d" => IsoDate(Escaped(value)),
            _ when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
                FormatOf(cell).Spell(number, _countsFrom1904),
            _ => Escaped(value),
        };
    }

    private NumberFormat FormatOf(Cell cell) =>
        (cell.StyleIndex?.Value ?? 0) is uint style && style < _formats.Length ? _formats[style] : _general;
}
