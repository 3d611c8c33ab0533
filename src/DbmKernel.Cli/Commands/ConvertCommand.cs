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
        Option<string> output = CommonOptions.Output(
            "OUT",
            "The file to write: .dbm, .csv or .smt2. A device, a pipe or - gets .dbm."
        );
        return common.Command(
            "convert",
            "Write the same system in another format.",
            "examples/departure.dbm --output departure.csv",
            terminal,
            [output, common.Costs],
            (parsed, request) => Run(request, parsed.GetRequiredValue(output))
        );
    }

    private static ExitCode Run(Request request, string output)
    {
        ProblemFormat format = Path.GetExtension(output).ToUpperInvariant() switch
        {
            ".DBM" => ProblemFormat.Dbm,
            ".CSV" => ProblemFormat.Csv,
            ".SMT2" => ProblemFormat.Smt2,
            "" when OutputFile.IsStream(output) => ProblemFormat.Dbm,
            _ => throw new UsageException(
                $"expected an --output that ends in .dbm, .csv or .smt2, but found '{output}'"
            ),
        };

        OutputFile.Write(request, output, request.Problem.ToText(format));
        foreach (string note in request.Problem.Notes)
        {
            request.Terminal.WriteError(note);
        }

        return ExitCode.Solved;
    }
}
