using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Pictures;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal static class PlotCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        Option<string> output = CommonOptions.Output("OUT.svg", "The SVG file to write, or - for standard output.");
        return common.Command(
            "plot",
            "Draw the windows and binding constraints, the machines, or the conflict, as SVG.",
            "examples/departure.dbm --output departure.svg",
            terminal,
            [output, common.Minimize, common.Hold, .. common.Search],
            (parsed, request) => Run(request, parsed.GetRequiredValue(output))
        );
    }

    private static ExitCode Run(Request request, string output)
    {
        if (Path.GetExtension(output).ToUpperInvariant() is not (".SVG" or ""))
        {
            throw new UsageException($"expected an --output that ends in .svg, but found '{output}'");
        }

        Answer answer = new Solver(request).Solve();
        if (answer is { Conflict: null, Schedule: null })
        {
            return Report.Write(request, answer with { SolveTime = null });
        }

        OutputFile.Write(request, output, Draw(request, answer));
        return Report.CodeOf(answer);
    }

    private static string Draw(Request request, Answer answer)
    {
        if (answer.Conflict is not null)
        {
            return ConflictPicture.Draw(request, answer);
        }

        Lane[] lanes = request.Holds ? [] : Lane.AllOf(request.Problem, answer);
        return lanes.Length > 0
            ? new GanttPicture(request, answer, lanes).Draw()
            : new WindowPicture(request, answer).Draw();
    }
}
