using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var output = new Option<string>("--output", "-o") { Description = "The file to write: .dbm, .csv or .smt2.", HelpName = "OUT", Required = true };
        return common.Command(
            "convert",
            "Write the same system in another format.",
            "examples/departure.dbm --output departure.csv",
            terminal,
            [output],
            (parsed, request) => Run(request, parsed.GetRequiredValue(output)));
    }

    private static ExitCode Run(Request request, string output)
    {
        if (Path.GetExtension(output).ToUpperInvariant() is not (".DBM" or ".CSV" or ".SMT2"))
        {
            throw new UsageException($"expected an --output that ends in .dbm, .csv or .smt2, but found '{output}'");
        }

        ProblemFormat format = Problem.FormatOf(output)!.Value;
        OutputFile.Write(request, output, request.Problem.ToText(format));
        if (Report.Caveat(request.Problem) is string caveat)
        {
            request.Terminal.WriteError(caveat);
        }

        return ExitCode.Solved;
    }
}
