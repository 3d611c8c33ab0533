using DbmKernel.Cli.Output;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;
using DbmKernel.Formats.Text;

namespace DbmKernel.Cli.Requests;

internal enum OutputStyle
{
    Table,
    Json,
    Csv,
}

/// <summary>One command's work on one file: reads it, and turns whatever goes wrong into a message.</summary>
internal sealed class Request(string file, Terminal terminal)
{
    public string File => file;

    public Terminal Terminal => terminal;

    public ProblemFormat? Format { get; init; }

    public OutputStyle Style { get; init; }

    public bool ShowsAll { get; init; }

    public string? Minimize { get; init; }

    public string? TimeLimit { get; init; }

    public Problem Problem => field ??= Open(file, Read);

    public ExitCode Run(Func<Request, ExitCode> command)
    {
        try
        {
            return command(this);
        }
        catch (Exception error) when (error is ProblemFormatException or UsageException or OverflowException or OutOfMemoryException)
        {
            string message = error switch
            {
                ProblemFormatException => error.Message,
                OverflowException => $"{file}: a result lies beyond the range that can be held exactly, 2^62 steps: use a coarser step",
                OutOfMemoryException => $"{file}: there is not enough memory; --method network needs the least",
                _ => $"{file}: {error.Message}",
            };
            terminal.WriteError(message);
            if (Style == OutputStyle.Json)
            {
                JsonLine.Write(this, json => json.Text("file", file).Text("status", "error").Text("message", message));
            }

            return ExitCode.BadInput;
        }
    }

    /// <summary>Reads a file, or standard input for <c>-</c>.</summary>
    public T Open<T>(string path, Func<Stream, T> read)
    {
        try
        {
            using Stream stream = OpenStream(path);
            return read(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            string reason = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file"
                : Directory.Exists(path) ? "it is a folder"
                : error.Message;
            throw new UsageException($"cannot read {(path == file ? "it" : path)}: {reason}");
        }
    }

    public Variable VariableNamed(string name) =>
        Problem.FindVariable(name) ?? Problem.FindVariable(new SourceText(file, name).Text) ?? throw new UsageException(
            $"there is no variable '{name}'" + Problem.System.Variables.Where(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(other => $"; names are case-sensitive: did you mean '{other}'?").FirstOrDefault());

    public void RequireNoSums(string command, string reason)
    {
        if (Problem.FirstSum is int offset)
        {
            throw Problem.Source.Error(offset, $"'{command}' does not apply to a file with sums: {reason}");
        }
    }

    /// <summary>Refuses a system that is too large for a matrix, before anything is allocated.</summary>
    public void RequireMatrixFits()
    {
        int count = Problem.View.VariableCount;
        int limit = Limits.MaxMatrixVariables / (Problem.FirstSum is null ? 1 : 2);
        if (count > limit)
        {
            throw new UsageException($"{count} variables are too many for a matrix, whose limit is {limit}; "
                + (Problem.FirstSum is null ? "'dbm solve --method network' has no such limit" : "sums need one, and only files without them can use --method network"));
        }
    }

    private Problem Read(Stream stream)
    {
        ProblemFormat format = Format ?? (file == "-" ? ProblemFormat.Dbm : Problem.FormatOf(file))
            ?? throw new UsageException("the extension does not name a format: add --format dbm|csv|sch|jss|airland|smt2");
        Problem problem;

        // Standard input may be someone typing, whom a progress line would only disturb.
        using (file == "-" ? null : new ProgressLine(this, "reading"))
        {
            problem = Problem.Read(stream, format, file);
        }

        if (format == ProblemFormat.Csv && problem.FindLookAlikes() is (Variable one, Variable other))
        {
            terminal.WriteError(problem.ErrorAt(other.BoundsRow, $"warning: '{one}' and '{other}' look alike, but are read as two variables").Message);
        }

        return problem;
    }

    /// <summary>A spreadsheet may still have the file open.</summary>
    private Stream OpenStream(string path)
    {
        if (path == "-")
        {
            return terminal.OpenInput();
        }

        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
    }
}
