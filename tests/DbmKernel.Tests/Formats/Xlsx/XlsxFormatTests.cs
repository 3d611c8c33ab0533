using System.IO.Compression;
using ClosedXML.Excel;
using DbmKernel.Formats;
using DbmKernel.Formats.Text;
using DocumentFormat.OpenXml.Packaging;
using CellValue = DocumentFormat.OpenXml.Spreadsheet.CellValue;

namespace DbmKernel.Tests;

public sealed class XlsxFormatTests
{
    private static readonly XLCellValue[] Header = ["from", "to", "min", "max"];

    [Fact]
    public void RealDateAndDurationCellsGiveTheSameSystem() => Dice.Cases(60, dice =>
        {
            var plan = Plan.Random(dice);
            XLCellValue Value(string from, int? minutes) =>
                minutes switch
                {
                    null => Blank.Value,
                    < 0 => Invariant($"{minutes} min"),
                    _ when from.Length == 0 && plan.HasDates => Speller.DateOf(minutes.Value),
                    _ => TimeSpan.FromMinutes(minutes.Value),
                };

            IEnumerable<XLCellValue[]> rows = plan.Rows.Select(row =>
                new[] { row.From, row.To, Value(row.From, row.Min), Value(row.From, row.Max) }
            );
            byte[] bytes = Save(book =>
                Fill(
                    book,
                    "Plan",
                    [
                        ["Site plan"],
                        [],
                        Header,
                        .. rows,
                    ]
                )
            );
            Assert.Equal(
                Samples.Fingerprint(plan.Plain()),
                Samples.Fingerprint(Problem.Read(new MemoryStream(bytes), ProblemFormat.Xlsx))
            );
        });

    [Fact]
    public void FormulasGiveTheirValuesAndTheirErrors()
    {
        byte[] WithFormula(string formula, bool isCalculated) =>
            Save(book => Fill(book, "Plan", [Header, ["", "a", 2.5]]).Cell("D2").FormulaA1 = formula, isCalculated);
        Assert.Equal("a 2.5..10", Solve(WithFormula("C2*4", isCalculated: true)).Summary);
        Assert.Matches("^-:2:4: .*D2.*DIV/0", Solve(WithFormula("C2/0", isCalculated: true)).Error);
        Assert.Matches("^-:2:4: .*D2.*without its value", Solve(WithFormula("C2*4", isCalculated: false)).Error);
    }

    [Theory]
    [InlineData("yyyy-mm-dd", 46027, false, "a 1767571200..")]
    [InlineData("[$-409]d\\-mmm;@", 44565, true, "a 1767571200..")]
    [InlineData("h:mm AM/PM", 46027.5, false, "a 1767614400..")]
    [InlineData("[h]:mm", -1.25, true, "a -108000..")]
    [InlineData("mm:ss", -0.0125, false, "a -1080..")]
    [InlineData("d \"days\" hh:mm", 2.5, true, "a 216000..")]
    [InlineData("[=1]0\" day\";0\" days\"", 2, false, "a 172800..")]
    [InlineData("General\\ \\h_)", 1.5, false, "a 5400..")]
    [InlineData("[Red]0.0 \"kg dry\"", 1.5, false, "a 1.5..")]
    [InlineData("0%", 0.07, false, "a 0.07..")]
    [InlineData("[<24]0\" h\";0\" d\"", 30, false, "changes its unit")]
    [InlineData("dd/mm/yyyy", -3, false, "its number is none")]
    public void ANumberMeansWhatItsFormatShows(string format, double number, bool countsFrom1904, string expected)
    {
        byte[] bytes = Save(book =>
        {
            book.Use1904DateSystem = countsFrom1904;
            Fill(book, "Plan", [Header, ["", "a", 1]]).Cell("C2").Style.NumberFormat.Format = format;
        });

        // The writing library would convert a number under a date's format.
        using var stream = new MemoryStream();
        stream.Write(bytes);
        using (var package = SpreadsheetDocument.Open(stream, isEditable: true))
        {
            package.WorkbookPart!.WorksheetParts.First().Worksheet!.Descendants<CellValue>().Last().Text = Invariant(
                $"{number}"
            );
        }

        Assert.Contains(expected, Solve(stream.ToArray()).Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void MergedCellsHoldForEachRowAndForBothBounds()
    {
        byte[] bytes = Save(book =>
        {
            IXLWorksheet sheet = Fill(book, "Plan", [Header, [], ["", "a", 3], ["a", "b", 1, 2], ["", "c", 4, 5]]);
            Array.ForEach(["A1:A2", "B1:B2", "C1:C2", "D1:D2", "C3:D3", "A4:A5"], range => sheet.Range(range).Merge());
        });
        Assert.Equal("a 3..3, b 4..5, c 7..8", Solve(bytes).Summary);
    }

    [Fact]
    public void ASheetIsChosenByName()
    {
        byte[] bytes = Save(book =>
        {
            Fill(
                book,
                "Cover",
                [
                    ["Two plans"],
                ]
            );
            Fill(book, "Monday", [Header, ["", "a", 1, 2]]);
            Fill(book, "Tuesday", [Header, ["", "b", 3, "soon"]]);
        });

        Assert.Equal("a 1..2", Solve(bytes).Summary);
        Assert.Contains("'Tuesday' could be too", Solve(bytes).Error, StringComparison.Ordinal);
        Assert.Matches("^-:2:4: cell D2 of 'Tuesday'.*'soon'", Solve(bytes, "--sheet", "Tuesday").Error);
        Assert.Contains(
            "'Cover', 'Monday', 'Tuesday'",
            Solve(bytes, "--sheet", "Friday").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ADamagedOrOversizedWorkbookIsRefused()
    {
        byte[] bytes = Save(book => Fill(book, "Plan", [Header, ["", "a", 1, 2]]));
        Assert.Contains("damaged", Solve(bytes[..(bytes.Length / 2)]).Error, StringComparison.Ordinal);

        using var grown = new MemoryStream();
        using (var archive = new ZipArchive(grown, ZipArchiveMode.Create, leaveOpen: true))
        {
            using Stream part = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            byte[] mebibyte = new byte[1 << 20];
            for (int count = 0; count <= ReadLimits.UnpackedBytes >> 20; count++)
            {
                part.Write(mebibyte);
            }
        }

        Assert.Contains("unpacks to more than", Solve(grown.ToArray()).Error, StringComparison.Ordinal);
    }

    private static IXLWorksheet Fill(XLWorkbook book, string name, XLCellValue[][] rows)
    {
        IXLWorksheet sheet = book.AddWorksheet(name);
        foreach ((int row, XLCellValue[] cells) in rows.Index())
        {
            foreach ((int column, XLCellValue value) in cells.Index())
            {
                sheet.Cell(row + 1, column + 1).Value = value;
            }
        }

        return sheet;
    }

    private static byte[] Save(Action<XLWorkbook> fill, bool isCalculated = true)
    {
        using var book = new XLWorkbook();
        using var stream = new MemoryStream();
        fill(book);
        book.SaveAs(stream, validate: false, evaluateFormulae: isCalculated);
        return stream.ToArray();
    }

    private static Dbm Solve(byte[] bytes, params string[] options) =>
        Dbm.OnBytes(bytes, ["solve", "-", "--json", "--format", "xlsx", .. options]);
}
