using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal static class SampleCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var draws = new DrawOptions("solutions");
        return common.Command(
            "sample",
            "Draw random solutions. They depend only on the file and the seed, and are not uniform over all solutions.",
            "examples/departure.dbm --count 5 --seed 7",
            terminal,
            [draws.Count, draws.Seed, common.Minimize, common.TimeLimit, common.Json, common.Csv, common.All],
            (parsed, request) => Run(request, draws.Read(parsed))
        );
    }

    private static ExitCode Run(Request request, (int Count, long Seed) draws)
    {
        Answer ordered = new Solver(request).Order();
        if (ordered.Schedule is null)
        {
            return Report.Write(request, ordered);
        }

        IEnumerable<Schedule> samples;
        using (request.Begin(Stage.Eliminating))
        {
            samples = ordered.Result!.Sample(draws.Seed).Take(draws.Count);
        }

        new SampleReport(request).Write(
            samples.Select(sample => (Func<Variable, long>)(variable => sample[variable])),
            draws.Count,
            "feasible"
        );
        return Report.Finish(request, ordered);
    }
}
