using System.Globalization;
using System.Text;

namespace DbmKernel.Formats.Text;

/// <summary>
/// Makes every line end in a line feed, and look-alike spaces, digits and minus signs the plain ones.
/// </summary>
internal static class PlainText
{
    public static string Of(string text)
    {
        string plain = Ascii.IsValid(text) ? text : WithPlainCharacters(text);
        if (plain.Contains('\r', StringComparison.Ordinal))
        {
            plain = plain.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        }

        // Old DOS programs end a file with Ctrl-Z.
        return plain.TrimEnd('\u001A');
    }

    private static string WithPlainCharacters(string text)
    {
        var plain = new StringBuilder(text.Length);
        Span<char> units = stackalloc char[2];
        foreach (Rune rune in text.EnumerateRunes())
        {
            switch (rune.Value)
            {
                case 0xFEFF or 0x200B or 0x200E or 0x200F or 0x2060:
                    break;
                case 0x2212 or 0xFF0D:
                    plain.Append('-');
                    break;
                case 0x85 or 0x2028 or 0x2029:
                    plain.Append('\n');
                    break;
                case >= 0x300 and < 0x330 when plain.Length > 0 && Accents.Join(plain[^1], rune.Value) is char joined:
                    plain[^1] = joined;
                    break;
                case >= 0xFF10 and <= 0xFF19:
                    plain.Append((char)(rune.Value - 0xFF10 + '0'));
                    break;
                case > 127 when Rune.GetUnicodeCategory(rune) == UnicodeCategory.SpaceSeparator:
                    plain.Append(' ');
                    break;
                default:
                    plain.Append(units[..rune.EncodeToUtf16(units)]);
                    break;
            }
        }

        return plain.ToString();
    }
}
