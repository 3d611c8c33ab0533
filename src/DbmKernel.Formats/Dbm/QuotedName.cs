using System.Globalization;
using System.Text;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

internal static class QuotedName
{
    /// <summary>Reads the name whose opening quote starts the text, and gives its length with the quotes.</summary>
    public static int Read(SourceText source, int offset, ReadOnlySpan<char> text, out string name)
    {
        string closers = text[0] switch
        {
            '“' or '„' => "”“",
            '‘' => "’",
            char plain => plain.ToString(),
        };
        var letters = new StringBuilder();
        int at = 1;
        while (at < text.Length && !closers.Contains(text[at], StringComparison.Ordinal))
        {
            (char character, int length) = text[at..] switch
            {
                ['\\', '\\' or '"' or '\'', ..] => (text[at + 1], 2),
                ['\\', 'u', _, _, _, _, ..] when CharacterOf(text.Slice(at + 2, 4)) is char coded => (coded, 6),
                ['\\', ..] => throw source.Error(
                    offset + at,
                    "expected \\\\, \\\" or \\u and four hexadecimal digits after a backslash"
                ),
                _ => (text[at], 1),
            };
            letters.Append(character);
            at += length;
        }

        if (at == text.Length)
        {
            throw source.Error(offset, "expected a closing quote on this line");
        }

        if (letters.Length == 0)
        {
            throw source.Error(offset, "expected a name between the quotes");
        }

        name = letters.ToString();
        return at + 1;
    }

    private static char? CharacterOf(ReadOnlySpan<char> digits)
    {
        bool isHexadecimal = ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out ushort code);
        return isHexadecimal && !char.IsSurrogate((char)code) ? (char)code : null;
    }
}
