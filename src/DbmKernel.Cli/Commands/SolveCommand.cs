using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var files = new Argument<string[]>("FILE") { Description = "The files to solve, or - for standard input.", Arity = ArgumentArity.OneOrMore };
        Option<string> method = CommonOptions.OneOf("--method", "The engine for plain differences; by default network.", "network", "closure", "elimination");
        var stats = new Option<bool>("--stats") { Description = "Add the engine and the time from model to result." };
        files.Validators.Add(result =>
        {
            // Any number of files is taken, so a mistyped option would pass for one.
            foreach (string name in result.Tokens.Select(token => token.Value).Where(name => name is ['-', '-', ..] && !File.Exists(name)))
            {
                result.AddError($"Unrecognized option '{name}'.");
            }
        });

        Command command = common.Describe(
            "solve",
            "Find each variable's window and one solution, or the lines that conflict.",
            "examples/departure.dbm --method closure --json",
            [files, method, common.Minimize, common.TimeLimit, stats, common.Json, common.Csv, common.All]);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(files);
            var csv = new AnswerCsv(terminal, namesFiles: paths.Length > 1);
            ExitCode worst = ExitCode.Solved;
            for (int index = 0; index < paths.Length && !terminal.Interruption.IsCancellationRequested; index++)
            {
                ExitCode code = common.RequestFor(paths[index], parsed, terminal)
                    .Run(request => Run(request, parsed.GetValue(method) ?? "network", parsed.GetValue(stats), csv, isFirst: index == 0));
                worst = code > worst ? code : worst;
                terminal.Output.Flush();
            }

            return (int)worst;
        });
        return command;
    }

    private static ExitCode Run(Request request, string method, bool showsStats, AnswerCsv csv, bool isFirst)
    {
        Answer answer = new Solver(request).Solve(method);
        answer = showsStats ? answer : answer with { SolveTime = null };
        request.Terminal.Output.Write(isFirst || request.Style != OutputStyle.Table ? "" : "\n");
        if (request.Style == OutputStyle.Csv && answer.Values is not null)
        {
            csv.Write(request, answer);
            return answer.Code;
        }

        return Report.Write(request, answer);
    }
}
