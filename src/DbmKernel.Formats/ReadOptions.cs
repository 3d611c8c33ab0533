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
}
