using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Commands;

internal static class MatrixCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        return common.Command(
            "matrix",
            "Find the tightest bound on every difference.",
            "examples/departure.dbm --csv",
            terminal,
            [common.Minimize, common.TimeLimit, common.Json, common.Csv, common.All],
            (_, request) => Run(request)
        );
    }

    private static ExitCode Run(Request request)
    {
        request.RequireNoSums("matrix", "a table of differences cannot show them; use 'solve' or 'distance'");
        var solver = new Solver(request.NewEngines());
        if (solver.Close() is not DistanceMatrix matrix)
        {
            return Report.Write(request, solver.Verdict);
        }

        new MatrixReport(request, matrix).Write();
        return Report.Finish(request, solver.Verdict);
    }
}
