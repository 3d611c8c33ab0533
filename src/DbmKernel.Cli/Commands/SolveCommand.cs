using System.CommandLine;
using System.CommandLine.Parsing;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Commands;

internal sealed class SolveCommand(Terminal terminal)
{
    private readonly CommonOptions _common = new();
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "The files to solve, or - for standard input.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _method = CommonOptions.OneOf(
        "--method",
        "The engine for plain differences; by default network.",
        ["network", "closure", "elimination"]
    );
    private readonly Option<bool> _stats = CommonOptions.Flag(
        "--stats",
        "Add the engine and the time from model to result."
    );
    private bool _hasAnswered;
    private DistanceMatrix? _spare;

    public static Command Create(Terminal terminal) => new SolveCommand(terminal).Describe();

    /// <summary>Any number of files is taken, so a mistyped option would pass for one.</summary>
    private static void RefuseUnknownOptions(ArgumentResult result)
    {
        foreach (Token token in result.Tokens)
        {
            if (token.Value is ['-', '-', ..] && !File.Exists(token.Value))
            {
                result.AddError($"Unrecognized option '{token.Value}'.");
            }
        }
    }

    private static ExitCode Worse(ExitCode one, ExitCode other) => one > other ? one : other;

    private Command Describe()
    {
        _files.Validators.Add(RefuseUnknownOptions);
        Command command = _common.Describe(
            "solve",
            "Find each variable's window and one solution, or the lines that conflict.",
            "examples/departure.dbm --method closure --json",
            [
                _files,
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
        command.SetAction(parsed => (int)SolveFiles(parsed));
        return command;
    }

    private ExitCode SolveFiles(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(_files);
        var csv = new AnswerCsv(terminal, namesFiles: paths.Length > 1);
        ExitCode worst = ExitCode.Solved;
        foreach (string path in paths)
        {
            Request request = _common.RequestFor(path, parsed, terminal);
            worst = Worse(worst, Failures.Guard(request, () => SolveChecks(parsed, request, csv)));
            if (terminal.Interruption.IsCancellationRequested)
            {
                break;
            }
        }

        return worst;
    }

    private ExitCode SolveChecks(ParseResult parsed, Request request, AnswerCsv csv)
    {
        IReadOnlyList<Problem> checks = request.Read().Checks;
        ExitCode worst = ExitCode.Solved;
        for (int index = 0; index < checks.Count; index++)
        {
            request.Select(checks[index], checks.Count > 1 ? index + 1 : null);
            worst = Worse(worst, Failures.Guard(request, () => Solve(parsed, request, csv)));
            terminal.Output.Flush();
            if (terminal.Interruption.IsCancellationRequested)
            {
                break;
            }
        }

        return worst;
    }

    private ExitCode Solve(ParseResult parsed, Request request, AnswerCsv csv)
    {
        Method method = Enum.Parse<Method>(parsed.GetValue(_method) ?? "network", ignoreCase: true);
        var solver = new Solver(request.NewEngines(), _spare);
        Answer timed = solver.Solve(method, request.Holds);
        _spare = solver.Spare;
        Answer answer = parsed.GetValue(_stats) ? timed : timed with { SolveTime = null };
        if (_hasAnswered && request.Style == OutputStyle.Table)
        {
            terminal.WriteLine("");
        }

        _hasAnswered = true;
        if (request.Style != OutputStyle.Csv || answer.Values is null)
        {
            return Report.Write(request, answer);
        }

        csv.Write(request, answer);
        Report.WriteCosts(request, answer);
        Report.SayNotes(request);
        return Report.CodeOf(answer);
    }
}
