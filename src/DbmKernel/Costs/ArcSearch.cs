using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Costs;

/// <summary>
/// Finds an arc that the tree's values miss. Few of a dense system's constraints ever bind, so it searches a shortlist,
/// and the rest only when the shortlist holds. Each vertex's most missed arc then joins it.
/// </summary>
internal ref struct ArcSearch<T>
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>With no more constraints to a vertex than this, all are on the shortlist from the start.</summary>
    private const int FewArcs = 4;

    private const int Block = 16;

    private readonly FlowArcs<T> _arcs;
    private readonly ReadOnlySpan<T> _values;
    private readonly int _first;
    private int _next;

    public ArcSearch(FlowArcs<T> arcs, ReadOnlySpan<T> values)
    {
        _arcs = arcs;
        _values = values;
        _first = arcs.HardCount <= (long)FewArcs * values.Length ? 0 : arcs.HardCount;
        _next = _first;
    }

    /// <summary>Gives the arc, or -1 if the values meet every one.</summary>
    [MethodImpl(Compile.Hot)]
    public int FindMissedArc(out T slack)
    {
        int found = SearchShortlist(out slack);
        if (found >= 0 || _first == 0)
        {
            return found;
        }

        _next = _arcs.All.Length;
        ExtendShortlist();
        return _next == _arcs.All.Length ? -1 : SearchShortlist(out slack);
    }

    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private static int MostMissed(ReadOnlySpan<FlowArc<T>> arcs, ReadOnlySpan<T> values, out T slack)
    {
        int worst = -1;
        T least = T.Zero;
        for (int index = 0; index < arcs.Length; index++)
        {
            T own = arcs[index].SlackUnder(values);
            if (own < least)
            {
                least = own;
                worst = index;
            }
        }

        slack = least;
        return worst;
    }

    /// <summary>Goes round a block at a time, and takes the most missed arc of the first block that has one.</summary>
    [MethodImpl(Compile.Hot)]
    private int SearchShortlist(out T slack)
    {
        ReadOnlySpan<FlowArc<T>> all = _arcs.All;
        slack = T.Zero;
        int seen = _first;
        while (seen < all.Length)
        {
            int start = _next;
            int length = Math.Min(Block, all.Length - start);
            _next = start + length == all.Length ? _first : start + length;
            seen += length;
            int worst = MostMissed(all.Slice(start, length), _values, out slack);
            if (worst >= 0)
            {
                return start + worst;
            }
        }

        return -1;
    }

    /// <summary>Nothing on the shortlist is missed now, so no arc joins it twice.</summary>
    [MethodImpl(Compile.Hot)]
    private readonly void ExtendShortlist()
    {
        ReadOnlySpan<FlowArc<T>> hard = _arcs.All[.._first];
        ReadOnlySpan<T> values = _values;
        using var storage = new Pooled<(T Slack, int Arc)>(values.Length);
        Span<(T Slack, int Arc)> worst = storage.Span;
        worst.Clear();
        for (int arc = 0; arc < hard.Length; arc++)
        {
            T slack = hard[arc].SlackUnder(values);
            if (slack < T.Zero)
            {
                KeepWorse(ref worst[hard[arc].Tail], slack, arc);
                KeepWorse(ref worst[hard[arc].Head], slack, arc);
            }
        }

        for (int vertex = 0; vertex < worst.Length; vertex++)
        {
            (T slack, int arc) = worst[vertex];
            if (slack < T.Zero)
            {
                _arcs.Repeat(arc);
                ref (T Slack, int Arc) otherEnd = ref worst[hard[arc].Tail + hard[arc].Head - vertex];
                otherEnd.Slack = otherEnd.Arc == arc ? T.Zero : otherEnd.Slack;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void KeepWorse(ref (T Slack, int Arc) worst, T slack, int arc)
    {
        if (slack < worst.Slack)
        {
            worst = (slack, arc);
        }
    }
}
