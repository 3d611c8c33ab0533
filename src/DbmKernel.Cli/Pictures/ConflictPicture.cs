using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Pictures;

/// <summary>
/// A conflict as a loop down the page, with the line of each step beside it. One that is not a cycle is a list of
/// lines.
/// </summary>
internal static class ConflictPicture
{
    private const int MostSteps = 2000;
    private const int Top = 84;
    private const int StepHeight = 56;
    private const int LineHeight = 22;
    private const int LoopX = 30;
    private const int DotX = 60;
    private const int TextX = 76;
    private const int TextCells = 100;

    public static string Draw(Request request, Answer answer)
    {
        Problem problem = request.Problem;
        Conflict conflict = answer.Conflict!;
        List<string> account = Wording.Account(problem, conflict, showsAll: false);
        var svg = new Svg();
        svg.Title(request.File, $"infeasible, step {problem.Notation.Step}");
        svg.Text(Svg.Margin, 50, $"{Wording.Summary(problem, conflict)}. {Wording.Hint(problem, answer)}", "bad");
        Link[] cycle = Wording.StepsOf(problem, conflict);
        bool isLoop = cycle.Length > 0 && !Array.Exists(cycle, link => problem.IsHelper(link.To));
        double bottom = isLoop ? DrawCycle(svg, problem, cycle) : DrawLines(svg, account);
        int steps = Math.Max(conflict.Cycle.Count, account.Count);
        if (steps > MostSteps)
        {
            bottom += LineHeight;
            svg.Text(TextX, bottom, $"... and {steps - MostSteps} more; 'dbm solve --all' gives everything.", "note");
        }

        return svg.Finish(bottom + Svg.Margin);
    }

    private static double DrawCycle(Svg svg, Problem problem, Link[] cycle)
    {
        double y = Top;
        Link[] steps = [.. cycle.Take(MostSteps)];
        foreach ((int index, Link link) in steps.Index())
        {
            SourceLine line = problem.SourceOf(link.Id);
            svg.Dot(DotX, y, 5, link.To.Name);
            svg.Text(TextX, y + 4, Svg.Shortened(link.To.Name, TextCells), "title");
            svg.Text(
                TextX + 14,
                y + (StepHeight / 2) + 4,
                Svg.Shortened($"line {line.Number}: {line.Text}", TextCells)
            );
            double end = y + StepHeight - 7;
            (double, double)[] wayBack = index < steps.Length - 1 ? [] : [(LoopX, end), (LoopX, Top), (DotX - 7, Top)];
            svg.Path("arrow", line.Text, [(DotX, y + 6), (DotX, end), .. wayBack]);
            y += StepHeight;
        }

        return y;
    }

    private static double DrawLines(Svg svg, List<string> lines)
    {
        double y = Top - LineHeight;
        foreach (string line in lines.Take(MostSteps))
        {
            y += LineHeight;
            svg.Text(Svg.Margin, y, Svg.Shortened(line, TextCells));
        }

        return y;
    }
}
