using System.Buffers;
using System.Globalization;
using System.Text;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

/// <summary>How names are spelled, and which could be taken for something else.</summary>
internal static class DbmNames
{
    /// <summary>Words that people write where a value belongs, and that are names all the same.</summary>
    public static readonly string[] Placeholders =
    [
        "nan",
        "null",
        "none",
        "nil",
        "tbd",
        "noon",
        "midnight",
        "now",
        "today",
        "tomorrow",
    ];

    private static readonly string[] Keywords =
    [
        "or",
        "step",
        "minimize",
        "minimise",
        "maximize",
        "maximise",
        "variable",
        "helper",
        "prefer",
        "cost",
        "per",
        "uncertain",
        "origin",
        "machine",
        "runway",
        "point",
        "route",
    ];

    /// <summary>
    /// The length of the unquoted name that a text starts with: letters of any script, digits, marks, _ and inner dots.
    /// </summary>
    public static int LengthAt(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length)
        {
            char next = text[length];
            int taken = 1;
            if (next > 127)
            {
                taken = LengthOfLetter(text[length..], isFirst: length == 0);
            }
            else if (
                !char.IsAsciiLetter(next)
                && next != '_'
                && (length == 0 || !(char.IsAsciiDigit(next) || next == '.'))
            )
            {
                break;
            }

            if (taken == 0)
            {
                break;
            }

            length += taken;
        }

        // A name does not end in a dot, so that the full stop of a sentence cannot make a second variable.
        return text[..length].TrimEnd('.').Length;
    }

    /// <summary>A name as a file has it: in quotes, unless it can only be a name.</summary>
    public static string Write(string name)
    {
        bool isBare = name.Length > 0 && LengthAt(name) == name.Length;
        bool isDoubtful =
            Keywords.Contains(name)
            || IsValue(name)
            || IsPlaceholder(name)
            || (name.Length > 1 && (IsSuffix(name) || TimeUnits.IsReserved(name)));
        return isBare && !isDoubtful ? name : Quoting.Quote(name);
    }

    public static bool IsPlaceholder(string name)
    {
        bool isLowerCaseDuration =
            name is ['p', 't', ..] && IsoDurations.LengthAt(name.ToUpperInvariant()) == name.Length;
        return isLowerCaseDuration || Placeholders.Contains(name, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Whether a word is also a value by itself, as <c>inf</c> and <c>PT1H</c> are.</summary>
    public static bool IsValue(ReadOnlySpan<char> word) =>
        IsInfinity(word) || IsoDurations.LengthAt(word) == word.Length;

    public static bool IsInfinity(ReadOnlySpan<char> word)
    {
        var cursor = new Cursor(word);
        return word is (['i' or 'I' or 'u' or 'U', 'n' or 'N', ..] or "oo")
            && Infinities.TryRead(ref cursor) is not null
            && cursor.Rest.IsEmpty;
    }

    /// <summary>
    /// Whether a word could be part of the value that a number before it starts, as <c>hour</c> and <c>pm</c> can.
    /// </summary>
    public static bool IsSuffix(ReadOnlySpan<char> word)
    {
        ReadOnlySpan<char> letters = new Cursor(word).Word();
        bool isTimeWord = TimeUnits.IsUnit(letters) || Clocks.IsMeridiem(word) || CalendarWords.MonthOf(letters) > 0;
        return isTimeWord && !TimeUnits.IsReserved(letters);
    }

    private static int LengthOfLetter(ReadOnlySpan<char> text, bool isFirst)
    {
        if (Rune.DecodeFromUtf16(text, out Rune rune, out int units) != OperationStatus.Done)
        {
            return 0;
        }

        bool isMarkOrDigit = Rune.GetUnicodeCategory(rune) <= UnicodeCategory.OtherNumber;
        return Rune.IsLetter(rune) || (isMarkOrDigit && !isFirst) ? units : 0;
    }
}
