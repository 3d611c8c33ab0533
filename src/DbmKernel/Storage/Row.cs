using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>
/// A stored constraint: <c>Min &lt;= x[To] - x[From] &lt;= Max</c>. In a sum, the vertex -v stands for <c>-x[v]</c>.
/// Row r has up to two arcs: tag 2r runs from From to To with length Max, and tag 2r + 1 runs back with length -Min.
/// </summary>
internal readonly record struct Row(int From, int To, long Min, long Max, long Stamp = 0)
{
    public static Row Empty => new(0, 0, Ticks.NoMin, Ticks.NoMax);

    public bool HasMin => Min != Ticks.NoMin;

    public bool HasMax => Max != Ticks.NoMax;

    public static Row Arc(int tail, int head, long length) => new(tail, head, Ticks.NoMin, length);

    /// <summary>The same constraint, read from its other end. It has no stamp.</summary>
    public Row Reversed() => new(To, From, -Max, -Min);

    /// <summary>
    /// The arc on the side that the tag's lowest bit names. Its length is <see cref="Ticks.NoMax"/> if that side is
    /// open.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Tail, int Head, long Length) ArcOf(int tag) => (tag & 1) == 0 ? (From, To, Max) : (To, From, -Min);

    /// <summary>Checks values that are indexed by variable, without the origin.</summary>
    public bool HoldsAt(ReadOnlySpan<long> values)
    {
        Int128 difference = ValueOf(To, values) - ValueOf(From, values);
        return (!HasMin || difference >= Min) && (!HasMax || difference <= Max);
    }

    private static Int128 ValueOf(int vertex, ReadOnlySpan<long> values)
    {
        if (vertex == 0)
        {
            return 0;
        }

        return vertex > 0 ? values[vertex - 1] : -(Int128)values[-vertex - 1];
    }
}
