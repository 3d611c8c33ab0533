using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Shops;

/// <summary>
/// Dominance between nodes that could trade places, such as two aircraft of one weight. If they are tied to all else in
/// the same way, and one has the earlier window and the steeper costs, then sorting their two values breaks nothing and
/// costs nothing. So some best solution has every such pair in order.
/// </summary>
internal sealed class Dominance(Shop shop, Precedences precedences, NodeCosts? costs, Budget budget)
{
    /// <summary>
    /// Finding such nodes takes up to cubic time, and more nodes than this are not searched to the end anyway.
    /// </summary>
    private const int MostNodes = 200;

    private readonly Dictionary<int, List<Tie>> _ties = [];

    private readonly Dictionary<int, int> _modeCounts = [];

    private enum Kind
    {
        Follows,
        Precedes,
        Separated,
        Task,
        Demand,
        Setup,
    }

    /// <summary>Rows that some best solution satisfies. They prove nothing about the other solutions.</summary>
    public List<Row> Rows(int? objective)
    {
        List<int> nodes = Candidates(objective);
        if (nodes.Count > MostNodes)
        {
            return [];
        }

        CollectTies(nodes);
        List<List<int>> families = [];
        foreach (int node in nodes)
        {
            if (families.Find(family => AreInterchangeable(family[0], node)) is not List<int> own)
            {
                own = [];
                families.Add(own);
            }

            own.Add(node);
        }

        return [.. families.SelectMany(RowsWithin)];
    }

    /// <summary>The nodes with a choice to make, if all their clauses are separations.</summary>
    private List<int> Candidates(int? objective)
    {
        bool[] hasChoice = new bool[shop.VertexCount];
        bool[] isSeparation = new bool[shop.Table.Clauses.Count];
        for (int index = 0; index < shop.Separations.Count; index++)
        {
            Separation separation = shop.Separations[index];
            hasChoice[separation.One] = true;
            hasChoice[separation.Other] = true;
            isSeparation[separation.Clause] = true;
        }

        foreach (Usage task in shop.Resources.SelectMany(resource => resource.Tasks))
        {
            hasChoice[shop.Groups.NodeOf(task.Vertex)] = true;
        }

        IEnumerable<ClauseRows> others = shop.Table.Clauses.Where((_, index) => !isSeparation[index]);
        foreach (Row row in others.SelectMany(clause => clause.Alternatives))
        {
            hasChoice[shop.Groups.NodeOf(row.From)] = false;
            hasChoice[shop.Groups.NodeOf(row.To)] = false;
        }

        // Nodes trade their modes too, so each must be one activity, with a usage in every mode and no price.
        HashSet<(int, int)> used =
        [
            .. shop.Resources.SelectMany(resource => resource.Tasks).Select(task => (task.Vertex, task.Mode)),
        ];
        foreach (ActivityRows activity in shop.Table.Activities.Values.Where(activity => activity.HasChoice))
        {
            int node = shop.Groups.NodeOf(activity.Start);
            bool isPlain =
                activity.SkipPrice is null
                && Enumerable.Range(0, activity.Durations.Length).All(mode => used.Contains((activity.Start, mode)));
            hasChoice[node] &=
                isPlain
                && activity.Durations.Distinct().Count() == 1
                && _modeCounts.TryAdd(node, activity.Durations.Length);
        }

        hasChoice[shop.Groups.NodeOf(objective ?? 0)] = false;
        return
        [
            .. Enumerable
                .Range(1, shop.VertexCount - 1)
                .Where(node => hasChoice[node] && costs?.IsShared[node] != true),
        ];
    }

    private void CollectTies(List<int> nodes)
    {
        foreach (int node in nodes)
        {
            IEnumerable<Separation> separations = shop
                .Separations.At(node)
                .Select(index => shop.Separations[index].From(node));
            _ties[node] =
            [
                .. precedences.Before[node].Select(lag => new Tie(lag.Node, Kind.Follows, lag.Length, 0)),
                .. precedences.After[node].Select(lag => new Tie(lag.Node, Kind.Precedes, lag.Length, 0)),
                .. separations.Select(apart => new Tie(apart.Other, Kind.Separated, apart.Gap, apart.BackGap)),
            ];
            budget.Spend(50L * _ties[node].Count);
        }

        for (int machine = 0; machine < shop.Table.Resources.Count; machine++)
        {
            CollectUsages(machine);
        }

        foreach (List<Tie> ties in _ties.Values)
        {
            ties.Sort(Tie.Compare);
        }
    }

    private void CollectUsages(int machine)
    {
        ShopResource resource = shop.Resources[machine];
        foreach (Usage task in resource.Tasks.Where(task => _ties.ContainsKey(shop.Groups.NodeOf(task.Vertex))))
        {
            budget.Spend(20L * (resource.Stated!.Setups is null ? 1 : resource.Tasks.Length));
            Usage onNode = shop.Groups.OnNode(task);
            List<Tie> ties = _ties[onNode.Vertex];
            Kind kind = resource.IsMachine && shop.IsSure(task) ? Kind.Task : Kind.Demand;
            ties.Add(new Tie(~machine, kind, onNode.Offset, task.Duration, Detail: task.Amount, task.Mode));
            foreach (Usage other in resource.Stated.Setups is null ? [] : resource.Tasks.Where(other => other != task))
            {
                long gap = shop.Table.SetupBetween(resource.Stated, task, other);
                long backGap = shop.Table.SetupBetween(resource.Stated, other, task);
                ties.Add(
                    new Tie(shop.Groups.NodeOf(other.Vertex), Kind.Setup, gap, backGap, Detail: machine, task.Mode)
                );
            }
        }
    }

    private bool AreInterchangeable(int one, int other)
    {
        IEnumerable<Tie> ToTheRest(int node) => _ties[node].Where(tie => tie.Other != one && tie.Other != other);
        IEnumerable<Tie> Between(int node, int far) =>
            _ties[node].Where(tie => tie.Other == far).Select(tie => tie with { Other = 0 });

        budget.Spend(40);
        return _ties[one].Count == _ties[other].Count
            && ToTheRest(one).SequenceEqual(ToTheRest(other))
            && Between(one, other).SequenceEqual(Between(other, one));
    }

    private IEnumerable<Row> RowsWithin(List<int> family)
    {
        bool[][] leads = [.. family.Select(one => family.Select(other => Leads(one, other)).ToArray())];
        for (int one = 0; one < family.Count; one++)
        {
            for (int other = 0; other < family.Count; other++)
            {
                budget.Spend(family.Count);
                bool isDirect =
                    leads[one][other]
                    && !Enumerable.Range(0, family.Count).Any(middle => leads[one][middle] && leads[middle][other]);
                if (isDirect)
                {
                    yield return new Row(
                        family[one],
                        family[other],
                        GapBetween(family[one], family[other]),
                        Ticks.NoMax
                    );
                }
            }
        }

        foreach (
            Row row in _modeCounts.TryGetValue(family[0], out int modes) ? RowsOverMachines(family, leads, modes) : []
        )
        {
            yield return row;
        }
    }

    /// <summary>Of one more nodes in a row than they have machines to choose from, two share one.</summary>
    private IEnumerable<Row> RowsOverMachines(List<int> family, bool[][] leads, int modes)
    {
        bool IsOnAMachine(int mode) =>
            _ties[family[0]]
                .Exists(tie => tie.Kind == Kind.Demand && tie.Mode == mode && shop.Resources[~tie.Other].IsMachine);
        if (family.Count <= modes || !Enumerable.Range(0, modes).All(IsOnAMachine))
        {
            yield break;
        }

        // The triangle inequality may fail for set-ups between neighbours, so those count for nothing here.
        long SetupIn(int mode) =>
            _ties[family[0]]
                .Where(tie =>
                    tie is { Kind: Kind.Setup }
                    && tie.Mode == mode
                    && tie.Other == family[1]
                    && shop.Resources[tie.Detail].Stated!.Setups!.HoldsForAllPairs
                )
                .Select(tie => tie.First)
                .DefaultIfEmpty()
                .Max();
        long gap =
            _ties[family[0]].Where(tie => tie.Kind == Kind.Demand).Min(tie => tie.Second)
            + Enumerable.Range(0, modes).Min(SetupIn);
        int[] sorted =
        [
            .. Enumerable.Range(0, family.Count).OrderByDescending(one => leads[one].Count(isLed => isLed)),
        ];
        foreach (int first in sorted)
        {
            int[] steps = new int[family.Count];
            foreach (int last in sorted.Where(last => leads[first][last]))
            {
                budget.Spend(family.Count);
                steps[last] = 1 + sorted.Where(middle => leads[middle][last]).Max(middle => steps[middle]);
                if (steps[last] == modes)
                {
                    yield return new Row(family[first], family[last], gap, Ticks.NoMax);
                }
            }
        }
    }

    private bool Leads(int one, int other) => IsNoLater(one, other) && (one < other || !IsNoLater(other, one));

    private bool IsNoLater(int one, int other)
    {
        long ReleaseOf(int node) => precedences.HasRelease[node] ? shop.PlainSolution[node] : Ticks.NoMin;

        budget.Spend(40);
        return ReleaseOf(one) <= ReleaseOf(other)
            && precedences.Deadlines[one] <= precedences.Deadlines[other]
            && costs?.IsAsUrgent(one, other) != false;
    }

    /// <summary>Interchangeable nodes are as far apart in one order as in the other.</summary>
    private long GapBetween(int one, int other) =>
        _ties[one]
            .Max(tie =>
                tie.Kind switch
                {
                    Kind.Task => tie.Second,
                    Kind.Separated when tie.Other == other => tie.First,
                    _ => 0,
                }
            );

    /// <summary>What binds a node to another, or to the machine whose complement that is.</summary>
    private readonly record struct Tie(int Other, Kind Kind, long First, long Second, long Detail = 0, int Mode = 0)
    {
        public static int Compare(Tie one, Tie other) =>
            (one.Other, one.Kind, one.First, one.Second, one.Detail, one.Mode).CompareTo(
                (other.Other, other.Kind, other.First, other.Second, other.Detail, other.Mode)
            );
    }
}
