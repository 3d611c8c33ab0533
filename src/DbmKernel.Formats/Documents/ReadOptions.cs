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
    /// Makes a table of tasks count working time: its values are then working seconds from <see cref="Start"/>, and
    /// <see cref="Problem.StartsAt"/> gives their dates. Any other text is refused.
    /// </summary>
    public WorkCalendar? Calendar { get; init; }

    /// <summary>
    /// The project's start under a <see cref="Calendar"/>, in whole seconds; by default the table's earliest.
    /// </summary>
    public DateTime? Start { get; init; }
}
