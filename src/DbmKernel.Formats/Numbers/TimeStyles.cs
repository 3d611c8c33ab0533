using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>The kinds of literal that a text uses. It refuses the mixtures that could be read in two ways.</summary>
internal sealed class TimeStyles
{
    private readonly int?[] _firstUse = new int?[(int)LiteralKind.ZonedDate + 1];

    public LiteralKind Kind { get; private set; }

    /// <summary>The offset of the first date-time, in which results are shown.</summary>
    public TimeSpan Zone { get; private set; }

    /// <summary>Why two kinds cannot stand in one text, or null if they can.</summary>
    public static string? Clash(LiteralKind one, LiteralKind other) => (one < other ? (one, other) : (other, one)) switch
    {
        (LiteralKind.Plain, > LiteralKind.Plain) => "a number with no unit is ambiguous beside times: write it as, say, 10s or 10min",
        (LiteralKind.Clock, > LiteralKind.Clock) => "a time with no date is ambiguous beside date-times: give it its date, or write a duration as, say, 1h30min",
        (LiteralKind.LocalDate, LiteralKind.ZonedDate) => "a date with no offset from UTC is ambiguous beside those that have one: give all an offset, or none",
        _ => null,
    };

    public void Note(in Literal literal, int offset, SourceText source)
    {
        // Zero is zero in any unit.
        if (_firstUse[(int)literal.Kind] is not null || (literal.Kind == LiteralKind.Plain && literal.Value.Units == 0))
        {
            return;
        }

        _firstUse[(int)literal.Kind] = offset;
        (Kind, Zone) = literal.Kind > Kind ? (literal.Kind, literal.Zone) : (Kind, Zone);
        for (LiteralKind other = LiteralKind.Plain; other <= LiteralKind.ZonedDate; other++)
        {
            if (_firstUse[(int)other] is int earlier && Clash(other, literal.Kind) is string reason)
            {
                (int vague, int exact) = other < literal.Kind ? (earlier, offset) : (offset, earlier);
                throw source.Error(vague, $"{reason} (see line {source.LineOf(exact)})");
            }
        }
    }
}
