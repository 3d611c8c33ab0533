namespace DbmKernel;

/// <summary>Who else moves when one variable is forced to a new value.</summary>
public enum MoveStrategy
{
    /// <summary>
    /// Every variable moves as little as it can. Allows the whole window; costs one Dijkstra over the part that moves.
    /// </summary>
    Least,

    /// <summary>Every variable moves by the same amount, as far as all bounds allow. O(n).</summary>
    Shift,

    /// <summary>
    /// Every variable that this one could ever push moves by the same amount, as far as their bounds allow. O(m).
    /// </summary>
    Ancestors,

    /// <summary>
    /// Every variable moves by the same amount, but stops at the end of its window. Allows the whole window. O(n),
    /// given the windows.
    /// </summary>
    Clamp,

    /// <summary>No other variable moves. O(degree).</summary>
    Alone,
}
