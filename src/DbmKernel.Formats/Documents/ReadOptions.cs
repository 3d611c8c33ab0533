namespace DbmKernel.Formats;

/// <summary>How a <see cref="Problem"/> is read.</summary>
public sealed class ReadOptions
{
    /// <summary>Stops the reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>
    /// The name of the sheet to read from a workbook; by default the first visible one that has a table's header.
    /// </summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// Whether an aircraft landing file's target times and prices become <see cref="Problem.Costs"/>. Other formats
    /// always give their costs.
    /// </summary>
    public bool WithLandingCosts { get; init; }

    /// <summary>
    /// Whether a ProGen/max project's resources count, and whether each name in a table's resource column does one task
    /// at a time. The last activity, or the end, is then minimised.
    /// </summary>
    public bool WithResources { get; init; }

    /// <summary>
    /// Gives an aircraft landing file that many runways, <c>r1</c> to <c>rN</c>, from 1 to 64. Any other text is
    /// refused.
    /// </summary>
    public int? Runways
    {
        get;
        init =>
            field = value is < 1 or > 64
                ? throw new ArgumentOutOfRangeException(nameof(value), value, "Expected 1 to 64 runways.")
                : value;
    }

    /// <summary>
    /// Makes a table of tasks count working time: its values are then working seconds from <see cref="Start"/>, and
    /// <see cref="Problem.StartsAt"/> gives their dates. Any other text is refused.
    /// </summary>
    public WorkCalendar? Calendar { get; init; }

    /// <summary>
    /// The project's start under a <see cref="Calendar"/>, in whole seconds; by default the table's earliest.
    /// </summary>
    public DateTime? Start { get; init; }
}
