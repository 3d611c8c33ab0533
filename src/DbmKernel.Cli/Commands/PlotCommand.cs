using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Pictures;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal static class PlotCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var output = new Option<string>("--output", "-o") { Description = "The SVG file to write, or - for standard output.", HelpName = "OUT.svg", Required = true };
        return common.Command(
            "plot",
            "Draw the windows and binding constraints, or the conflict, as SVG.",
            "examples/departure.dbm --output departure.svg",
            terminal,
            [output, common.Minimize, common.TimeLimit],
            (parsed, request) => Run(request, parsed.GetRequiredValue(output)));
    }

    private static ExitCode Run(Request request, string output)
    {
        if (Path.GetExtension(output).ToUpperInvariant() is not (".SVG" or ""))
        {
            throw new UsageException($"expected an --output that ends in .svg, but found '{output}'");
        }

        Answer answer = new Solver(request).Solve("network");
        if (answer is { Conflict: null, Values: null })
        {
            return Report.Write(request, answer with { SolveTime = null });
        }

        OutputFile.Write(request, output, answer.Conflict is null ? new WindowPicture(request, answer).Draw() : ConflictPicture.Draw(request, answer));
        return answer.Code;
    }
}
