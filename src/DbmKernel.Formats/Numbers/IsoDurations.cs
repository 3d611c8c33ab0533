using System.Buffers;
using System.Text.RegularExpressions;

namespace DbmKernel.Formats.Numbers;

/// <summary>Reads ISO 8601 durations: <c>PT1H30M</c>, <c>P2DT12H</c>, <c>P1W</c>.</summary>
internal static partial class IsoDurations
{
    private static readonly SearchValues<char> UnitLetters = SearchValues.Create("YMWDHS");

    /// <summary>
    /// The length of the duration that a text starts with, or 0. It may still be one that has no fixed length.
    /// </summary>
    public static int LengthAt(ReadOnlySpan<char> text)
    {
        if (text is ['P', 'T' or (>= '0' and <= '9'), ..] && text.ContainsAny(UnitLetters))
        {
            foreach (ValueMatch match in Shape().EnumerateMatches(text))
            {
                return match.Length;
            }
        }

        return 0;
    }

    public static Literal? TryRead(ref Cursor cursor, WorkCalendar? calendar)
    {
        ReadOnlySpan<char> text = cursor.Rest[..LengthAt(cursor.Rest)];
        if (text.IsEmpty)
        {
            return null;
        }

        cursor.Skip(text.Length);
        var parts = new Cursor(text[1..]);
        var total = new Literal(default, LiteralKind.Duration);
        bool isInTime = false;
        while (!parts.Rest.IsEmpty)
        {
            isInTime |= parts.Accept('T');
            Literal count = Numerals.Read(ref parts);
            string word = parts.Next switch
            {
                'W' => "week",
                'D' => "day",
                'H' => "hour",
                'M' when isInTime => "minute",
                'M' when calendar is not null => "month",
                _ when parts.Next == 'S' || count.Value.Units == 0 => "second",
                _ => throw TimeUnits.NoFixedLength(text),
            };
            parts.Skip(1);
            total = Durations.Add(total, Durations.Of(count, TimeUnits.Find(word, calendar)!.Value));
        }

        return total;
    }

    [GeneratedRegex(@"^P(?=T?[0-9])([0-9]+([.,][0-9]+)?[YMWD])*(T([0-9]+([.,][0-9]+)?[HMS])+)?(?<=[YMWDHS])(?![\w.])")]
    private static partial Regex Shape();
}
