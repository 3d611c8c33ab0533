using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Pages;
using DbmKernel.Cli.Pictures;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal static class PlotCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        Option<string> output = CommonOptions.Output(
            "OUT.svg|OUT.html",
            "The picture or the page to write, or - for SVG on standard output."
        );
        return common.Command(
            "plot",
            "Draw the windows, the resources or the conflict, as SVG or as a page in which events can be dragged.",
            "examples/departure.dbm --output departure.svg",
            terminal,
            [output, common.Minimize, common.Hold, .. common.Search],
            (parsed, request) => Run(request, parsed.GetRequiredValue(output))
        );
    }

    private static ExitCode Run(Request request, string output)
    {
        bool isPage = Path.GetExtension(output).ToUpperInvariant() switch
        {
            ".HTML" or ".HTM" => true,
            ".SVG" or "" => false,
            _ => throw new UsageException($"expected an --output that ends in .svg or .html, but found '{output}'"),
        };
        if (isPage)
        {
            PlanPage.RequireFewEvents(request.Problem);
            request.HoldIfPossible();
        }

        Answer answer = new Solver(request).Solve();
        if (answer is { Conflict: null, Schedule: null })
        {
            return Report.Write(request, answer with { SolveTime = null });
        }

        OutputFile.Write(request, output, isPage ? PageOf(request, answer) : PictureOf(request, answer));
        return Report.CodeOf(answer);
    }

    private static string PageOf(Request request, Answer answer) =>
        answer.Conflict is null ? new PlanPage(request, answer).Write() : ConflictPage.Write(request, answer);

    private static string PictureOf(Request request, Answer answer)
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
