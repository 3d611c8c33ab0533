using System.CommandLine;
using System.CommandLine.Parsing;
using DbmKernel.Cli.Commands;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli;

/// <summary>The command line as a function from arguments and streams to an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand(
            "Solves systems of difference and interval constraints, exactly.\n\nExit codes: 0 solved, 1 "
                + "infeasible, not controllable or move refused, 2 bad input, 3 time limit.\n\nExample:\n  dbm solve "
                + "examples/departure.dbm"
        )
        {
            SolveCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ReplanCommand.Create(terminal),
            DistanceCommand.Create(terminal),
            WhyCommand.Create(terminal),
            MatrixCommand.Create(terminal),
            SampleCommand.Create(terminal),
            MoveCommand.Create(terminal),
            RepairCommand.Create(terminal),
            ControlCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            PlotCommand.Create(terminal),
            ConvertCommand.Create(terminal),
        };

        try
        {
            // A file's name may start with @.
            ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Output,
                EnableDefaultExceptionHandler = false,
            };
            int code = parsed.Errors.Count > 0 ? Refuse(parsed, terminal) : parsed.Invoke(invocation);
            terminal.Output.Flush();
            return code;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A reader that has seen enough, such as head, is not a fault to report.
            if (!Terminal.IsClosedPipe(error))
            {
                terminal.WriteError($"dbm: cannot write the output: {error.Message}");
            }

            return (int)ExitCode.BadInput;
        }
    }

    private static int Refuse(ParseResult parsed, Terminal terminal)
    {
        foreach (ParseError error in parsed.Errors)
        {
            terminal.WriteError($"dbm: {error.Message.ReplaceLineEndings("").Replace('\t', ' ')}");
        }

        Command command = parsed.CommandResult.Command;
        terminal.WriteError(command is RootCommand ? "Try 'dbm --help'." : $"Try 'dbm {command.Name} --help'.");
        return (int)ExitCode.BadInput;
    }
}
