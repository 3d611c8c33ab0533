namespace DbmKernel;

/// <summary>
/// Which tick a value between two goes to. For a bound, round inwards: a minimum up, and a maximum down.
/// </summary>
public enum Rounding
{
    /// <summary>The earlier or lesser one, for negative values too.</summary>
    Down,

    /// <summary>The later or greater one.</summary>
    Up,
}
