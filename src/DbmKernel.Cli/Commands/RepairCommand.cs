using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal static class RepairCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        return common.Command(
            "repair",
            "Find the least loosening of lines that makes the file feasible, and solve what that leaves.",
            "examples/late-crew.dbm",
            terminal,
            [common.Minimize, common.TimeLimit, common.Json, common.All],
            (_, request) => Report.Write(request, new Solver(request).Repair())
        );
    }
}
