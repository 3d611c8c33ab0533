using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Solving;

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
        var solver = new Solver(request.NewEngines());
        if (solver.Sample(draws.Count, draws.Seed) is not { } samples)
        {
            return Report.Write(request, solver.Verdict);
        }

        new SampleReport(request).Write(samples, draws.Count, "feasible");
        return Report.Finish(request, solver.Verdict);
    }
}
