namespace DbmKernel.Formats.Text;

/// <summary>A stretch of the text. A length of 0 marks only a place.</summary>
internal readonly record struct TextRange(int Start, int Length);

/// <summary>
/// The text that readers see, and the places in it. See <see cref="PlainText"/> for how it differs from the file.
/// </summary>
internal class SourceText
{
    public SourceText(string name, string text, CancellationToken cancellation = default)
    {
        Name = name;
        Text = PlainText.Of(text);
        Cancellation = cancellation;
        int zero = Text.IndexOf('\0', StringComparison.Ordinal);
        if (zero >= 0)
        {
            string reason = "expected text, but found a zero byte: is this a binary file?";
            throw new ProblemFormatException(name, LineOf(zero), ColumnOf(zero), reason);
        }
    }

    public string Name { get; }

    public string Text { get; }

    /// <summary>Every loop over the text heeds this.</summary>
    public CancellationToken Cancellation { get; }

    private List<int> LineStarts => field ??= FindLineStarts();

    public int LineOf(int offset)
    {
        int index = LineStarts.BinarySearch(offset);
        return index >= 0 ? index + 1 : ~index;
    }

    /// <summary>The offset of a line and a column, both from 1, or the nearest that the text has.</summary>
    public int OffsetOf(int line, int column) =>
        (int)Math.Clamp((long)LineStarts[Math.Clamp(line, 1, LineStarts.Count) - 1] + column - 1, 0, Text.Length);

    /// <summary>Where the line that starts at an offset ends, for the formats whose lines are limited.</summary>
    public int EndOfLine(int start)
    {
        Cancellation.ThrowIfCancellationRequested();
        int found = Text.IndexOf('\n', start);
        int end = found >= 0 ? found : Text.Length;
        if (end - start > ReadLimits.LineLength)
        {
            throw Error(start, $"the line is longer than {ReadLimits.LineLength} characters, which is the limit");
        }

        return end;
    }

    public ProblemFormatException Error(int offset, string reason)
    {
        (int column, string prefix) = Locate(offset);
        return new(Name, Text.AsSpan(0, offset).Count('\n') + 1, column, prefix + reason);
    }

    public ProblemWarning Warning(int offset, string reason)
    {
        (int column, string prefix) = Locate(offset);
        return new(Name, LineOf(offset), column, prefix + reason);
    }

    /// <summary>The column of an offset, and the words with which a message about that place starts.</summary>
    protected virtual (int Column, string Prefix) Locate(int offset) => (ColumnOf(offset), "");

    private int ColumnOf(int offset) => offset - Text.AsSpan(0, offset).LastIndexOf('\n');

    private List<int> FindLineStarts()
    {
        List<int> starts = [];
        foreach (Range line in Text.AsSpan().Split('\n'))
        {
            starts.Add(line.Start.Value);
        }

        return starts;
    }
}
