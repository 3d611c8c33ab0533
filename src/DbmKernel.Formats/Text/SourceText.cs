using System.Globalization;
using System.Text;

namespace DbmKernel.Formats.Text;

/// <summary>A stretch of the text. A length of 0 marks only a place.</summary>
internal readonly record struct TextRange(int Start, int Length);

/// <summary>The text that readers see: every line ends in a line feed, and look-alike spaces, digits and minus signs are the plain ones.</summary>
internal sealed class SourceText
{
    public SourceText(string name, string text)
    {
        Name = name;
        Text = (Ascii.IsValid(text) ? text : WithPlainCharacters(text)).TrimEnd('\u001A');
        Text = Text.Contains('\r', StringComparison.Ordinal) ? Text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n') : Text;
        if (Text.IndexOf('\0', StringComparison.Ordinal) is >= 0 and int nul)
        {
            throw Error(nul, "expected text, but found a zero byte: is this a binary file?");
        }
    }

    public string Name { get; }

    public string Text { get; }

    private List<int> LineStarts => field ??= FindLineStarts();

    /// <summary>A piece of the user's text, short enough for a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) => text.Length <= 40 ? $"'{text}'" : $"'{text[..(char.IsHighSurrogate(text[36]) ? 36 : 37)]}...'";

    public int LineOf(int offset) => LineStarts.BinarySearch(offset) is var index && index >= 0 ? index + 1 : ~index;

    public int StartOfLine(int line) => LineStarts[Math.Min(line, LineStarts.Count) - 1];

    /// <summary>Where the line that starts at an offset ends, for the formats whose lines are limited.</summary>
    public int EndOfLine(int start)
    {
        int end = Text.IndexOf('\n', start) is >= 0 and int found ? found : Text.Length;
        if (end - start > ReadLimits.LineLength)
        {
            throw Error(start, $"the line is longer than {ReadLimits.LineLength} characters, which is the limit");
        }

        return end;
    }

    public ProblemFormatException Error(int offset, string reason)
    {
        ReadOnlySpan<char> before = Text.AsSpan(0, offset);
        return new(Name, before.Count('\n') + 1, offset - before.LastIndexOf('\n'), reason);
    }

    private static string WithPlainCharacters(string text)
    {
        var plain = new StringBuilder(text.Length);
        Span<char> units = stackalloc char[2];
        foreach (Rune rune in text.EnumerateRunes())
        {
            _ = rune.Value switch
            {
                0xFEFF or 0x200B or 0x200E or 0x200F or 0x2060 => plain,
                0x2212 or 0xFF0D => plain.Append('-'),
                0x85 or 0x2028 or 0x2029 => plain.Append('\n'),
                >= 0x300 and < 0x330 when plain.Length > 0 && Accents.Join(plain[^1], rune.Value) is char joined => plain.Remove(plain.Length - 1, 1).Append(joined),
                >= 0xFF10 and <= 0xFF19 => plain.Append((char)(rune.Value - 0xFF10 + '0')),
                _ when Rune.GetUnicodeCategory(rune) == UnicodeCategory.SpaceSeparator => plain.Append(' '),
                _ => plain.Append(units[..rune.EncodeToUtf16(units)]),
            };
        }

        return plain.ToString();
    }

    private List<int> FindLineStarts()
    {
        List<int> starts = [0];
        for (int end; (end = Text.IndexOf('\n', starts[^1])) >= 0;)
        {
            starts.Add(end + 1);
        }

        return starts;
    }
}
