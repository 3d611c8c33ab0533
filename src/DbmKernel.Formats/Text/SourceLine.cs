namespace DbmKernel.Formats;

/// <summary>Where a constraint came from.</summary>
public readonly record struct SourceLine
{
    internal SourceLine(int number, string text)
    {
        Number = number;
        Text = text;
    }

    /// <summary>The line, from 1.</summary>
    public int Number { get; }

    /// <summary>
    /// The statement as written in a <c>.dbm</c> file; for other formats, the constraint in that notation.
    /// </summary>
    public string Text { get; }
}
