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

    public bool IsSum => From < 0 || To < 0;

    public static Row Arc(int tail, int head, long length) => new(tail, head, Ticks.NoMin, length);

    /// <summary>The same constraint, read from its other end. It has no stamp.</summary>
    public Row Reversed() => new(To, From, -Max, -Min);

    /// <summary>
    /// The arc on the side that the tag's lowest bit names. Its length is <see cref="Ticks.NoMax"/> if that side is
    /// open.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Tail, int Head, long Length) ArcOf(int tag) => (tag & 1) == 0 ? (From, To, Max) : (To, From, -Min);

    /// <summary>The same constraint, with one end replaced by a vertex that lies a given time after it.</summary>
    public Row Replacing(bool isFrom, int vertex, long later)
    {
        long shift = isFrom ? -later : later;
        return new(
            isFrom ? vertex : From,
            isFrom ? To : vertex,
            HasMin ? Min + shift : Min,
            HasMax ? Max + shift : Max
        );
    }

    /// <summary>What a difference says of its other end, or of none, where a vertex has a known value.</summary>
    public Row Given(Func<int, long?> valueOf)
    {
        (long? from, long? to) = (valueOf(From), valueOf(To));
        Int128 shift = (Int128)(from ?? 0) - (to ?? 0);
        var row = new Row(
            from is null ? From : 0,
            to is null ? To : 0,
            HasMin ? Ticks.Within(Min + shift, Limits.MaxConstant) : Min,
            HasMax ? Ticks.Within(Max + shift, Limits.MaxConstant) : Max
        );
        return row is { To: 0, From: not 0 } ? row.Reversed() : row;
    }

    /// <summary>Checks values that are indexed by variable, without the origin.</summary>
    public bool HoldsAt(ReadOnlySpan<long> values)
    {
        Int128 difference = ValueOf(To, values) - ValueOf(From, values);
        return (!HasMin || difference >= Min) && (!HasMax || difference <= Max);
    }

    /// <summary>
    /// By how much values miss a difference. They are indexed by variable, and within the range of results.
    /// </summary>
    public ulong MissAt(ReadOnlySpan<long> values)
    {
        long difference = (To == 0 ? 0 : values[To - 1]) - (From == 0 ? 0 : values[From - 1]);
        if (difference < Min)
        {
            return (ulong)(Min - difference);
        }

        return difference > Max ? (ulong)(difference - Max) : 0;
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
