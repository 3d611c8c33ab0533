using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Large neighbourhood search (Godard, Laborie and Nuijten 2005): frees some tasks of a good solution, keeps the others
/// in their order, and has the engine look briefly for a better one. It copes with every kind of constraint and cost.
/// Each kind of neighbourhood grows while the engine exhausts it, and shrinks while it does not.
/// </summary>
internal sealed class NeighbourhoodSearch : ISearcher
{
    private const int ConflictsPerTry = 200;
    private const int FewestFree = 2;

    /// <summary>With costs, and more tasks than this, those far from the free ones keep their times too.</summary>
    private const int MostThatMove = 200;

    private readonly Shop _shop;
    private readonly Incumbent _incumbent;
    private readonly Budget _budget;
    private readonly SplitMix _random;

    /// <summary>The nodes that have a choice to make.</summary>
    private readonly int[] _nodes;

    /// <summary>
    /// Sets of such nodes that belong together: the tasks of a resource, and those that maximum lags tie.
    /// </summary>
    private readonly int[][][] _groups;
    private readonly double[] _sizes;

    public NeighbourhoodSearch(Shop shop, Precedences? precedences, Incumbent incumbent, long seed, Budget budget)
    {
        _shop = shop;
        _incumbent = incumbent;
        _budget = budget;
        _random = new SplitMix(seed);
        int[][] resources =
        [
            .. shop.Resources.Select(resource =>
                resource.Tasks.Select(task => shop.Groups.NodeOf(task.Vertex)).ToArray()
            ),
        ];
        IEnumerable<int> inClauses = shop
            .Table.Clauses.SelectMany(clause => clause.Alternatives)
            .SelectMany(row => (int[])[row.From, row.To]);
        IEnumerable<int> withModes = shop
            .Table.Activities.Values.Where(activity => activity.HasChoice)
            .Select(activity => activity.Start);
        HashSet<int> nodes =
        [
            .. resources.SelectMany(tasks => tasks),
            .. inClauses.Concat(withModes).Select(shop.Groups.NodeOf),
        ];
        nodes.Remove(0);
        _nodes = [.. nodes.Order()];
        int[][] cycles =
        [
            .. (precedences?.Cycles ?? [])
                .Select(cycle => Array.FindAll(cycle, nodes.Contains))
                .Where(cycle => cycle.Length > 1),
        ];
        _groups = [.. ((int[][][])[resources, cycles]).Where(groups => groups.Length > 1)];
        _sizes = [.. Enumerable.Repeat(10.0, 2 + _groups.Length)];
    }

    public PlanMethod Method => PlanMethod.NeighbourhoodSearch;

    public void RunUntil(long spent)
    {
        while (_budget.Spent < spent && !_incumbent.IsSettled)
        {
            int kind = _random.Below(_sizes.Length);
            bool isExhausted = Improve(Around(_incumbent.Best!, kind));
            _sizes[kind] = Math.Clamp(
                _sizes[kind] * (isExhausted ? 1.05 : 0.9),
                FewestFree,
                Math.Max(FewestFree, _nodes.Length)
            );
        }
    }

    /// <summary>Gives true if it has shown that the neighbourhood holds nothing better.</summary>
    private bool Improve(Subproblem part)
    {
        Candidate best = part.Centre!;
        if (_incumbent.Goal.Objective is int objective)
        {
            part.ExtraRows.Add(Row.Arc(0, objective, (long)best.Score!.Value - 1));
        }

        if (ShopSearch.Of(_shop, _incumbent.Goal, part, _random.Below(int.MaxValue), _budget) is not ShopSearch search)
        {
            return true;
        }

        search.Follow(best);
        search.Cap(best.Score!.Value - 1);
        long limit = ConflictsPerTry;
        while (search.Engine.Conflicts < limit && !_incumbent.IsSettled)
        {
            switch (search.Engine.RunUntil(_budget.Spent + 20_000))
            {
                case false:
                    return true;
                case true:
                    (long[] values, int[] modes) = search.Solution();
                    best = _incumbent.Offer(values, modes, _budget)!;
                    search.Follow(best);
                    search.Cap(best.Score!.Value - 1);
                    break;
            }
        }

        return false;
    }

    private Subproblem Around(Candidate centre, int kind)
    {
        _budget.Spend(30L * _nodes.Length);
        int[] byTime = [.. _nodes];
        Array.Sort(Array.ConvertAll(byTime, node => centre.Values[node]), byTime);
        int size = Math.Min((int)_sizes[kind], byTime.Length);
        int first = Math.Clamp(_random.Below(byTime.Length + size) - size, 0, byTime.Length - size);
        int reach = _incumbent.Goal.Costs is null ? byTime.Length : Math.Max(MostThatMove / 2, size);
        Range moving = Math.Max(0, first - reach)..Math.Min(byTime.Length, first + size + reach);
        HashSet<int> free = kind switch
        {
            0 => [.. byTime.AsSpan(first, size)],
            1 =>
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(_ => byTime.AsSpan(moving) is var near ? near[_random.Below(near.Length)] : 0),
            ],
            _ => FromGroups(_groups[kind - 2], size, centre.Values, centre.Values[byTime[first]]),
        };

        // Tasks that are left out have no time, and are worth trying anywhere.
        int[] absent =
        [
            .. _nodes.Where(node => centre.Order.Modes is [_, ..] modes && modes[node] == ActivityRows.Absent),
        ];
        free.UnionWith(absent.Take(1 + (size / 4)).Select(_ => absent[_random.Below(absent.Length)]));
        IEnumerable<int> far = byTime[..moving.Start].Concat(byTime[moving.End..]).Where(node => !free.Contains(node));
        return new Subproblem
        {
            Centre = centre,
            IsFree = [.. Enumerable.Range(0, _shop.VertexCount).Select(vertex => IsFree(vertex, free))],
            ExtraRows = [.. far.Select(node => new Row(0, node, centre.Values[node], centre.Values[node]))],
        };
    }

    private bool IsFree(int vertex, HashSet<int> nodes) =>
        nodes.Contains(_shop.Groups.NodeOf(_shop.Table.Optional.GetValueOrDefault(vertex, vertex)));

    /// <summary>Whole groups, but of one that is too large the part nearest to a time.</summary>
    private HashSet<int> FromGroups(int[][] groups, int size, long[] values, long time)
    {
        HashSet<int> free = [];
        for (int tries = 0; free.Count < size && tries < size; tries++)
        {
            int[] group = groups[_random.Below(groups.Length)];
            free.UnionWith(
                group.OrderBy(node => Math.Abs(values[node] - time)).Take(Math.Max(size / 2, Math.Min(size, 20)))
            );
        }

        return free;
    }
}
