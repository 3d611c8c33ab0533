namespace DbmKernel;

/// <summary>What the <see cref="Dispatcher"/> makes of a report. A refused one changes nothing.</summary>
public enum ReportStatus
{
    /// <summary>The event has happened.</summary>
    Accepted,

    /// <summary>The time is before the event's window.</summary>
    TooEarly,

    /// <summary>The time is after the event's window, or after the deadline by which another had to happen.</summary>
    TooLate,

    /// <summary>
    /// The time is before the last one reported, or something must be reported first: an event that precedes this one,
    /// or the end of a duration that cannot last so long.
    /// </summary>
    OutOfOrder,

    /// <summary>The event was reported before.</summary>
    AlreadyHappened,
}
