namespace DbmKernel.Benchmarks.Workloads;

/// <summary>
/// A best-first search over seeded edits. The open state whose edits have moved the fewest events is expanded into
/// four, each with one more edit, and then dropped. Both ways of keeping states visit the same ones.
/// </summary>
internal sealed class BestFirst(EditMix mix, int expansions)
{
    private const int Children = 4;

    private readonly Constraint[] _edits =
    [
        .. mix.Edits.Where(edit => edit.Kind == EditKind.Propagates).Select(edit => edit.Constraint),
    ];

    public long WithSnapshots()
    {
        Network network = mix.Network;
        using Snapshot start = network.Snapshot();
        Snapshot? Child(Snapshot parent, Constraint edit, out long cost)
        {
            network.Restore(parent);
            bool fits = network.TryAdd(edit, out _);
            cost = network.LastMoved.Length;
            return fits ? network.Snapshot() : null;
        }

        long total = Search(network.Snapshot(), Child, state => state.Dispose());
        network.Restore(start);
        return total;
    }

    public long WithCopies()
    {
        static Network? Child(Network parent, Constraint edit, out long cost)
        {
            Network copy = parent.Copy();
            bool fits = copy.TryAdd(edit, out _);
            cost = copy.LastMoved.Length;
            return fits ? copy : null;
        }

        return Search(mix.Network, Child, _ => { });
    }

    private delegate T? Expand<T>(T parent, Constraint edit, out long cost);

    private long Search<T>(T root, Expand<T> expand, Action<T> release)
        where T : class
    {
        PriorityQueue<T, (long Cost, int Order)> open = new([(root, (0L, 0))]);
        long total = 0;
        int made = 0;
        while (made < Children * expansions && open.TryDequeue(out T? parent, out (long Cost, int) key))
        {
            total += key.Cost;
            for (int child = 0; child < Children; child++)
            {
                made++;
                if (expand(parent, _edits[made % _edits.Length], out long cost) is T state)
                {
                    open.Enqueue(state, (key.Cost + cost, made));
                }
            }

            release(parent);
        }

        foreach ((T state, _) in open.UnorderedItems)
        {
            release(state);
        }

        return total;
    }
}
