namespace DbmKernel.Kernels;

/// <summary>
/// Which recurrence to run: the closure, or the elimination of all vertices from <paramref name="Kept"/> on.
/// </summary>
/// <param name="IsElimination">False for the closure.</param>
/// <param name="Kept">Where elimination stops: a multiple of the tile size.</param>
internal readonly record struct Pass(bool IsElimination, int Kept)
{
    public static Pass Closure => default;

    public static Pass Elimination(int kept = 0) => new(true, kept);
}
