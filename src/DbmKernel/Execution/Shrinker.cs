using DbmKernel.Storage;

namespace DbmKernel.Execution;

/// <summary>
/// Leaves one member of a conflict out at a time, until each is known to be needed. One that is needed stays so as
/// others go. Along a chain a single check does for all: without a member, its neighbour would dangle, which mostly
/// does no harm.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="mayReact">Whether the question is dynamic controllability, and not strong.</param>
/// <param name="refute">Gives the rows of a conflict in a part of it, or null.</param>
internal sealed class Shrinker(Stnu network, bool mayReact, Func<Stnu, List<int>?> refute)
{
    private readonly HashSet<int> _needed = [];
    private HashSet<int> _observed = [];

    /// <summary>Takes and gives rows in rising order.</summary>
    public List<int> Shrink(List<int> core)
    {
        // Without a link it is a simple cycle, whose rest is spare only beside a row that fails by itself.
        int alone = core.FindIndex(index => RowAt(index).Min > RowAt(index).Max);
        if (alone >= 0 || !core.Exists(network.IsLink))
        {
            return alone >= 0 ? [core[alone]] : core;
        }

        _observed = [.. core.Where(network.IsLink).Select(link => RowAt(link).To)];
        int[] chainsFromTheirStart =
        [
            .. core.OrderBy(index => network.IsLink(index) && _observed.Contains(RowAt(index).From)),
        ];
        ILookup<int, int> membersAt = MembersByVertex(core);
        foreach (int member in chainsFromTheirStart)
        {
            if (_needed.Contains(member) || core.BinarySearch(member) < 0)
            {
                continue;
            }

            List<int> others = core.FindAll(other => other != member);
            if (refute(network.Part(others)) is List<int> smaller)
            {
                core = smaller.ConvertAll(place => others[place]);
                membersAt = MembersByVertex(core);
            }
            else
            {
                MarkChainFrom(member, membersAt);
            }
        }

        return core;
    }

    private Row RowAt(int index) => network.Rows.Span[index];

    private ILookup<int, int> MembersByVertex(List<int> core) =>
        core.SelectMany(index => new[] { RowAt(index).From, RowAt(index).To }, (index, vertex) => (index, vertex))
            .ToLookup(end => end.vertex, end => end.index);

    /// <summary>Whether a member can always be met, if nothing else names one of its ends.</summary>
    private bool IsHarmless(int member, int looseEnd)
    {
        Row row = RowAt(member);
        if (network.IsLink(member))
        {
            return looseEnd == row.To;
        }

        int anchor = row.From + row.To - looseEnd;
        bool mayFollow = looseEnd == row.To ? row.Max >= 0 : row.Min <= 0;
        return !row.HasMin || !row.HasMax || (mayReact ? mayFollow : !_observed.Contains(anchor));
    }

    private void MarkChainFrom(int first, ILookup<int, int> membersAt)
    {
        Stack<int> marked = new([first]);
        _needed.Add(first);
        while (marked.TryPop(out int member))
        {
            Row row = RowAt(member);
            IEnumerable<int> joints = new[] { row.From, row.To }.Where(vertex =>
                vertex != 0 && membersAt[vertex].Count() == 2
            );
            foreach (int vertex in joints.Where(vertex => IsHarmless(member, vertex)))
            {
                foreach (int neighbour in membersAt[vertex].Where(_needed.Add))
                {
                    marked.Push(neighbour);
                }
            }
        }
    }
}
