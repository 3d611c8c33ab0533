using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Execution;

/// <summary>
/// What a fixed timetable must satisfy (Vidal and Fargier 1999). An observed event is a chosen one, its root, plus a
/// chain of durations. So each row becomes one between roots, in its worst case, less the durations that both ends
/// share.
/// </summary>
internal sealed class StrongForm
{
    private const int NoLink = -1;

    private readonly Stnu _network;
    private readonly Chain[] _chains;

    public StrongForm(Stnu network)
    {
        _network = network;
        _chains = new Chain[network.VertexCount];
        for (int vertex = 0; vertex < _chains.Length; vertex++)
        {
            _chains[vertex] = new Chain(NoLink, vertex, vertex, vertex, 0, 0, 0);
        }

        ILookup<int, int> linksFrom = network.Links.ToLookup(link => network.Rows.Span[link].From);
        HashSet<int> ends = [.. network.Links.Select(link => network.Rows.Span[link].To)];
        Stack<int> next = new(linksFrom.Where(links => !ends.Contains(links.Key)).SelectMany(links => links));
        while (next.TryPop(out int link))
        {
            Hang(link);
            foreach (int later in linksFrom[network.Rows.Span[link].To])
            {
                next.Push(later);
            }
        }

        Rows = network.Rows.ToArray();
        for (int index = 0; index < Rows.Length; index++)
        {
            bool isObserved = _chains[Rows[index].From].Depth + _chains[Rows[index].To].Depth > 0;
            if (isObserved && _chains[Rows[index].To].Link != index)
            {
                Rows[index] = OnRoots(Rows[index]);
            }
        }
    }

    /// <summary>In place of the network's own. The links stay, and nothing else names their ends.</summary>
    public Row[] Rows { get; }

    /// <summary>
    /// Rows, in rising order, that have no fixed timetable by themselves. Null if the network has one.
    /// </summary>
    public List<int>? Refute(CancellationToken cancellation)
    {
        if (ExtremeSolution.Find(Rows, new long[_chains.Length], latest: false, cancellation) is not { } cycle)
        {
            return null;
        }

        SortedSet<int> members = [.. cycle.Select(tag => tag >> 1)];
        bool[] isClimbed = new bool[_chains.Length];
        foreach (Row row in cycle.Select(tag => _network.Rows.Span[tag >> 1]))
        {
            foreach (int end in (ReadOnlySpan<int>)[row.From, row.To])
            {
                for (
                    int vertex = end;
                    _chains[vertex].Link != NoLink && !isClimbed[vertex];
                    vertex = _chains[vertex].Parent
                )
                {
                    isClimbed[vertex] = true;
                    members.Add(_chains[vertex].Link);
                }
            }
        }

        return [.. members];
    }

    /// <summary>
    /// The jumps are those of a skew-binary list, by which any ancestor is a logarithmic number of steps away.
    /// </summary>
    private void Hang(int link)
    {
        Row row = _network.Rows.Span[link];
        Chain parent = _chains[row.From];
        Chain jumped = _chains[parent.Jump];
        bool areEven = parent.Depth - jumped.Depth == jumped.Depth - _chains[jumped.Jump].Depth;
        _chains[row.To] = new Chain(
            link,
            row.From,
            areEven ? jumped.Jump : row.From,
            parent.Root,
            parent.Depth + 1,
            parent.Least + row.Min,
            parent.Most + row.Max
        );
    }

    private Row OnRoots(in Row row)
    {
        Chain from = _chains[row.From];
        Chain to = _chains[row.To];
        Chain shared = from.Root == to.Root ? _chains[LastShared(row.From, row.To)] : default;
        Int128 sharedSpread = shared.Most - shared.Least;
        long min = row.HasMin
            ? Ticks.Within(row.Min - to.Least + from.Most - sharedSpread, Limits.MaxConstant)
            : row.Min;
        long max = row.HasMax
            ? Ticks.Within(row.Max - to.Most + from.Least + sharedSpread, Limits.MaxConstant)
            : row.Max;
        return new Row(from.Root, to.Root, min, max, row.Stamp);
    }

    private int LastShared(int one, int other)
    {
        int depth = Math.Min(_chains[one].Depth, _chains[other].Depth);
        one = AncestorAt(one, depth);
        other = AncestorAt(other, depth);
        while (one != other)
        {
            bool mayJump = _chains[one].Jump != _chains[other].Jump;
            one = mayJump ? _chains[one].Jump : _chains[one].Parent;
            other = mayJump ? _chains[other].Jump : _chains[other].Parent;
        }

        return one;
    }

    private int AncestorAt(int vertex, int depth)
    {
        while (_chains[vertex].Depth > depth)
        {
            Chain chain = _chains[vertex];
            vertex = _chains[chain.Jump].Depth >= depth ? chain.Jump : chain.Parent;
        }

        return vertex;
    }

    /// <summary>
    /// The links from a vertex's root to it: the last of them, their number, and their least and greatest sum.
    /// </summary>
    private readonly record struct Chain(
        int Link,
        int Parent,
        int Jump,
        int Root,
        int Depth,
        Int128 Least,
        Int128 Most
    );
}
