namespace DbmKernel.Live;

/// <summary>
/// Which way values move. A move down is the mirror image of a move up, so each method is written once, for
/// <em>heights</em>: the values times this sign.
/// </summary>
internal static class Direction
{
    public const int Up = 1;
    public const int Down = -1;
}
