using DbmKernel.Storage;

namespace DbmKernel.Shops;

/// <summary>A system whose plain constraints are feasible, with the machines that it states or amounts to.</summary>
internal sealed class Shop
{
    /// <summary>
    /// Reasoning on nodes adds lags without a check, so it is left out unless all together stay below this.
    /// </summary>
    private const long LongestPath = 1L << 57;

    private const int MostTasksForShortestWays = 150;

    public Shop(ConstraintTable table, long[] plainSolution, Budget budget)
    {
        Table = table;
        PlainSolution = plainSolution;
        IsInRange = LongestLag(table, budget) < LongestPath / (table.VertexCount + table.Tasks.Count);
        Groups = new RigidGroups(IsInRange ? table.View.Rows : [], plainSolution, budget);
        Separations = new Separations(IsInRange ? table.Clauses : [], Groups, table.VertexCount, budget);
        budget.Check();
        Resources =
        [
            .. table.Resources.Select(machine => new ShopResource([
                .. machine.Tasks.ToArray().Where(task => machine.IsHeldBy(task)),
            ])
            {
                Stated = machine,
            }),
            .. new MachineFinder(Separations, budget).FindAll(),
        ];
        IsOnMachine = new bool[table.Clauses.Count];
        foreach (int[] pairs in Resources.Where(resource => !resource.HasSetups).SelectMany(resource => resource.Pairs))
        {
            Array.ForEach(pairs, index => IsOnMachine[Separations[index].Clause] = true);
        }
    }

    public ConstraintTable Table { get; }

    public int VertexCount => PlainSolution.Length;

    /// <summary>The earliest solution of the constraints that leave no choice, by vertex.</summary>
    public long[] PlainSolution { get; }

    public bool IsInRange { get; }

    public RigidGroups Groups { get; }

    public Separations Separations { get; }

    /// <summary>The stated machines in their own order, and then those that were found.</summary>
    public ShopResource[] Resources { get; }

    /// <summary>By clause: whether a machine that was found says all that the clause does.</summary>
    public bool[] IsOnMachine { get; }

    /// <summary>The rows that keep some of a machine's tasks from overlapping.</summary>
    public IEnumerable<int> RowsBehind(ShopResource resource, List<int> tasks)
    {
        if (resource.Stated is not null)
        {
            return tasks.Select(task => resource.Tasks[task].Row);
        }

        IEnumerable<int> ties = tasks.SelectMany(task => Groups.TiesOf(resource.Tasks[task].Vertex));
        IEnumerable<int> pairs = tasks.SelectMany(
            (one, count) => tasks.Take(count).Select(other => resource.SeparationOf(one, other))
        );
        return ties.Concat(pairs.Select(index => Table.Clauses[Separations[index].Clause].Row));
    }

    /// <summary>Whether a usage counts whichever modes are chosen.</summary>
    public bool IsSure(in Usage task) => Table.Activities.GetValueOrDefault(task.Vertex)?.HasChoice != true;

    /// <summary>
    /// The least time from the end of one of a resource's tasks to the start of another, whatever comes between.
    /// </summary>
    public long LeastGap(ShopResource resource, int first, int second)
    {
        Usage[] tasks = resource.Tasks;
        if (resource.HasSetups)
        {
            return Separations[resource.SeparationOf(first, second)].From(tasks[first].Vertex).Gap
                - tasks[first].Duration;
        }

        long setup = Table.SetupBetween(resource.Stated, tasks[first], tasks[second]);
        if (setup == 0 || resource.Stated!.Setups!.HoldsForAllPairs)
        {
            return setup;
        }

        long[] ways = resource.LeastGaps ??= ShortestWays(resource);
        return ways.Length == 1 ? Math.Min(setup, ways[0]) : ways[(first * tasks.Length) + second];
    }

    /// <summary>
    /// Sets of machines that differ in nothing but their names: each task that can run on one can run on all, in modes
    /// that are otherwise the same. Each is given as its usages, in one order of the tasks.
    /// </summary>
    public List<List<Usage[]>> IdenticalMachines()
    {
        Dictionary<(int, int), int> usages = Resources
            .SelectMany(resource => resource.Tasks)
            .CountBy(task => (task.Vertex, task.Mode))
            .ToDictionary();
        List<(ResourceTable Resource, List<Usage[]> Machines)> sets = [];
        foreach (
            ShopResource resource in Resources.Where(resource =>
                resource.Stated is not null && resource.Tasks.Length > 0
            )
        )
        {
            Usage[] tasks = [.. resource.Tasks.OrderBy(task => (PlainSolution[task.Vertex], task.Vertex))];
            if (
                tasks.Any(task => IsSure(task) || usages[(task.Vertex, task.Mode)] > 1)
                || tasks.DistinctBy(task => task.Vertex).Count() < tasks.Length
            )
            {
                continue;
            }

            int found = sets.FindIndex(set =>
                AreAlike(set.Resource, resource.Stated!)
                && set.Machines[0].Select(Shape).SequenceEqual(tasks.Select(Shape))
            );
            sets.AddRange(found < 0 ? [(resource.Stated!, [])] : []);
            sets[found < 0 ? ^1 : found].Machines.Add(tasks);
        }

        return [.. sets.Select(set => set.Machines).Where(machines => machines.Count > 1)];

        static Usage Shape(Usage task) => task with { Row = 0, Mode = 0 };
    }

    private static bool AreAlike(ResourceTable one, ResourceTable other) =>
        one.Capacity.Steps.SequenceEqual(other.Capacity.Steps)
        && one.Setups?.HoldsForAllPairs == other.Setups?.HoldsForAllPairs
        && (one.Setups?.Entries ?? []).ToHashSet().SetEquals(other.Setups?.Entries ?? []);

    /// <summary>
    /// By Floyd and Warshall's method. For too many tasks, only the shortest duration, which any way round takes.
    /// </summary>
    private long[] ShortestWays(ShopResource resource)
    {
        Usage[] tasks = resource.Tasks;
        int count = tasks.Length;
        if (count > MostTasksForShortestWays || count < 2)
        {
            return [tasks.Min(task => task.Duration)];
        }

        long[] ways =
        [
            .. tasks.SelectMany(_ => tasks, (first, second) => Table.SetupBetween(resource.Stated, first, second)),
        ];
        for (int middle = 0; middle < count; middle++)
        {
            for (int pair = 0; pair < ways.Length; pair++)
            {
                (int first, int second) = Math.DivRem(pair, count);
                ways[pair] = Math.Min(
                    ways[pair],
                    ways[(first * count) + middle] + tasks[middle].Duration + ways[(middle * count) + second]
                );
            }
        }

        return ways;
    }

    private static long LongestLag(ConstraintTable table, Budget budget)
    {
        long longest = LongestLag(table.View.Rows);
        foreach (ClauseRows clause in table.Clauses)
        {
            budget.Spend(4);
            longest = Math.Max(longest, LongestLag(clause.Alternatives));
        }

        foreach (ResourceTable resource in table.Resources)
        {
            foreach (Usage task in resource.Tasks)
            {
                long length = task.Offset + task.Duration + (resource.Setups?.Longest ?? 0);
                longest = Math.Max(longest, task.Vertex == 0 ? LongestPath : length);
            }
        }

        return longest;
    }

    private static long LongestLag(ReadOnlySpan<Row> rows)
    {
        long longest = 0;
        foreach (Row row in rows)
        {
            if (row.From != 0 && row.To != 0)
            {
                longest = Math.Max(longest, row.HasMin ? Math.Abs(row.Min) : 0);
                longest = Math.Max(longest, row.HasMax ? Math.Abs(row.Max) : 0);
            }
        }

        return longest;
    }
}
