using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        Option<string> from = CommonOptions.Needed(
            "--from",
            "PLAN.json",
            "The plan, as 'solve --json' writes it. Another program's will do."
        );
        return common.Command(
            "check",
            "Test a plan against the file, and show its objective or the lines that it violates.",
            "examples/workshop.dbm --from examples/workshop-plan.json",
            terminal,
            [from, common.Minimize, common.Costs, common.Json, common.All],
            (parsed, request) =>
                CheckReport.Write(
                    request,
                    Planner.Check(request.Problem.Model, request.ReadPlan(parsed.GetRequiredValue(from)).Schedule)
                )
        );
    }
}
