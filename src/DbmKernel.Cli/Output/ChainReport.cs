using DbmKernel.Cli.Requests;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>
/// The lines that bind a variable, from the origin outwards, each with the bound that it has reached.
/// </summary>
internal sealed class ChainReport(Request request, Variable variable)
{
    private readonly Problem _problem = request.Problem;

    public void Write(Link[] earliest, Link[] latest)
    {
        List<Step> fromBelow = StepsOf(earliest, isLatest: false);
        List<Step> fromAbove = StepsOf(latest, isLatest: true);
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json =>
            {
                json.Array("earliest", fromBelow, step => WriteMembers(json, step));
                json.Array("latest", fromAbove, step => WriteMembers(json, step));
                json.Unit().Remarks();
            });
            return;
        }

        Report.Headline(request, "feasible");
        WriteChain(fromBelow, "earliest", ">=");
        WriteChain(fromAbove, "latest", "<=");
    }

    private static void WriteMembers(JsonLine json, Step step) =>
        json.Object(null, () =>
            json.Number("line", step.Line.Number).Text("text", step.Line.Text).Ticks("total", step.Total)
        );

    private List<Step> StepsOf(Link[] chain, bool isLatest)
    {
        List<Step> steps = [];
        long total = 0;
        foreach (Link link in chain)
        {
            total += isLatest ? link.Length : -link.Length;
            Variable reached = isLatest ? link.To : link.From;
            bool isHelper = _problem.IsHelper(reached);
            steps.Add(new Step(_problem.SourceOf(link.Id), isHelper ? "its value" : reached.Name, total, reached));
        }

        return steps;
    }

    private void WriteChain(List<Step> steps, string end, string relation)
    {
        if (steps.Count == 0)
        {
            request.Terminal.WriteLine($"{variable} has no {end} value.");
            return;
        }

        string Total(Step step) => _problem.Show(step.Variable, step.Total);
        request.Terminal.WriteLine($"The {end} {variable} is {Total(steps[^1])}:");
        Table.Write(request, ["line", "so far"], steps.Count, row =>
            [
                $"{steps[row].Line.Number}: {steps[row].Line.Text}",
                $"{steps[row].Reached} {relation} {Total(steps[row])}",
            ]
        );
    }

    private readonly record struct Step(SourceLine Line, string Reached, long Total, Variable Variable);
}
