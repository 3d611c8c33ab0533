namespace DbmKernel.Zones;

internal enum Closing
{
    Closed,

    /// <summary>The matrix was closed with that bound already.</summary>
    Unchanged,
    Empty,

    /// <summary>A code passed the lanes' limit on the way. What was done is sound, and wider lanes can finish it.</summary>
    OutOfRange,
}

/// <summary>
/// The operations on the rows of a <see cref="ClockMatrix"/>, compiled for each width of lane and of row. Each takes
/// finite codes within <see cref="Limit"/>, and may leave codes up to three times that.
/// </summary>
internal abstract class ZoneKernel(int limit)
{
    private static readonly int[] Numbers = [.. Enumerable.Range(0, Zone.MaxClocks + 1)];
    private static readonly ZoneKernel[] Kernels =
    [
        new ZoneKernel<short, HalfVector>(),
        new ZoneKernel<short, OneVector>(),
        new ZoneKernel<short, ManyVectors>(),
        new ZoneKernel<int, HalfVector>(),
        new ZoneKernel<int, OneVector>(),
        new ZoneKernel<int, ManyVectors>(),
    ];

    public int Limit => limit;

    /// <summary>Each row's number, so that a closure on all needs no list of its own.</summary>
    protected int[] Counting { get; } = Numbers;

    public static ZoneKernel For(int clocks, bool isWide)
    {
        int stride = ClockMatrix.StrideFor(clocks);
        int width = Math.Sign(stride - OneVector.Lanes) + 1;
        return Kernels[isWide ? 3 + width : width];
    }

    /// <summary>The code for <c>x[left] - x[right]</c>.</summary>
    public abstract int CodeOf(int[] lanes, int clocks, int left, int right);

    /// <summary>Makes every clock 0.</summary>
    public abstract void Clear(int[] lanes, int clocks);

    public abstract void Delay(int[] lanes, int clocks);

    public abstract void Past(int[] lanes, int clocks);

    public abstract void Free(int[] lanes, int clocks, int clock);

    /// <summary>Gives a clock the value of another, or of clock 0.</summary>
    public abstract void Assign(int[] lanes, int clocks, int clock, int source);

    /// <summary>Adds half a code to a clock.</summary>
    public abstract void Shift(int[] lanes, int clocks, int clock, int doubled);

    /// <summary>Adds a bound on <c>x[left] - x[right]</c>, unless that would leave no point.</summary>
    public abstract Closing Constrain(int[] lanes, int clocks, int left, int right, int code);

    /// <summary>Closes any matrix.</summary>
    public abstract Closing Close(int[] lanes, int clocks);

    /// <summary>The classic extrapolation by maximum bounds, and then the closure.</summary>
    public abstract Closing Extrapolate(int[] lanes, ReadOnlySpan<int> maximum);

    /// <summary>Extra+ LU (Behrmann, Bouyer, Larsen and Pelánek 2006), and then the closure.</summary>
    public abstract Closing Extrapolate(int[] lanes, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper);

    /// <summary>Whether the aLU abstraction of one matrix, which starts at some lane, includes another.</summary>
    public abstract bool Includes(int[] lanes, int first, int[] other, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper);
}
