using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>The kinds of literal that a text uses. It refuses the mixtures that could be read in two ways.</summary>
internal sealed class TimeStyles(SourceText source)
{
    private readonly int?[] _firstUse = new int?[(int)LiteralKind.ZonedDate + 1];
    private LiteralKind _lastKind;
    private bool _hasClockLag;

    public LiteralKind Kind => _hasClockLag && _lastKind < LiteralKind.Clock ? LiteralKind.Clock : _lastKind;

    /// <summary>The offset of the first date-time, in which results are shown.</summary>
    public TimeSpan Zone { get; private set; }

    /// <summary>Whether the text has a number with no unit, and so cannot have times.</summary>
    public bool HasPlainNumber => _firstUse[(int)LiteralKind.Plain] is not null;

    /// <summary>Why two kinds cannot stand in one text, or null if they can.</summary>
    public static string? Clash(LiteralKind one, LiteralKind other) =>
        (one, other) switch
        {
            _ when one > other => Clash(other, one),
            (LiteralKind.Plain, > LiteralKind.Plain) =>
                "a number with no unit is ambiguous beside times: write it as, say, 10s or 10min",
            (LiteralKind.Clock, > LiteralKind.Clock) =>
                "a time with no date is ambiguous beside date-times: give it its date, or write a duration "
                    + "as, say, 1h30min",
            (LiteralKind.LocalDate, LiteralKind.ZonedDate) =>
                "a date with no offset from UTC is ambiguous beside those that have one: give all an offset, or none",
            _ => null,
        };

    public void Note(in Literal literal, int offset)
    {
        bool isZeroInAnyUnit = literal.Kind == LiteralKind.Plain && literal.Value.Units == 0;
        if (_firstUse[(int)literal.Kind] is not null || isZeroInAnyUnit)
        {
            return;
        }

        _firstUse[(int)literal.Kind] = offset;
        if (literal.Kind > _lastKind)
        {
            _lastKind = literal.Kind;
            Zone = literal.Zone;
        }

        for (LiteralKind other = LiteralKind.Plain; other <= LiteralKind.ZonedDate; other++)
        {
            if (_firstUse[(int)other] is int earlier && Clash(other, literal.Kind) is string reason)
            {
                int vague = other < literal.Kind ? earlier : offset;
                int exact = other < literal.Kind ? offset : earlier;
                throw source.Error(vague, $"{reason} (see line {source.LineOf(exact)})");
            }
        }
    }

    /// <summary>Notes a value such as <c>1:30</c>. As a lag it is a duration, and may stand beside dates.</summary>
    public void NoteClock(int offset, bool isLag)
    {
        _hasClockLag |= isLag;
        Note(new Literal(default, isLag ? LiteralKind.Duration : LiteralKind.Clock), offset);
    }
}
