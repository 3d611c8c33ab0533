using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Csv;

namespace DbmKernel.Cli.Output;

/// <summary>Solved files as one table for a spreadsheet. An empty cell is unbounded.</summary>
internal sealed class AnswerCsv(Terminal terminal, bool namesFiles)
{
    private bool _hasHeader;
    private bool _namesFiles = namesFiles;

    public void Write(Request request, Answer answer)
    {
        using var csv = new CsvText(terminal.Output);
        var rows = new AnswerRows(request.Problem, answer, unbounded: "");
        if (!_hasHeader)
        {
            _namesFiles |= request.Check is not null;
            _hasHeader = true;
            WriteRow(csv, ["file", .. rows.Header("name")]);
        }

        string file = Table.CsvCell(Report.TitleOf(request));
        for (int row = 0; row < rows.Count; row++)
        {
            string[] cells = rows.CellsOf(row);
            WriteRow(csv, [file, Table.CsvCell(cells[0]), .. cells[1..]]);
        }
    }

    private void WriteRow(CsvText csv, string[] cells) => csv.WriteRow(_namesFiles ? cells : cells[1..]);
}
