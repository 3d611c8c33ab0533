using System.CommandLine;
using System.Globalization;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Commands;

/// <summary>The arguments that several commands take. Each command makes its own set, and adds those that apply to it.</summary>
internal sealed class CommonOptions
{
    public Argument<string> File => field ??= new("FILE") { Description = "The file to read, or - for standard input." };

    public Option<string> Format { get; } = OneOf("--format", "The input's format, where its extension does not say.", "dbm", "csv", "sch", "jss", "airland", "smt2");

    public Option<bool> Json { get; } = new("--json") { Description = "Write one JSON object a line." };

    public Option<bool> Csv { get; } = new("--csv") { Description = "Write CSV for a spreadsheet." };

    public Option<bool> All { get; } = new("--all") { Description = "Show every row and column of a large table." };

    public Option<string> Minimize { get; } = new("--minimize") { Description = "The variable to make as small as possible.", HelpName = "NAME" };

    public Option<string> TimeLimit { get; } = new("--time-limit") { Description = "Stop an either/or search after this long, with the best so far.", HelpName = "SECONDS" };

    public static Option<string> OneOf(string name, string description, params string[] values) =>
        new Option<string>(name) { Description = description, HelpName = string.Join('|', values) }.AcceptOnlyFromAmong(values);

    /// <summary>Makes a command whose failures become a message and an exit code.</summary>
    public Command Command(string name, string summary, string example, Terminal terminal, Symbol[] symbols, Func<ParseResult, Request, ExitCode> run)
    {
        Command command = Describe(name, summary, example, [File, .. symbols]);
        command.SetAction(parsed => (int)RequestFor(parsed.GetRequiredValue(File), parsed, terminal).Run(request => run(parsed, request)));
        return command;
    }

    public Command Describe(string name, string summary, string example, Symbol[] symbols)
    {
        var command = new Command(name, $"{summary}\n\nExample:\n  dbm {name} {example}") { Format };
        foreach (Symbol symbol in symbols)
        {
            if (symbol is Option option)
            {
                command.Add(option);
            }
            else
            {
                command.Add((Argument)symbol);
            }
        }

        command.Validators.Add(result =>
        {
            if (result.GetResult(Json) is { Implicit: false } && result.GetResult(Csv) is { Implicit: false })
            {
                result.AddError("Choose --json or --csv, not both.");
            }
        });
        return command;
    }

    public Request RequestFor(string file, ParseResult parsed, Terminal terminal) => new(file, terminal)
    {
        Format = parsed.GetValue(Format) is string format ? Enum.Parse<ProblemFormat>(format, ignoreCase: true) : null,
        Style = parsed.GetValue(Json) ? OutputStyle.Json : parsed.GetValue(Csv) ? OutputStyle.Csv : OutputStyle.Table,
        ShowsAll = parsed.GetValue(All),
        Minimize = parsed.GetValue(Minimize),
        TimeLimit = parsed.GetValue(TimeLimit),
    };

    public static TimeSpan? ReadSeconds(string? text)
    {
        if (text is null)
        {
            return null;
        }

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) || !(seconds >= 0))
        {
            throw new UsageException($"expected --time-limit in seconds, 0 or more, but found '{text}'");
        }

        return TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue));
    }
}
