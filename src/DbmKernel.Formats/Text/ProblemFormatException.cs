using System.Diagnostics.CodeAnalysis;

namespace DbmKernel.Formats;

/// <summary>
/// A text that cannot be read, or a problem that a format cannot hold. The message starts with file, line and column.
/// </summary>
[SuppressMessage("Design", "CA1032", Justification = "Only the library throws it, and always with a place.")]
public sealed class ProblemFormatException : FormatException
{
    internal ProblemFormatException(string fileName, int line, int column, string reason)
        : base($"{fileName}:{line}:{column}: {reason}")
    {
        FileName = fileName;
        Line = line;
        Column = column;
        Reason = reason;
    }

    /// <summary>The name under which the text was read.</summary>
    public string FileName { get; }

    /// <summary>The line, from 1.</summary>
    public int Line { get; }

    /// <summary>The column, from 1.</summary>
    public int Column { get; }

    /// <summary>The message without its place.</summary>
    internal string Reason { get; }
}
