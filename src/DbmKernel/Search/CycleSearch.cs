using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Search;

/// <summary>
/// Seeks a first plan one cycle structure at a time: the nodes that maximum lags tie together. Without deadlines, a
/// project has a plan just if each of those has one, since they can run one after another (Bartusch, Möhring and
/// Radermacher 1988).
/// </summary>
internal sealed class CycleSearch(Shop shop, Precedences precedences, Incumbent incumbent, long seed, Budget budget)
    : ISearcher
{
    /// <summary>By vertex. Each structure has its own zero, until they are put in a row.</summary>
    private readonly long[] _values = new long[shop.VertexCount];
    private readonly Queue<int[]> _waiting = new(
        precedences.Cycles.Where(nodes => nodes.Length > 1).OrderBy(nodes => nodes.Length)
    );
    private (Incumbent Incumbent, CompleteSearch Search)? _current;

    public PlanMethod Method => PlanMethod.ClauseLearning;

    public bool IsDone { get; private set; }

    public void RunUntil(long spent)
    {
        while (budget.Spent < spent && _waiting.TryPeek(out int[]? nodes))
        {
            (Incumbent part, CompleteSearch search) = _current ??= Pose(nodes);
            search.RunUntil(spent);
            if (part.Refutation is List<int> rows)
            {
                // Where a capacity changes, the structure may fit at another time than the one that it was held at.
                incumbent.Refutation = shop.Table.Resources.TrueForAll(resource => resource.Capacity.IsConstant)
                    ? rows
                    : null;
                IsDone = true;
                return;
            }

            if (part.Best is Candidate found)
            {
                Array.ForEach(_waiting.Dequeue(), node => _values[node] = found.Values[node]);
                _current = null;
            }
        }

        IsDone = _waiting.Count == 0;
        if (IsDone)
        {
            OfferInARow();
        }
    }

    /// <summary>One structure's own rows and usages, with one node held at 0.</summary>
    private (Incumbent, CompleteSearch) Pose(int[] nodes)
    {
        budget.Spend(30L * shop.Table.RowCount);
        HashSet<int> members = [.. nodes];
        bool IsMember(int vertex) => vertex != 0 && members.Contains(shop.Groups.NodeOf(vertex));
        ConstraintTable table = shop.Table.Copy(usage => IsMember(usage.Vertex));
        table.Clauses.Clear();
        foreach (
            int index in Enumerable
                .Range(0, table.RowCount)
                .Where(index => table.View.RowAt(index) is var row && !(IsMember(row.From) && IsMember(row.To)))
        )
        {
            table.Rewrite(index, Row.Empty);
        }

        var part = new Incumbent(table, new Goal(null, null));
        var held = new Subproblem
        {
            ExtraRows = [new Row(0, nodes.MinBy(node => shop.PlainSolution[node]), 0, 0)],
            NamesRows = true,
        };
        return (part, new CompleteSearch(new Shop(table, shop.PlainSolution, budget), part, held, seed, budget));
    }

    private void OfferInARow()
    {
        long longestTask = shop
            .Resources.SelectMany(resource => resource.Tasks)
            .Select(shop.Groups.OnNode)
            .Select(task => task.Offset + task.Duration)
            .DefaultIfEmpty()
            .Max();
        long free = 0;
        foreach (int[] nodes in precedences.Cycles)
        {
            long shift = free - nodes.Min(node => _values[node]);
            Array.ForEach(nodes, node => _values[node] += shift);
            free = nodes.Max(node => _values[node]) + longestTask;
        }

        incumbent.Offer(shop.Groups.Spread(_values), [], budget);
    }
}
