using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Csv;

namespace DbmKernel.Cli.Output;

/// <summary>Solved files as one table for a spreadsheet. An empty cell is unbounded.</summary>
internal sealed class AnswerCsv(Terminal terminal, bool namesFiles)
{
    private bool _hasHeader;

    public void Write(Request request, Answer answer)
    {
        using var csv = new CsvText(terminal.Output);
        void WriteRow(params string[] cells) => csv.WriteRow(cells.Skip(namesFiles ? 0 : 1));

        if (!_hasHeader)
        {
            WriteRow("file", "name", "earliest", "latest", "value");
            _hasHeader = true;
        }

        foreach (Variable variable in request.Problem.System.Variables)
        {
            Window window = answer.Windows[variable.Index];
            WriteRow(Table.CsvCell(request.File), Table.CsvCell(variable.Name), Cell(window.Min), Cell(window.Max), Cell(answer.Values![variable.Index]));
        }

        string Cell(long? ticks) => ticks is long value ? request.Problem.Notation.Instant(value) : "";
    }
}
