using System.Globalization;

namespace DbmKernel.Formats.Text;

/// <summary>Sets the user's text apart from ours.</summary>
internal static class Quoting
{
    /// <summary>A piece of the user's text in single quotes, short enough for a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) => $"'{Shortened(text, 40)}'";

    public static string Shortened(ReadOnlySpan<char> text, int longest)
    {
        if (text.Length <= longest)
        {
            return text.ToString();
        }

        ReadOnlySpan<char> kept = text[..(longest - 3)];
        return char.IsHighSurrogate(kept[^1]) ? $"{kept[..^1]}..." : $"{kept}...";
    }

    /// <summary>A name in double quotes, with the escapes of <c>.dbm</c>.</summary>
    public static string Quote(string name) => $"\"{string.Concat(name.Select(Escaped))}\"";

    /// <summary>Tells whether a character is one that nobody can see, other than the plain space.</summary>
    public static bool IsInvisible(char character) =>
        character != ' '
        && char.GetUnicodeCategory(character) is >= UnicodeCategory.SpaceSeparator and <= UnicodeCategory.Format;

    private static string Escaped(char character) =>
        character switch
        {
            '"' or '\\' => $"\\{character}",
            _ when IsInvisible(character) => $"\\u{(int)character:X4}",
            _ => character.ToString(),
        };
}
