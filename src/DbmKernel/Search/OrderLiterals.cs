namespace DbmKernel.Search;

/// <summary>
/// The Booleans that put one task before another. Each edge has one, however many resources ask for it.
/// </summary>
internal sealed class OrderLiterals(Engine engine)
{
    private readonly Dictionary<(int Tail, int Head, long Length), Literal> _literals = [];

    /// <summary>By Boolean that orders tasks which may not meet: the pairs of presences under which they do.</summary>
    private readonly Dictionary<int, List<(Literal One, Literal Other)>> _meetings = [];

    public Literal? Find(in Edge edge) => _literals.TryGetValue(KeyOf(edge), out Literal literal) ? literal : null;

    /// <summary>A literal under which an edge holds. Where it is false, the edge may hold all the same.</summary>
    public Literal Implying(in Edge edge)
    {
        if (Find(edge) is not Literal literal)
        {
            literal = engine.AddBoolean(urgency: 0);
            Attach(edge, literal);
        }

        return literal;
    }

    /// <summary>A Boolean with an edge on each literal. Gives that of the first.</summary>
    public Literal Either(in Edge first, in Edge second, double? urgency = null)
    {
        Literal literal = engine.AddBoolean(urgency);
        Attach(first, literal);
        Attach(second, !literal);
        return literal;
    }

    /// <summary>Has one of two tasks go before the other, if both take place.</summary>
    public void Separate(in Interval one, in Interval other, long gap, long backGap, double? urgency = null)
    {
        Edge forth = one.Before(other, gap);
        Edge back = other.Before(one, backGap);
        bool areSure = one.Presence == Literal.True && other.Presence == Literal.True;
        if (areSure && Find(forth) is null && Find(back) is null)
        {
            Either(
                forth with
                {
                    Row = one.Row,
                    OtherRow = other.Row,
                },
                back with
                {
                    Row = one.Row,
                    OtherRow = other.Row,
                },
                urgency
            );
            return;
        }

        Literal[] orders = [Implying(forth), Implying(back)];
        if (orders[0] == !orders[1])
        {
            return;
        }

        foreach (Literal order in orders)
        {
            _meetings.TryAdd(order.Variable, []);
            _meetings[order.Variable].Add((one.Presence, other.Presence));
        }

        engine.Branching.IsNeedless ??= CannotMeet;
        engine.Clauses.Add([.. orders.Append(!one.Presence).Append(!other.Presence).Distinct()], one.Row, other.Row);
    }

    private static (int, int, long) KeyOf(in Edge edge) => (edge.Tail, edge.Head, edge.Length);

    private void Attach(in Edge edge, Literal literal)
    {
        _literals.TryAdd(KeyOf(edge), literal);
        engine.Differences.Add(edge with { Enabler = literal });
    }

    private bool CannotMeet(Literal order) =>
        _meetings.TryGetValue(order.Variable, out var meetings)
        && meetings.TrueForAll(pair => engine.Trail.IsFalse(pair.One) || engine.Trail.IsFalse(pair.Other));
}
