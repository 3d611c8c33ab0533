using DbmKernel.Sequencing.Shops;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Puts the edges of true literals in force, finds negative cycles, and rules out the edges that no longer fit between
/// the bounds.
/// </summary>
internal sealed class DifferencePropagator
{
    private readonly Assignment _assignment;
    private readonly Budget _budget;
    private readonly int _anchor;
    private readonly int[] _firstEdgeOf;
    private readonly BoundTrail[] _trails;
    private readonly Candidate[][] _leaving;
    private readonly Candidate[][] _entering;
    private readonly Stack<int> _enforced = [];
    private readonly List<(int Enforced, int First, int Upper, int Lower)> _levels = [];
    private int _upperChecked;
    private int _lowerChecked;

    public DifferencePropagator(BooleanForm form, Assignment assignment, Budget budget)
    {
        _budget = budget;
        _anchor = form.Anchor;
        _assignment = assignment;
        Edges = [.. form.Edges];
        _firstEdgeOf = [.. form.FirstEdgeOf];
        long[] unreached = [.. Enumerable.Repeat(Ticks.NoMax, form.VertexCount)];
        Upper = Start([.. unreached], reversed: false, form);
        Lower = Start(unreached, reversed: true, form);
        Upper.Spread(form.Anchor, 0);
        Lower.Spread(form.Anchor, 0);

        // The first trail must reach every vertex, to see every cycle. Where lower bounds do not, one more starts from
        // a solution.
        _trails = [Lower, Upper];
        if (Lower.Distances.Contains(Ticks.NoMax))
        {
            long[] negated = Array.ConvertAll(form.PlainSolution, value => -value);
            _trails = [Start(negated, reversed: true, form), Lower, Upper];
        }
        _leaving = CandidatesBySource(Upper, form);
        _entering = CandidatesBySource(Lower, form);
    }

    public Edge[] Edges { get; }

    /// <summary>Distances from the anchor: each vertex's greatest value.</summary>
    public BoundTrail Upper { get; }

    /// <summary>Distances to the anchor: minus each vertex's least value.</summary>
    public BoundTrail Lower { get; }

    /// <summary>
    /// Puts a true literal's edges in force. If one cannot be, gives false and leaves the reason with the explainer.
    /// </summary>
    public bool TryEnforce(int literal, Explainer explainer)
    {
        for (int edge = _firstEdgeOf[literal]; edge < _firstEdgeOf[literal + 1]; edge++)
        {
            long tailBound = Upper.Distances[Edges[edge].Tail];
            long headBound = Lower.Distances[Edges[edge].Head];
            if (Misfits(tailBound, Edges[edge].Length, headBound))
            {
                explainer.MisfitConflict(new Reason(null, edge, tailBound, headBound));
                return false;
            }

            _enforced.Push(edge);
            foreach (BoundTrail trail in _trails)
            {
                trail.Enforce(edge);
            }

            foreach (BoundTrail trail in _trails)
            {
                int before = trail.Count;
                int end = trail.Follow(edge);
                _budget.Spend(6 + (8L * (trail.Count - before)));
                if (end != BoundTrail.NoChange)
                {
                    explainer.CycleConflict(trail, end, edge);
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Makes false each open literal with an edge that the changed bounds leave no room for.</summary>
    public void RuleOutMisfits()
    {
        RuleOut(Upper, Lower, _leaving, ref _upperChecked);
        RuleOut(Lower, Upper, _entering, ref _lowerChecked);
    }

    /// <summary>
    /// The side of a Boolean that leaves more slack (Smith and Cheng 1993) or, with no upper bounds, delays less.
    /// </summary>
    public int RoomierLiteral(int boolean)
    {
        int first = 2 * boolean;
        int second = first + 1;
        return RoomOf(second).CompareTo(RoomOf(first)) > 0 ? second : first;
    }

    /// <summary>The side of a Boolean that some values, by vertex, take. Null if neither side has an edge.</summary>
    public int? LiteralAt(int boolean, long[] values)
    {
        int first = 2 * boolean;
        if (_firstEdgeOf[first] == _firstEdgeOf[first + 2])
        {
            return null;
        }

        int literal = _firstEdgeOf[first] < _firstEdgeOf[first + 1] ? first : first + 1;
        foreach (Edge edge in Edges.AsSpan(_firstEdgeOf[literal].._firstEdgeOf[literal + 1]))
        {
            if (values[edge.Head] - values[edge.Tail] > edge.Length)
            {
                return literal ^ 1;
            }
        }

        return literal;
    }

    /// <summary>A solution of the edges in force, by variable, within any cap.</summary>
    public long[] Solution()
    {
        long[] distances = _trails[0].Distances;
        long[] values = new long[distances.Length - 1];
        for (int vertex = 1; vertex < distances.Length; vertex++)
        {
            long ceiling = _anchor == 0 ? Upper.Distances[vertex] : Ticks.NoMax;
            values[vertex - 1] = Math.Min(distances[0] - distances[vertex], ceiling);
        }

        return values;
    }

    public void OpenLevel() => _levels.Add((_enforced.Count, _trails[0].Count, Upper.Count, Lower.Count));

    /// <summary>How many of a trail's changes were made before any decision.</summary>
    public int RootCountOf(BoundTrail trail)
    {
        if (_levels.Count == 0)
        {
            return trail.Count;
        }

        return trail == Upper ? _levels[0].Upper : _levels[0].Lower;
    }

    public void BackTo(int level)
    {
        (int enforced, int first, _upperChecked, _lowerChecked) = _levels[level];
        _levels.RemoveRange(level, _levels.Count - level);
        _trails[0].BackTo(first);
        Upper.BackTo(_upperChecked);
        Lower.BackTo(_lowerChecked);
        while (_enforced.Count > enforced)
        {
            int edge = _enforced.Pop();
            foreach (BoundTrail trail in _trails)
            {
                trail.Release(edge);
            }
        }
    }

    private static bool Misfits(long oneBound, long length, long otherBound) =>
        oneBound != Ticks.NoMax && oneBound + length < -otherBound;

    private BoundTrail Start(long[] distances, bool reversed, BooleanForm form)
    {
        _budget.Spend(4L * Edges.Length);
        var trail = new BoundTrail(Edges, distances, reversed);
        for (int edge = 0; edge < form.PlainEdgeCount; edge++)
        {
            trail.Enforce(edge);
        }

        return trail;
    }

    private Candidate[][] CandidatesBySource(BoundTrail trail, BooleanForm form)
    {
        var lists = new List<Candidate>?[form.VertexCount];
        for (int edge = form.PlainEdgeCount; edge < Edges.Length; edge++)
        {
            _budget.Spend(10);
            Edge arc = Edges[edge];
            ref List<Candidate>? list = ref lists[trail.SourceOf(arc)];
            list ??= [];
            list.Add(new Candidate(arc.Length, trail.TargetOf(arc), arc.Literal, edge));
        }

        return [.. lists.Select(list => list?.ToArray() ?? [])];
    }

    private void RuleOut(BoundTrail changed, BoundTrail opposite, Candidate[][] candidates, ref int next)
    {
        long[] opposites = opposite.Distances;
        for (; next < changed.Count; next++)
        {
            int vertex = changed[next].Vertex;
            long bound = changed[next].Distance;
            if (changed.LastChangeOf(vertex) != next)
            {
                continue;
            }

            _budget.Spend(candidates[vertex].Length);
            foreach (ref readonly Candidate candidate in candidates[vertex].AsSpan())
            {
                if (
                    Misfits(bound, candidate.Length, opposites[candidate.Other])
                    && _assignment.IsOpen(candidate.Literal)
                )
                {
                    ref readonly Edge edge = ref Edges[candidate.Edge];
                    _assignment.Set(
                        candidate.Literal ^ 1,
                        new Reason(null, candidate.Edge, Upper.Distances[edge.Tail], Lower.Distances[edge.Head])
                    );
                }
            }
        }
    }

    private (Int128 Slack, Int128 SlackNow) RoomOf(int literal)
    {
        if (_firstEdgeOf[literal] == _firstEdgeOf[literal + 1])
        {
            return (Int128.MaxValue, 0);
        }

        Edge edge = Edges[_firstEdgeOf[literal]];
        long upper = Upper.Distances[edge.Tail];
        long lower = Lower.Distances[edge.Head];
        long[] now = _trails[0].Distances;
        bool isOpen = upper == Ticks.NoMax || lower == Ticks.NoMax;
        Int128 slack = isOpen ? Int128.MaxValue : (Int128)upper + edge.Length + lower;
        Int128 slackNow = (Int128)edge.Length + now[edge.Head] - now[edge.Tail];
        return (slack, slackNow);
    }

    /// <summary>An edge of some alternative, as seen from one end.</summary>
    private readonly record struct Candidate(long Length, int Other, int Literal, int Edge);
}
