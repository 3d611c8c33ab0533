using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal sealed class SolveCommand
{
    private readonly CommonOptions _common = new();
    private readonly Option<string> _method = CommonOptions.OneOf(
        "--method",
        "The engine for plain differences; by default network.",
        ["network", "closure", "elimination"]
    );
    private readonly Option<bool> _stats = CommonOptions.Flag(
        "--stats",
        "Add the engine and the time from model to result."
    );
    private readonly FileList _files;

    private SolveCommand(Terminal terminal) =>
        _files = new(terminal, _common, "The files to solve, or - for standard input.");

    public static Command Create(Terminal terminal) => new SolveCommand(terminal).Describe(terminal);

    private Command Describe(Terminal terminal)
    {
        Command command = _common.Describe(
            "solve",
            "Find each variable's window and one solution, or the lines that conflict.",
            "examples/departure.dbm --method closure --json",
            [
                _files.Argument,
                _method,
                _common.Minimize,
                _common.Hold,
                .. _common.Search,
                _stats,
                _common.Json,
                _common.Csv,
                _common.All,
            ]
        );
        command.SetAction(parsed =>
        {
            var csv = new AnswerCsv(terminal, namesFiles: parsed.GetRequiredValue(_files.Argument).Length > 1);
            return (int)_files.AnswerEach(parsed, request => Solve(parsed, request, csv));
        });
        return command;
    }

    private ExitCode Solve(ParseResult parsed, Request request, AnswerCsv csv)
    {
        Answer timed = new Solver(request).Solve(
            Enum.Parse<PlanMethod>(parsed.GetValue(_method) ?? "network", ignoreCase: true)
        );
        Answer answer = parsed.GetValue(_stats) ? timed : timed with { SolveTime = null };
        _files.StartAnswer(request);
        if (request.Style != OutputStyle.Csv || answer.Schedule is null)
        {
            return Report.Write(request, answer);
        }

        csv.Write(request, answer);
        Report.WriteCosts(request, answer);
        Report.SayNotes(request);
        return Report.CodeOf(answer);
    }
}
