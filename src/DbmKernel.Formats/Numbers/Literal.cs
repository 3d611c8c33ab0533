namespace DbmKernel.Formats.Numbers;

/// <summary>How a value is written. A text's results are shown in the last of these that it uses.</summary>
internal enum LiteralKind
{
    Plain,
    Duration,
    Clock,
    LocalDate,
    ZonedDate,
}

/// <summary>Whether a number shows floating-point noise.</summary>
internal enum Noise : byte
{
    None,
    Likely,

    /// <summary>It had more places than can be held, and is good only for rounding.</summary>
    Clipped,
}

/// <summary>The units in which a duration is written. A calendar changes the ratio between any two.</summary>
[Flags]
internal enum UnitKinds : byte
{
    None = 0,

    /// <summary>Hours, or anything shorter.</summary>
    Hours = 1,
    Days = 2,
    Weeks = 4,

    /// <summary>Time that passes whether or not anyone works.</summary>
    Elapsed = 8,
}

/// <summary>A number, duration, time of day, date-time or infinity, as written. Times count seconds.</summary>
internal readonly record struct Literal(Number Value, LiteralKind Kind, TimeSpan Zone = default)
{
    public Noise Noise { get; init; }

    /// <summary>
    /// If set, the value is only a sign: 1, -1, or 0 for a word such as "unbounded", which fits either end.
    /// </summary>
    public bool IsInfinite { get; init; }

    /// <summary>Whether it has AM or PM. Without them, <c>1:30</c> may be a lag.</summary>
    public bool HasMeridiem { get; init; }

    /// <summary>Whether it has a lone m, which was taken for minutes.</summary>
    public bool AssumesMinutes { get; init; }

    public UnitKinds UnitKinds { get; init; }

    /// <summary>Whether it is a date with no time.</summary>
    public bool IsWholeDay { get; init; }

    /// <summary>Whether it can only be a point in time.</summary>
    public bool IsInstant => Kind >= LiteralKind.LocalDate || HasMeridiem;
}
