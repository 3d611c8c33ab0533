using System.CommandLine;
using System.Globalization;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Csv;
using DbmKernel.Formats.Numbers;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Cli.Commands;

internal static class SampleCommand
{
    private const int DefaultCount = 3;
    private const int ShortCount = 10;
    private const int ShortestReach = 10;

    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var count = new Option<string>("--count") { Description = $"How many solutions; by default {DefaultCount}.", HelpName = "N" };
        var seed = new Option<string>("--seed") { Description = "Which solutions; by default 0.", HelpName = "S" };
        return common.Command(
            "sample",
            "Draw random solutions. They depend only on the file and the seed, and are not uniform over all solutions.",
            "examples/departure.dbm --count 5 --seed 7",
            terminal,
            [count, seed, common.Minimize, common.TimeLimit, common.Json, common.Csv, common.All],
            (parsed, request) => Run(request, WholeNumber(parsed, count, DefaultCount), WholeNumber(parsed, seed, 0L)));
    }

    private static T WholeNumber<T>(ParseResult parsed, Option<string> option, T byDefault)
        where T : struct, IParsable<T>
    {
        if (parsed.GetValue(option) is not string text)
        {
            return byDefault;
        }

        if (!T.TryParse(text, CultureInfo.InvariantCulture, out T number))
        {
            throw new UsageException($"expected a whole number in range for {option.Name}, but found '{text}'");
        }

        return number;
    }

    private static ExitCode Run(Request request, int count, long seed)
    {
        if (count < 1)
        {
            throw new UsageException($"expected a --count of 1 or more, but found {count}");
        }

        request.RequireMatrixFits();
        var solver = new Solver(request);
        Func<Choice, Solution>? choose = request.Problem.System is OctagonSystem
            ? solver.TryCloseSums(out Octagon? octagon) ? octagon.Choose : null
            : solver.TryOrder(out ConstraintSystem? system) && solver.TryEliminate(system, out Elimination? elimination) ? elimination.Choose : null;
        if (choose is null)
        {
            return Report.Write(request, solver.Verdict);
        }

        var random = Choice.Random(seed, Reach(request.Problem.View));
        Write(request, Enumerable.Range(0, count).Select(_ => choose(random)), count);
        return Report.Finish(request, solver.Verdict);
    }

    /// <summary>An unbounded variable ranges about as far as the file's longest gap, so that samples look like the file.</summary>
    private static long Reach(SystemView view)
    {
        long reach = ShortestReach;
        foreach (Row row in view.Rows)
        {
            reach = row.From == 0 ? reach : Math.Max(reach, Math.Max(Math.Abs(Ticks.OrNull(row.Min) ?? 0), Math.Abs(Ticks.OrNull(row.Max) ?? 0)));
        }

        return reach;
    }

    private static void Write(Request request, IEnumerable<Solution> samples, int count)
    {
        IReadOnlyList<Variable> variables = request.Problem.System.Variables;
        Notation notation = request.Problem.Notation;
        if (request.Style == OutputStyle.Table)
        {
            Solution[] shown = [.. request.ShowsAll ? samples : samples.Take(ShortCount)];
            Report.Headline(request, "feasible");
            Table.Write(
                request,
                ["variable", .. shown.Select((_, index) => $"#{index + 1}")],
                variables.Count,
                row => [variables[row].Name, .. shown.Select(sample => notation.Instant(sample.Values[row]))]);
            Table.NoteLeftOut(request, count - shown.Length, "samples");
            return;
        }

        using CsvText? csv = request.Style == OutputStyle.Csv ? new CsvText(request.Terminal.Output) : null;
        csv?.WriteRow(variables.Select(variable => Table.CsvCell(variable.Name)));
        foreach (Solution sample in samples)
        {
            csv?.WriteRow(variables.Select(variable => notation.Instant(sample[variable])));
            if (csv is null)
            {
                JsonLine.Write(request, json => json.Object("values", () => json.Each(variables, variable => json.Ticks(variable.Name, sample[variable]))).Unit());
            }
        }
    }
}
