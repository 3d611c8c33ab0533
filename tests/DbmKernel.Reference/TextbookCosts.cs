namespace DbmKernel.Reference;

/// <summary>The least total of weights and missed preferences, by successive shortest paths on the dual flow.</summary>
internal sealed class TextbookCosts
{
    /// <summary>Arc i and arc i ^ 1 are each other's reverse. A hard arc has no limit, which is null.</summary>
    private readonly List<Inequality> _arcs = [];
    private readonly List<Int128?> _rooms = [];
    private readonly Int128[] _excesses;
    private Int128 _total;

    private TextbookCosts(long[] weights)
    {
        _excesses = Array.ConvertAll(weights, weight => (Int128)weight);
        _excesses[0] = -weights.Skip(1).Sum();
    }

    /// <summary>What values cost. Both they and the weights are by vertex.</summary>
    public static Int128 CostOf(long[] x, long[] weights, IEnumerable<(Inequality Arc, long Price)> wishes)
    {
        Int128 total = x.Zip(weights, Math.BigMul).Aggregate(Int128.Zero, (sum, term) => sum + term);
        foreach ((Inequality arc, long price) in wishes)
        {
            total += price * Int128.Max(0, (Int128)x[arc.To] - x[arc.From] - arc.Length);
        }

        return total;
    }

    /// <summary>The least total over a feasible system, or null if there is no least.</summary>
    public static Int128? Least(
        IReadOnlyList<Inequality> hard,
        long[] weights,
        IEnumerable<(Inequality Arc, long Price)> wishes
    )
    {
        Int128[] x = Textbook.BellmanFord(weights.Length, hard)!;
        var flow = new TextbookCosts(weights);
        foreach (Inequality arc in hard)
        {
            flow.Add(arc, null);
        }

        // With every missed wish full, no cycle that has room is negative.
        foreach ((Inequality arc, long price) in wishes)
        {
            flow.Add(arc, price);
            if (x[arc.To] - x[arc.From] > arc.Length)
            {
                flow.Send(flow._arcs.Count - 2, price);
            }
        }

        while (Array.FindIndex(flow._excesses, excess => excess > 0) is >= 0 and int source)
        {
            if (!flow.TryAugment(source))
            {
                return null;
            }
        }

        return flow._total;
    }

    private void Add(Inequality arc, Int128? room)
    {
        _arcs.AddRange(arc, new Inequality(arc.To, arc.From, -arc.Length));
        _rooms.AddRange(room, 0);
    }

    private void Send(int arc, Int128 amount)
    {
        _rooms[arc] -= amount;
        _rooms[arc ^ 1] += amount;
        _excesses[_arcs[arc].From] -= amount;
        _excesses[_arcs[arc].To] += amount;
        _total -= amount * _arcs[arc].Length;
    }

    private bool TryAugment(int source)
    {
        int?[] lastArcs = ShortestPaths(source);
        int sink = Enumerable
            .Range(0, lastArcs.Length)
            .FirstOrDefault(vertex => lastArcs[vertex] is not null && _excesses[vertex] < 0, -1);
        if (sink < 0)
        {
            return false;
        }

        List<int> path = [];
        for (int vertex = sink; vertex != source; vertex = _arcs[path[^1]].From)
        {
            path.Add(lastArcs[vertex]!.Value);
        }

        Int128 amount = path.Select(arc => _rooms[arc]).Append(_excesses[source]).Append(-_excesses[sink]).Min()!.Value;
        path.ForEach(arc => Send(arc, amount));
        return true;
    }

    private int?[] ShortestPaths(int source)
    {
        var distances = new Int128?[_excesses.Length];
        int?[] lastArcs = new int?[_excesses.Length];
        distances[source] = 0;
        bool changed = true;
        while (changed)
        {
            changed = false;
            foreach ((int index, Inequality arc) in _arcs.Index().Where(entry => _rooms[entry.Index] != 0))
            {
                if (
                    distances[arc.From] + arc.Length is Int128 offer
                    && offer < (distances[arc.To] ?? Textbook.Infinity)
                )
                {
                    distances[arc.To] = offer;
                    lastArcs[arc.To] = index;
                    changed = true;
                }
            }
        }

        return lastArcs;
    }
}
