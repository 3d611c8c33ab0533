namespace DbmKernel.Formats;

/// <summary>A place where a text was read in one way, and its author may have meant another.</summary>
public sealed class ProblemWarning
{
    internal ProblemWarning(string fileName, int line, int column, string message)
    {
        FileName = fileName;
        Line = line;
        Column = column;
        Message = message;
    }

    /// <summary>The name under which the text was read.</summary>
    public string FileName { get; }

    /// <summary>The line, or a sheet's row, from 1.</summary>
    public int Line { get; }

    /// <summary>The column, from 1.</summary>
    public int Column { get; }

    /// <summary>How the text was read, and how to write the other meaning.</summary>
    public string Message { get; }

    /// <summary>Writes the file, line and column, and then the message.</summary>
    public override string ToString() => $"{FileName}:{Line}:{Column}: warning: {Message}";
}
