using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

internal enum ArcRole : byte
{
    Plain,

    /// <summary>It may lie on a path that implies another.</summary>
    Witness,

    /// <summary>A path of witnesses is shorter, so it lies on no shortest path.</summary>
    Implied,
}

/// <summary>
/// Finds arcs that others imply, as nine in ten of a real project's are: those that are longer than the distance
/// between their ends. The distances come from closing one window of the component order at a time, which keeps the
/// work in O(n + m). No path passes through the origin.
/// </summary>
internal readonly ref struct ImpliedArcs
{
    private const int LargestWindow = 1280;

    /// <summary>With fewer arcs to a vertex than this, there is too little to gain.</summary>
    private const int FewestArcs = 8;

    /// <summary>Slacks are scaled down to about this, so that a lane holds them.</summary>
    private const int LongestSlack = ushort.MaxValue / 4;

    private readonly PooledGraph _graph;
    private readonly ReadOnlySpan<long> _values;
    private readonly ReadOnlySpan<int> _positions;
    private readonly ReadOnlySpan<int> _window;
    private readonly int _first;

    private ImpliedArcs(in PooledGraph graph, in ComponentOrder order, ReadOnlySpan<long> values, int first, int end)
    {
        _graph = graph;
        _values = values;
        _positions = order.Positions;
        _window = order.Vertices[first..end];
        _first = first;
    }

    public static bool MayPay(int vertices, int arcs) => arcs >= (long)FewestArcs * vertices;

    /// <summary>Writes the role of each arc that has one.</summary>
    /// <param name="rows">The constraints.</param>
    /// <param name="values">A solution, by vertex.</param>
    /// <param name="roleOfTag">All plain to begin with.</param>
    public static void Find(ReadOnlySpan<Row> rows, ReadOnlySpan<long> values, Span<ArcRole> roleOfTag)
    {
        using PooledGraph graph = PooledGraph.FromRows(rows, values.Length, reversed: true);
        using var order = new ComponentOrder(graph);
        long variables = values.Length - 1;
        long windows = (variables + LargestWindow - 1) / LargestWindow;
        for (int window = 0; window < windows; window++)
        {
            int first = 1 + (int)(variables * window / windows);
            int end = 1 + (int)(variables * (window + 1) / windows);
            new ImpliedArcs(graph, order, values, first, end).Judge(roleOfTag);
        }
    }

    /// <summary>A scaled slack is rounded up where it adds to a path, and down where it is judged.</summary>
    [MethodImpl(Compile.Hot)]
    private void Judge(Span<ArcRole> roleOfTag)
    {
        int size = _window.Length;
        using var storage = new Pooled<Inner>(ArcCount());
        Span<Inner> arcs = ListInnerArcs(storage.Span, out CommonDivisor unit, out ulong longest);
        if (!MayPay(size, arcs.Length))
        {
            return;
        }

        int shift = BitOperations.Log2(unit.Divide(longest) / LongestSlack * 2);
        int rounding = shift > 0 ? 1 : 0;
        var layout = LaneLayout.For<ushort>(size);
        using var laneStorage = new Pooled<ushort>(layout.Length);
        Span<ushort> lanes = laneStorage.Span;
        lanes.Fill(Lane<ushort>.Cap);
        foreach (ref Inner arc in arcs)
        {
            arc.Slack = unit.Divide(arc.Slack) >> shift;
            ref ushort lane = ref lanes[(arc.Tail * layout.Stride) + arc.Head];
            lane = Math.Min(lane, (ushort)((int)arc.Slack + rounding));
        }

        for (int vertex = 0; vertex < size; vertex++)
        {
            lanes[(vertex * layout.Stride) + vertex] = 0;
        }

        TiledPass.Run(lanes, layout, Pass.Closure, default);
        foreach (ref readonly Inner arc in arcs)
        {
            bool isImplied = lanes[(arc.Tail * layout.Stride) + arc.Head] < arc.Slack;
            roleOfTag[arc.Tag] = isImplied ? ArcRole.Implied : ArcRole.Witness;
        }
    }

    [MethodImpl(Compile.Hot)]
    private int ArcCount()
    {
        int count = 0;
        foreach (int vertex in _window)
        {
            count += _graph.ArcsOf(vertex).Length;
        }

        return count;
    }

    [MethodImpl(Compile.Hot)]
    private Span<Inner> ListInnerArcs(Span<Inner> room, out CommonDivisor unit, out ulong longest)
    {
        unit = new CommonDivisor();
        longest = 0;
        int count = 0;
        for (int tail = 0; tail < _window.Length; tail++)
        {
            foreach (ref readonly Arc arc in _graph.ArcsOf(_window[tail]))
            {
                int head = _positions[arc.Other] - _first;
                if ((uint)head < (uint)_window.Length)
                {
                    ulong slack = (ulong)(arc.Length + _values[arc.Other] - _values[_window[tail]]);
                    unit.Include(slack);
                    longest = Math.Max(longest, slack);
                    room[count++] = new Inner(slack, arc.Tag, (ushort)tail, (ushort)head);
                }
            }
        }

        return room[..count];
    }

    /// <summary>An arc within the window, with its ends by their places there.</summary>
    private record struct Inner(ulong Slack, int Tag, ushort Tail, ushort Head);
}
