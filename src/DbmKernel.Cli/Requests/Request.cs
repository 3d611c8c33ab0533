using System.Globalization;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Requests;

internal enum OutputStyle
{
    Table,
    Json,
    Csv,
}

/// <summary>One command's work on one file: what was asked for, the problem, and how far the work has come.</summary>
internal sealed class Request(string file, Terminal terminal)
{
    public const string Formats = "dbm|csv|xlsx|sch|sm|rcp|jss|fjs|airland|smt2|stnu|heatlab";

    private const int MostThreads = 256;

    private const int MostRunways = 64;

    private Problem? _problem;

    public string File => file;

    public Terminal Terminal => terminal;

    public ProblemFormat? Format { get; init; }

    public string? Sheet { get; init; }

    public CalendarArguments? Calendar { get; init; }

    public OutputStyle Style { get; init; }

    public bool ShowsAll { get; init; }

    public bool Holds { get; set; }

    public string? Minimize { get; init; }

    public string? TimeLimit { get; init; }

    public string? WorkLimit { get; init; }

    public string? Threads { get; init; }

    /// <summary>The seed of a search for an order.</summary>
    public string? Seed { get; init; }

    public bool WantsCosts { get; init; }

    public bool WantsResources { get; init; }

    public string? Runways { get; init; }

    /// <summary>Set by the commands that leave uncertain durations to the world.</summary>
    public bool FacesUncertainty { get; set; }

    /// <summary>What limits this command's result.</summary>
    public IReadOnlyList<string> Notes =>
        Problem.System is UncertainSystem && !FacesUncertainty
            ?
            [
                .. Problem.Notes,
                "Uncertain durations were treated as choices, so this does not show that the plan is safe: "
                    + "see 'dbm control'.",
            ]
            : Problem.Notes;

    /// <summary>The problem at hand, which in a script of several checks is one after the other.</summary>
    public Problem Problem => _problem ?? throw new InvalidOperationException("No problem has been selected.");

    /// <summary>Its place among a script's checks, from 1, if there are several.</summary>
    public int? Check { get; private set; }

    /// <summary>The doubts about the arguments, as opposed to the file.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>The stage that began last.</summary>
    public Stage Stage { get; private set; }

    public ProgressLine Begin(Stage stage)
    {
        Stage = stage;
        return new ProgressLine(terminal, stage);
    }

    public Problem Read() => Open(file, Read);

    /// <summary>Takes up a problem, and shows its warnings.</summary>
    public void Select(Problem problem, int? check = null)
    {
        _problem = problem;
        Check = check;
        foreach (ProblemWarning warning in problem.Warnings)
        {
            terminal.WriteError(warning.ToString());
        }

        Variable? byDefault = Holds && problem is { Objective: null, Costs: null } ? problem.End : null;
        if ((Minimize is null ? byDefault : VariableNamed(Minimize)) is Variable objective)
        {
            _problem = problem.Minimizing(objective);
        }
    }

    /// <summary>Turns <c>--hold</c> on where it adds each variable's float and leaves the plan as it is.</summary>
    public void HoldIfPossible()
    {
        if (Problem.System is OctagonSystem)
        {
            return;
        }

        if (Problem is { Objective: null, Costs: null, End: Variable end, System: not DisjunctiveSystem })
        {
            _problem = Problem.Minimizing(end);
        }

        Holds |= Problem is not { Objective: null, Costs: null };
    }

    public void Doubt(string message)
    {
        Doubts.Add(message);
        terminal.WriteError($"{file}: warning: {message}");
    }

    /// <summary>Reads a file, or standard input for <c>-</c>.</summary>
    public T Open<T>(string path, Func<Stream, T> read)
    {
        try
        {
            using Stream stream = OpenStream(path);
            return read(stream);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            string reason = error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                _ when Directory.Exists(path) => "it is a folder",
                _ => error.Message,
            };

            throw new UsageException($"cannot read {(path == file ? "it" : path)}: {reason}");
        }
    }

    public SavedPlan ReadPlan(string path, bool allowsChanges = false) =>
        Open(path, stream => SavedPlan.Read(Problem, stream, path, allowsChanges));

    public Variable VariableNamed(string name)
    {
        if (Problem.FindVariable(name) is Variable variable && !Problem.IsHelper(variable))
        {
            return Problem.Booleans.Contains(variable)
                ? throw new UsageException($"expected a numeric variable, but '{name}' is a Bool")
                : variable;
        }

        string? alike = Problem
            .Variables.Select(other => other.Name)
            .FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        string hint = alike is null ? "" : $"; names are case-sensitive: did you mean '{alike}'?";
        throw new UsageException($"there is no variable '{name}'{hint}");
    }

    public PlanOptions ReadLimits() =>
        new()
        {
            TimeLimit = TimeLimit is null ? null : ReadTimeLimit(TimeLimit),
            WorkLimit = WholeNumbers.Read("--work-limit", WorkLimit, least: 0),
            Threads = (int)(WholeNumbers.Read("--threads", Threads, least: 1, MostThreads) ?? 1),
            Seed = WholeNumbers.Read("--seed", Seed) ?? 0,
        };

    public void RequireNoSums(string command, string reason)
    {
        if (Problem.System is OctagonSystem)
        {
            throw new UsageException($"'{command}' does not apply to a file with sums: {reason}");
        }
    }

    private static TimeSpan ReadTimeLimit(string text)
    {
        double? seconds = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
            ? plain
            : Notation.ParseTimeSpan(text)?.TotalSeconds;
        return seconds >= 0
            ? TimeSpan.FromSeconds(Math.Min(seconds.Value, int.MaxValue))
            : throw new UsageException(
                $"expected --time-limit in seconds, 0 or more, or with a unit such as 2min, but found '{text}'"
            );
    }

    private Problem Read(Stream stream)
    {
        ProblemFormat? implied = file == "-" ? ProblemFormat.Dbm : Problem.FormatOf(file);
        if ((Format ?? implied) is not ProblemFormat format)
        {
            throw new UsageException($"the extension does not name a format: add --format {Formats}");
        }

        if (Sheet is not null && format != ProblemFormat.Xlsx)
        {
            throw new UsageException("--sheet applies only to a workbook");
        }

        var options = new ReadOptions
        {
            Sheet = Sheet,
            WithLandingCosts = WantsCosts,
            WithResources = WantsResources,
            Runways = (int?)WholeNumbers.Read("--runways", Runways, least: 1, MostRunways),
            Calendar = Calendar?.ReadCalendar(),
            Start = Calendar?.ReadStart(),
        };

        // Standard input may be someone typing, whom a progress line would only disturb.
        using IDisposable? progress = file == "-" ? null : Begin(Stage.Reading);
        return Problem.Read(stream, format, file, options);
    }

    private Stream OpenStream(string path)
    {
        if (path == "-")
        {
            return terminal.OpenInput();
        }

        // A spreadsheet may still have the file open.
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
    }
}
