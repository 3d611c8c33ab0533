using System.CommandLine;
using System.CommandLine.Parsing;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Commands;

/// <summary>
/// The files of a command that answers each in turn, and each check of a script. One that fails stops no other.
/// </summary>
internal sealed class FileList
{
    private readonly Terminal _terminal;
    private readonly CommonOptions _common;
    private bool _hasAnswered;

    public FileList(Terminal terminal, CommonOptions common, string description)
    {
        _terminal = terminal;
        _common = common;
        Argument = new("FILE") { Description = description, Arity = ArgumentArity.OneOrMore };
        Argument.Validators.Add(RefuseUnknownOptions);
    }

    public Argument<string[]> Argument { get; }

    /// <summary>Gives the worst exit code.</summary>
    public ExitCode AnswerEach(ParseResult parsed, Func<Request, ExitCode> answer)
    {
        ExitCode worst = ExitCode.Solved;
        foreach (
            string path in parsed
                .GetRequiredValue(Argument)
                .TakeWhile(_ => !_terminal.Interruption.IsCancellationRequested)
        )
        {
            Request request = _common.RequestFor(path, parsed, _terminal);
            worst = Worse(worst, Failures.Guard(request, () => AnswerChecks(request, answer)));
        }

        return worst;
    }

    /// <summary>Leaves a blank line between two answers in words.</summary>
    public void StartAnswer(Request request)
    {
        if (_hasAnswered && request.Style == OutputStyle.Table)
        {
            _terminal.WriteLine("");
        }

        _hasAnswered = true;
    }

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

    private ExitCode AnswerChecks(Request request, Func<Request, ExitCode> answer)
    {
        IReadOnlyList<Problem> checks = request.Read().Checks;
        ExitCode worst = ExitCode.Solved;
        for (int index = 0; index < checks.Count; index++)
        {
            worst = Worse(worst, Failures.Guard(request, () =>
                {
                    request.Select(checks[index], checks.Count > 1 ? index + 1 : null);
                    return answer(request);
                }));
            _terminal.Output.Flush();
            if (_terminal.Interruption.IsCancellationRequested)
            {
                break;
            }
        }

        return worst;
    }
}
