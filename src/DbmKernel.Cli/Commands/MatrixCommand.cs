using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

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
        if (request.Problem.System.Variables.Count is int count && count > Limits.MaxMatrixVariables)
        {
            throw new UsageException(
                $"{count} variables are too many for a matrix, whose limit is {Limits.MaxMatrixVariables}; 'dbm "
                    + "solve --method network' has no such limit"
            );
        }

        var solver = new Solver(request);
        Answer ordered = solver.Order();
        if (ordered.Schedule is null)
        {
            return Report.Write(request, ordered);
        }

        new MatrixReport(request, solver.Close(ordered)).Write();
        return Report.Finish(request, ordered);
    }
}
