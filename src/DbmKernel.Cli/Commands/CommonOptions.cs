using System.CommandLine;
using System.CommandLine.Parsing;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Commands;

/// <summary>
/// The arguments that several commands take. Each command makes its own set, and adds those that apply to it.
/// </summary>
internal sealed class CommonOptions
{
    public Argument<string> File =>
        field ??= new("FILE") { Description = "The file to read, or - for standard input." };

    public Option<string> Format { get; } =
        OneOf("--format", "The input's format, where its extension does not say.", Request.Formats.Split('|'));

    public Option<string> Sheet { get; } =
        Valued("--sheet", "NAME", "The sheet of a workbook; by default the first with a table.");

    public Option<string> Calendar { get; } =
        Valued(
            "--calendar",
            "TEXT",
            "Count a table of tasks in working time: standard, or 'Mon-Fri 08:00-12:00 13:00-17:00'."
        );

    public Option<string> Start { get; } =
        Valued("--start", "DATE", "The project's start; by default the table's earliest.");

    public Option<string[]> Holiday { get; } =
        new("--holiday") { Description = "A day with no work; may be repeated.", HelpName = "DATE" };

    public Option<bool> Json { get; } = Flag("--json", "Write one JSON object a line.");

    public Option<bool> Csv { get; } = Flag("--csv", "Write CSV for a spreadsheet.");

    public Option<bool> All { get; } = Flag("--all", "Show every row and column of a large table.");

    public Option<bool> Hold { get; } =
        Flag(
            "--hold",
            "Keep the objective at its optimum, and show each event's float. A project's end is the default objective."
        );

    public Option<string> Minimize { get; } =
        Valued("--minimize", "NAME", "The variable to make as small as possible.");

    public Option<string> TimeLimit { get; } =
        Valued("--time-limit", "SECONDS", "Stop an either/or search after this long, with the best so far.");

    public Option<string> WorkLimit { get; } =
        Valued(
            "--work-limit",
            "STEPS",
            "Stop it after this much work, at the same point on every run. A second is a few hundred million."
        );

    public Option<string> Seed { get; } = Valued("--seed", "S", "Breaks the search's ties; by default 0.");

    public Option<string> Threads { get; } =
        Valued("--threads", "N", "How many threads search, or work on a matrix; by default 1.");

    public Option<bool> Costs { get; } = Flag("--costs", "Use a landing file's prices for early and late.");

    public Option<bool> Resources { get; } =
        Flag("--resources", "Use a .sch file's resources, or a table's resource column, and minimise the end.");

    public Option<string> Runways { get; } = Valued("--runways", "N", "Give a landing file N runways, r1 to rN.");

    /// <summary>What steers a search for an order.</summary>
    public Symbol[] Search => [TimeLimit, WorkLimit, Seed, Threads, Costs];

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string> Valued(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    public static Option<string> OneOf(string name, string description, string[] values) =>
        Valued(name, string.Join('|', values), description).AcceptOnlyFromAmong(values);

    public static Option<string> Needed(string name, string value, string description) =>
        new(name)
        {
            Description = description,
            HelpName = value,
            Required = true,
        };

    public static Option<string> Output(string value, string description) =>
        new("--output", "-o")
        {
            Description = description,
            HelpName = value,
            Required = true,
        };

    /// <summary>Makes a command on one problem, whose failures become a message and an exit code.</summary>
    public Command Command(
        string name,
        string summary,
        string example,
        Terminal terminal,
        Symbol[] symbols,
        Func<ParseResult, Request, ExitCode> run
    )
    {
        Command command = Describe(name, summary, example, [File, .. symbols]);
        command.SetAction(parsed =>
        {
            Request request = RequestFor(parsed.GetRequiredValue(File), parsed, terminal);
            return (int)Failures.Guard(request, () => ReadAndRun(parsed, request));
        });

        return command;

        ExitCode ReadAndRun(ParseResult parsed, Request request)
        {
            Problem problem = request.Read();
            if (problem.Checks.Count > 1)
            {
                throw new UsageException(
                    $"the script has {problem.Checks.Count} checks, but '{name}' takes one problem: only 'solve' "
                        + "answers each"
                );
            }

            request.Select(problem);
            return run(parsed, request);
        }
    }

    public Command Describe(string name, string summary, string example, Symbol[] symbols)
    {
        var command = new Command(name, $"{summary}\n\nExample:\n  dbm {name} {example}")
        {
            Format,
            Sheet,
            Calendar,
            Start,
            Holiday,
            Resources,
            Runways,
        };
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

        command.Validators.Add(RequireOneStyle);
        return command;
    }

    public Request RequestFor(string file, ParseResult parsed, Terminal terminal) =>
        new(file, terminal)
        {
            Format = parsed.GetValue(Format) is string format
                ? Enum.Parse<ProblemFormat>(format, ignoreCase: true)
                : null,
            Sheet = parsed.GetValue(Sheet),
            Calendar = new(parsed.GetValue(Calendar), parsed.GetValue(Start), parsed.GetValue(Holiday) ?? []),
            Style = StyleOf(parsed),
            ShowsAll = parsed.GetValue(All),
            Holds = parsed.GetValue(Hold),
            Minimize = parsed.GetValue(Minimize),
            TimeLimit = parsed.GetValue(TimeLimit),
            WorkLimit = parsed.GetValue(WorkLimit),
            Seed = parsed.GetValue(Seed),
            Threads = parsed.GetValue(Threads),
            WantsCosts = parsed.GetValue(Costs),
            WantsResources = parsed.GetValue(Resources),
            Runways = parsed.GetValue(Runways),
        };

    private OutputStyle StyleOf(ParseResult parsed)
    {
        if (parsed.GetValue(Json))
        {
            return OutputStyle.Json;
        }

        return parsed.GetValue(Csv) ? OutputStyle.Csv : OutputStyle.Table;
    }

    private void RequireOneStyle(CommandResult result)
    {
        if (result.GetResult(Json) is { Implicit: false } && result.GetResult(Csv) is { Implicit: false })
        {
            result.AddError("Choose --json or --csv, not both.");
        }
    }
}
