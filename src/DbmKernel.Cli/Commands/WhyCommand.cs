using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal static class WhyCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var name = new Argument<string>("NAME") { Description = "The variable to explain." };
        return common.Command(
            "why",
            "Show the chains of lines that set a variable's earliest and latest value.",
            "examples/departure.dbm takeoff",
            terminal,
            [name, common.Minimize, common.TimeLimit, common.Json, common.All],
            (parsed, request) => Run(request, parsed.GetRequiredValue(name))
        );
    }

    private static ExitCode Run(Request request, string name)
    {
        request.RequireNoSums("why", "their bounds do not follow from one chain of lines");
        Variable variable = request.VariableNamed(name);
        Answer ordered = new Solver(request).Order();
        if (ordered.Schedule is null)
        {
            return Report.Write(request, ordered);
        }

        Network network = ordered.Result!.ToNetwork();
        new ChainReport(request, variable).Write(
            [.. network.WhyNotEarlier(variable).Reverse()],
            [.. network.WhyNotLater(variable)]
        );
        return Report.Finish(request, ordered);
    }
}
