using System.IO.Compression;
using ClosedXML.Excel;
using DbmKernel.Formats;
using DbmKernel.Formats.Text;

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
