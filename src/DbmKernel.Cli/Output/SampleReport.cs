using DbmKernel.Cli.Requests;
using DbmKernel.Formats.Csv;

namespace DbmKernel.Cli.Output;

internal sealed class SampleReport(Request request)
{
    private const int ShortCount = 10;

    private readonly Variable[] _shown = Wording.ShownVariables(request.Problem);

    public void Write(IEnumerable<Func<Variable, long>> samples, int count, string status)
    {
        switch (request.Style)
        {
            case OutputStyle.Json:
                WriteJson(samples);
                break;
            case OutputStyle.Csv:
                WriteCsv(samples);
                break;
            default:
                WriteTable(samples, count, status);
                break;
        }
    }

    /// <summary>The warnings and notes go with the first sample.</summary>
    private void WriteJson(IEnumerable<Func<Variable, long>> samples)
    {
        IReadOnlyList<Variable> numbers = request.Problem.Variables;
        foreach ((int index, Func<Variable, long> sample) in samples.Index())
        {
            JsonLine.Write(request, json =>
            {
                json.Object("values", () =>
                    json.Each(numbers, variable => json.Ticks(variable.Name, sample(variable)))
                );
                json.Booleans(sample).Unit();
                if (index == 0)
                {
                    json.Remarks();
                }
            });
        }
    }

    private void WriteCsv(IEnumerable<Func<Variable, long>> samples)
    {
        using var csv = new CsvText(request.Terminal.Output);
        csv.WriteRow(_shown.Select(variable => Table.CsvCell(variable.Name)));
        foreach (Func<Variable, long> sample in samples)
        {
            csv.WriteRow(_shown.Select(variable => Cell(variable, sample)));
        }
    }

    private void WriteTable(IEnumerable<Func<Variable, long>> samples, int count, string status)
    {
        Func<Variable, long>[] columns = [.. request.ShowsAll ? samples : samples.Take(ShortCount)];
        string[] header = ["variable", .. columns.Select((_, index) => $"#{index + 1}")];
        Report.Headline(request, status);
        Table.Write(request, header, _shown.Length, row =>
            [_shown[row].Name, .. columns.Select(sample => Cell(_shown[row], sample))]
        );
        Table.NoteLeftOut(request, count - columns.Length, "samples");
    }

    private string Cell(Variable variable, Func<Variable, long> sample) =>
        request.Problem.Show(variable, sample(variable));
}
