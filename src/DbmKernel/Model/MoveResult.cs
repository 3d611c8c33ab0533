namespace DbmKernel;

/// <summary>The answer to forcing a variable to a new value.</summary>
public readonly record struct MoveResult
{
    private readonly Window? _allowed;

    private MoveResult(Window allowed) => _allowed = allowed;

    /// <summary>True when the move was made. A refused move changes nothing.</summary>
    public bool IsAccepted => _allowed is null;

    /// <summary>After a refusal, the values that would have been accepted.</summary>
    /// <exception cref="InvalidOperationException">The move was accepted.</exception>
    public Window Allowed =>
        _allowed
        ?? throw new InvalidOperationException("The move was accepted; only a refusal carries the allowed range.");

    internal static MoveResult Accepted => default;

    /// <summary>Writes "accepted", or the allowed range.</summary>
    public override string ToString() => IsAccepted ? "accepted" : $"refused: allowed {_allowed}";

    internal static MoveResult Refused(Window allowed) => new(allowed);
}
