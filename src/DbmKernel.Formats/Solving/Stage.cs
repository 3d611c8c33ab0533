namespace DbmKernel.Formats.Solving;

/// <summary>The stretches of work that may take long, or much memory.</summary>
internal enum Stage
{
    Reading,
    Searching,
    Solving,
    Closing,
    Eliminating,
    Optimizing,
    Compiling,
}

/// <summary>
/// Hears the share of a matrix pass that is done, or a search's best value and bound so far, until the stage is over.
/// </summary>
internal interface IStageProgress : IProgress<double>, IProgress<Gap>, IDisposable
{
    /// <summary>Whether anyone will see the reports.</summary>
    bool IsWatched { get; }
}

/// <summary>Whoever waits for a <see cref="Solver"/>.</summary>
internal interface ISolveWatcher
{
    /// <summary>Ends a search with the best order so far.</summary>
    CancellationToken Interruption { get; }

    IStageProgress Begin(Stage stage);
}
