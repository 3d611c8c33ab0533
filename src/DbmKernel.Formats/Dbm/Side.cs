using DbmKernel.Formats.Numbers;

namespace DbmKernel.Formats.Dbm;

/// <summary>What stands on one side of a relation: its sum, and how its constants were written.</summary>
internal struct Side
{
    public Linear Sum;

    public int Offset;

    /// <summary>Whether it stands between bars.</summary>
    public bool IsAbsolute;

    public int TermCount;

    /// <summary>The sign of its infinity, if it has one. See <see cref="Literal.IsInfinite"/>.</summary>
    public int? Infinity;

    /// <summary>The dates and times with AM or PM that it adds, less those that it subtracts.</summary>
    public int Instants;

    /// <summary>Where it has a value such as <c>1:30</c>, which is a lag or a time of day by its use.</summary>
    public int? ClockOffset;

    public bool HasInstant;

    public bool HasDuration;
}
