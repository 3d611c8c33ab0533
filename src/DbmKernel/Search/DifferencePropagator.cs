using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>The constraint <c>Head - Tail &lt;= Length</c> on two variables, while a literal is true.</summary>
/// <param name="Tail">The variable that is subtracted.</param>
/// <param name="Head">The other.</param>
/// <param name="Length">The bound.</param>
/// <param name="Enabler">A Boolean, or <see cref="Literal.True"/>.</param>
/// <param name="Row">A row that it stands for, or -1.</param>
/// <param name="OtherRow">Another, or -1.</param>
internal readonly record struct Edge(int Tail, int Head, long Length, Literal Enabler, int Row = -1, int OtherRow = -1);

/// <summary>
/// Passes bounds along the edges in force, finds negative cycles, and makes false the Booleans whose edges no longer
/// fit between the bounds.
/// </summary>
/// <remarks>
/// An edge is two arcs between sides: from its tail's upper bound to its head's, and from its head's lower bound to its
/// tail's. A cycle shows only where bounds are finite, so if some variable has no lower bound, each has a stand-in that
/// has one, and a third arc joins those.
/// </remarks>
internal sealed class DifferencePropagator : IPropagator
{
    private const int None = -1;

    private readonly Trail _trail;
    private readonly Budget _budget;
    private readonly int _number;
    private readonly int _variableCount;

    /// <summary>A variable's stand-in has its own number plus this, or there are none and it is 0.</summary>
    private readonly int _standIns;

    /// <summary>
    /// By side: the arcs in force, in the order in which they came, and those that a Boolean could add.
    /// </summary>
    private readonly ArcList[] _inForce;
    private readonly ArcList[] _optional;

    /// <summary>The edges that literals have put in force, each with the change that did it.</summary>
    private readonly List<(int Edge, int Change)> _enforced = [];
    private Edge[] _edges = [];
    private int _edgeCount;

    /// <summary>
    /// By a Boolean's side: its last edge, plus 1. By edge: the one before it under the same literal, plus 1.
    /// </summary>
    private int[] _lastEdgeOf = [];
    private int[] _earlierEdge = [];

    /// <summary>How far along the trail bounds have been passed on, edges enforced, and misfits ruled out.</summary>
    private int _spread;
    private int _enabled;
    private int _checked;

    /// <param name="trail">It holds every numeric variable, and nothing else yet.</param>
    /// <param name="solution">By variable, for the edges that always hold. Null if those bound all from below.</param>
    /// <param name="budget">What its work is paid from.</param>
    public DifferencePropagator(Trail trail, long[]? solution, Budget budget)
    {
        _trail = trail;
        _budget = budget;
        _number = trail.Register(this);
        _variableCount = trail.VariableCount;
        _standIns = solution is null ? 0 : _variableCount;
        Array.ForEach(solution ?? [], value => trail.AddVariable(value, Ticks.NoMax));
        _inForce = new ArcList[2 * trail.VariableCount];
        _optional = new ArcList[2 * trail.VariableCount];
    }

    public IEnumerable<int>? WakingSides => null;

    /// <summary>Every edge that is in force, or was when it last propagated.</summary>
    public IEnumerable<Edge> EdgesInForce => _edges.Take(_edgeCount).Where(edge => _trail.IsTrue(edge.Enabler));

    /// <summary>Adds an edge that always holds, before the search, or one under a Boolean that is still open.</summary>
    public void Add(in Edge edge)
    {
        int index = _edgeCount++;
        Growth.Ensure(ref _edges, _edgeCount);
        _edges[index] = edge;
        if (edge.Enabler == Literal.True)
        {
            Enforce(index);
            return;
        }

        Growth.Ensure(ref _lastEdgeOf, 2 * _trail.VariableCount);
        Growth.Ensure(ref _earlierEdge, _edgeCount);
        (_earlierEdge[index], _lastEdgeOf[edge.Enabler.Side]) = (_lastEdgeOf[edge.Enabler.Side], index + 1);
        AddArcs(_optional, index, count: 2);
    }

    /// <summary>Takes in the bounds that the variables were made with.</summary>
    public bool TryStart()
    {
        for (int side = 0; side < 2 * _variableCount; side++)
        {
            if (!TryRelax(side, None) || !TryRuleOut(side))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    public bool Propagate()
    {
        Trail trail = _trail;
        if (!TrySpread(None))
        {
            return false;
        }

        for (; _enabled < trail.Count; _enabled++)
        {
            for (int edge = FirstEdgeOf(trail[_enabled].Side); edge != None; edge = _earlierEdge[edge] - 1)
            {
                if (!TryEnable(edge))
                {
                    return false;
                }
            }
        }

        // Booleans that this sets are taken up at the next call.
        for (int end = trail.Count; _checked < end; _checked++)
        {
            int side = trail[_checked].Side;
            if (side < _optional.Length && trail.LastChangeOf(side) == _checked && !TryRuleOut(side))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    public void Explain(Literal literal, int data, int moment, List<Literal> reasons)
    {
        ref readonly Edge edge = ref _edges[data];
        Blame(edge);
        if (literal.Side >= _inForce.Length)
        {
            // The edge did not fit. The tail's bound is taken as old as will do, and the head's gets the rest.
            long lower = _trail.BoundAt((2 * edge.Head) + 1, moment);
            long upper = _trail.FirstBoundWithin(Literal.AtMost(edge.Tail, ~lower - edge.Length));
            reasons.Add(Literal.AtMost(edge.Tail, upper));
            reasons.Add(Literal.AtLeast(edge.Head, upper + edge.Length + 1));
            return;
        }

        reasons.Add(edge.Enabler);
        reasons.Add(new Literal(SourceOf(edge, literal.Side), literal.Bound - edge.Length));
    }

    [MethodImpl(Compile.Hot)]
    public void Backtrack()
    {
        int count = _trail.Count;
        (_spread, _enabled, _checked) = (
            Math.Min(_spread, count),
            Math.Min(_enabled, count),
            Math.Min(_checked, count)
        );
        while (_enforced is [.., (int edge, int change)] && change >= count)
        {
            _enforced.RemoveAt(_enforced.Count - 1);
            for (int arc = 0; arc < ArcsPerEdge; arc++)
            {
                _inForce[ArcOf(edge, arc).Source].Count--;
            }
        }
    }

    /// <summary>Whether it set a change along an edge, so that the change can be told by that edge's Boolean.</summary>
    public bool HasPassedOn(in Change change) => change.Reason.Propagator == _number && change.Side < _inForce.Length;

    /// <summary>A solution of the edges in force, by variable: the earliest, as far as there is one.</summary>
    public long[] Solution()
    {
        long[] values = new long[_trail.VariableCount];
        for (int variable = 1; variable < values.Length; variable++)
        {
            bool hasStandIn = _standIns > 0 && variable < _variableCount;
            values[variable] = hasStandIn
                ? Math.Clamp(
                    _trail.Lower(variable + _standIns) - _trail.Lower(_standIns),
                    _trail.Lower(variable),
                    _trail.Upper(variable)
                )
                : _trail.Lower(variable);
        }

        return values;
    }

    /// <summary>Whether values, by variable, satisfy a Boolean's edges. Null if it has none.</summary>
    public bool? HoldsAt(Literal enabler, long[] values)
    {
        bool? holds = null;
        for (int edge = FirstEdgeOf(enabler.Side); edge != None; edge = _earlierEdge[edge] - 1)
        {
            holds = holds != false && values[_edges[edge].Head] - values[_edges[edge].Tail] <= _edges[edge].Length;
        }

        return holds;
    }

    /// <summary>
    /// The slack that a Boolean's edge would have between the bounds (Smith and Cheng 1993), and then in the present
    /// solution. Null if it has no edge.
    /// </summary>
    public (double Between, double Now)? SlackOf(Literal enabler)
    {
        if (FirstEdgeOf(enabler.Side) is not (>= 0 and int index))
        {
            return null;
        }

        Edge edge = _edges[index];
        long upper = _trail.Upper(edge.Tail);
        long lower = _trail.Lower(edge.Head);
        double between =
            upper == Ticks.NoMax || lower == Ticks.NoMin
                ? double.PositiveInfinity
                : (double)(upper - lower) + edge.Length;
        return (
            between,
            (double)(_trail.Lower(edge.Tail + _standIns) - _trail.Lower(edge.Head + _standIns)) + edge.Length
        );
    }

    private int ArcsPerEdge => _standIns == 0 ? 2 : 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstEdgeOf(int side) => side < _lastEdgeOf.Length ? _lastEdgeOf[side] - 1 : None;

    /// <summary>Arc 0 passes upper bounds on, arc 1 lower ones, and arc 2 those of the stand-ins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Source, int Target) ArcOf(int edge, int arc)
    {
        (int tail, int head) = (2 * _edges[edge].Tail, 2 * _edges[edge].Head);
        int shift = 1 + ((arc - 1) * 2 * _standIns);
        return arc == 0 ? (tail, head) : (head + shift, tail + shift);
    }

    private static int SourceOf(in Edge edge, int target) =>
        target + ((target & 1) == 0 ? 2 : -2) * (edge.Tail - edge.Head);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Blame(in Edge edge)
    {
        _trail.Blame(edge.Row);
        _trail.Blame(edge.OtherRow);
    }

    private void Enforce(int edge) => AddArcs(_inForce, edge, ArcsPerEdge);

    [MethodImpl(Compile.Hot)]
    private void AddArcs(ArcList[] lists, int edge, int count)
    {
        for (int arc = 0; arc < count; arc++)
        {
            (int source, int target) = ArcOf(edge, arc);
            ref ArcList list = ref lists[source];
            if (list.Items is null || list.Count == list.Items.Length)
            {
                Array.Resize(ref list.Items, (2 * list.Count) + 2);
            }

            list.Items[list.Count++] = new Arc(_edges[edge].Length, target, edge);
        }
    }

    /// <summary>
    /// The arc whose bounds are all finite goes first, so that it meets any cycle before the others go round it.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TryEnable(int edge)
    {
        _enforced.Add((edge, _enabled));
        Enforce(edge);
        _budget.Spend(20);
        long[] bounds = _trail.Bounds;
        long length = _edges[edge].Length;
        for (int arc = ArcsPerEdge - 1; arc >= 0; arc--)
        {
            (int source, int target) = ArcOf(edge, arc);
            if (bounds[source] == Ticks.NoMax || bounds[source] + length >= bounds[target])
            {
                continue;
            }

            if (source == target)
            {
                return FailOnCycle(edge, source);
            }

            if (
                !_trail.TrySet(new Literal(target, bounds[source] + length), new Reason(_number, edge))
                || !TrySpread(source)
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Passes changes on, first in first out. If that lowers the source of a new arc, there is a cycle.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TrySpread(int source)
    {
        Trail trail = _trail;
        for (; _spread < trail.Count; _spread++)
        {
            int side = trail[_spread].Side;
            if (side < _inForce.Length && trail.LastChangeOf(side) == _spread && !TryRelax(side, source))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRelax(int side, int source)
    {
        long[] bounds = _trail.Bounds;
        long bound = bounds[side];
        ReadOnlySpan<Arc> arcs = bound == Ticks.NoMax ? [] : _inForce[side].Items.AsSpan(0, _inForce[side].Count);
        _budget.Spend(6 + (arcs.Length / 2));
        foreach (ref readonly Arc arc in arcs)
        {
            if (bound + arc.Length >= bounds[arc.Target])
            {
                continue;
            }

            if (arc.Target == source)
            {
                return FailOnCycle(arc.Edge, source);
            }

            if (!_trail.TrySet(new Literal(arc.Target, bound + arc.Length), new Reason(_number, arc.Edge)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Walks back from the edge that closes a cycle, along the edges that last lowered each side.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool FailOnCycle(int edge, int source)
    {
        List<Literal> conflict = _trail.Fail();
        int side = source;
        while (true)
        {
            Blame(_edges[edge]);
            conflict.Add(_edges[edge].Enabler);
            side = SourceOf(_edges[edge], side);
            if (side == source)
            {
                return false;
            }

            edge = _trail[_trail.LastChangeOf(side)].Reason.Data;
        }
    }

    [MethodImpl(Compile.Hot)]
    private bool TryRuleOut(int side)
    {
        long[] bounds = _trail.Bounds;
        long bound = bounds[side];
        ReadOnlySpan<Arc> arcs = bound == Ticks.NoMax ? [] : _optional[side].Items.AsSpan(0, _optional[side].Count);
        _budget.Spend(arcs.Length);
        foreach (ref readonly Arc arc in arcs)
        {
            if (
                bound + arc.Length < -bounds[arc.Target ^ 1]
                && !_trail.TrySet(!_edges[arc.Edge].Enabler, new Reason(_number, arc.Edge))
            )
            {
                return false;
            }
        }

        return true;
    }

    private readonly record struct Arc(long Length, int Target, int Edge);

    private struct ArcList
    {
        public Arc[] Items;
        public int Count;
    }
}
