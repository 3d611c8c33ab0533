using System.Numerics;

namespace DbmKernel.Zones;

internal enum Closing
{
    Closed,

    /// <summary>Closed, and the largest size of a finite code has not grown.</summary>
    NoLarger,
    Empty,

    /// <summary>
    /// A code passed the lanes' limit on the way. What was done is sound, and wider lanes can finish it.
    /// </summary>
    OutOfRange,
}

/// <summary>
/// The operations on all rows of a <see cref="ClockMatrix"/>, compiled for each width of lane and of row. Each takes
/// finite codes within <see cref="Limit"/>, and may leave codes up to three times that.
/// </summary>
internal abstract class ZoneKernel(int limit)
{
    private static readonly ZoneKernel Small = new ZoneKernel<short, ShortRow, OneVector>();
    private static readonly ZoneKernel Medium = new ZoneKernel<short, CodeVector<short>, OneVector>();
    private static readonly ZoneKernel Large = new ZoneKernel<short, CodeVector<short>, ManyVectors>();

    public static ZoneKernel Wide { get; } = new ZoneKernel<int, CodeVector<int>, ManyVectors>();

    public int Limit => limit;

    /// <summary>Each row's number, so that a closure on all needs no list of its own.</summary>
    protected int[] Counting { get; } = [.. Enumerable.Range(0, Zone.MaxClocks + 1)];

    public static ZoneKernel NarrowFor(int clocks) =>
        ClockMatrix.StrideFor(clocks) switch
        {
            int stride when stride == ShortRow.Count => Small,
            int stride when stride == Vector<short>.Count => Medium,
            _ => Large,
        };

    public abstract void Past(ref int lanes, int clocks);

    /// <summary>Adds a bound on <c>x[left] - x[right]</c>, unless that would leave no point.</summary>
    public abstract Closing Constrain(ref int lanes, int clocks, int left, int right, int code);

    /// <summary>Closes any matrix.</summary>
    public abstract Closing Close(ref int lanes, int clocks);

    /// <summary>The classic extrapolation by maximum bounds, and then the closure.</summary>
    public abstract Closing Extrapolate(ref int lanes, ReadOnlySpan<int> maximum);

    /// <summary>Extra+ LU (Behrmann, Bouyer, Larsen and Pelánek 2006), and then the closure.</summary>
    public abstract Closing Extrapolate(ref int lanes, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper);

    /// <summary>Whether the aLU abstraction of one matrix includes another.</summary>
    public abstract bool Includes(ref int lanes, ref int other, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper);
}

/// <summary>Marks a kernel whose rows are one vector of 16-bit lanes, which takes the loop out of each row.</summary>
internal readonly struct OneVector;

internal readonly struct ManyVectors;
