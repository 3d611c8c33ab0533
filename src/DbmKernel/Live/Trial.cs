namespace DbmKernel;

/// <summary>
/// A checkpoint for a <c>using</c> scope: what is done within it is rolled back at its end, unless it is kept.
/// </summary>
public readonly record struct Trial : IDisposable
{
    private readonly Network? _network;
    private readonly Checkpoint _checkpoint;

    internal Trial(Network network)
    {
        _network = network;
        _checkpoint = network.Checkpoint();
    }

    /// <summary>Keeps the changes, as <see cref="Network.Commit"/> does.</summary>
    /// <exception cref="ArgumentException">The trial has ended.</exception>
    public void Keep() => _network?.Commit(_checkpoint);

    /// <summary>Rolls the changes back, unless the trial has ended.</summary>
    public void Dispose()
    {
        if (_network is not null && _network.IsOpen(_checkpoint))
        {
            _network.Rollback(_checkpoint);
        }
    }
}
