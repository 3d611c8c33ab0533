using DbmKernel.Cli.Requests;
using DbmKernel.Formats.Csv;

namespace DbmKernel.Cli.Output;

internal sealed class MatrixReport(Request request, DistanceMatrix matrix)
{
    private const int ShortSize = 12;

    private readonly Variable[] _all = [Variable.Origin, .. request.Problem.Variables];

    public void Write()
    {
        switch (request.Style)
        {
            case OutputStyle.Json:
                JsonLine.Write(request, WriteMembers);
                break;
            case OutputStyle.Csv:
                WriteCsv();
                break;
            default:
                WriteTable();
                break;
        }
    }

    private void WriteMembers(JsonLine json)
    {
        json.Array("names", _all, variable => json.Text(null, variable.Name));
        json.Array("rows", _all, from => json.Array(null, _all, to => json.Ticks(null, Bound(from, to))));
        json.Unit().Remarks();
    }

    private void WriteCsv()
    {
        using var csv = new CsvText(request.Terminal.Output);
        csv.WriteRow(["from", .. _all.Select(to => Table.CsvCell(to.Name))]);
        foreach (Variable from in _all)
        {
            csv.WriteRow([Table.CsvCell(from.Name), .. Cells(from, _all, unbounded: "")]);
        }
    }

    private void WriteTable()
    {
        Variable[] shown = request.ShowsAll ? _all : [.. _all.Take(ShortSize)];
        string[] header = ["", .. shown.Select(to => to.Name)];
        Report.Headline(request, "feasible");
        request.Terminal.WriteLine("Each entry is the most that its column may exceed its row by; a dot is no bound.");
        Table.Write(request, header, shown.Length, row =>
            [shown[row].Name, .. Cells(shown[row], shown, unbounded: ".")]
        );
        Table.NoteLeftOut(request, _all.Length - shown.Length, "rows and columns");
    }

    private IEnumerable<string> Cells(Variable from, Variable[] columns, string unbounded) =>
        columns.Select(to => Bound(from, to) is long bound ? request.Problem.Notation.Duration(bound) : unbounded);

    private long? Bound(Variable from, Variable to) => matrix.RangeOf(to - from).Max;
}
