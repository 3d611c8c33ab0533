using DbmKernel.Storage;

namespace DbmKernel.Sequencing.Shops;

/// <summary>A system whose plain constraints are feasible, with the machines that it states or amounts to.</summary>
internal sealed class Shop
{
    /// <summary>
    /// Reasoning on nodes adds lags without a check, so it is left out unless all together stay below this.
    /// </summary>
    private const long LongestPath = 1L << 57;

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
            .. table.Machines.Select(machine => new Resource([.. machine.Tasks]) { Stated = machine }),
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
    public Resource[] Resources { get; }

    /// <summary>By clause: whether a machine that was found says all that the clause does.</summary>
    public bool[] IsOnMachine { get; }

    /// <summary>The rows that keep some of a machine's tasks from overlapping.</summary>
    public IEnumerable<int> RowsBehind(Resource resource, List<int> tasks)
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

    private static long LongestLag(ConstraintTable table, Budget budget)
    {
        long longest = LongestLag(table.View.Rows);
        foreach (ClauseRows clause in table.Clauses)
        {
            budget.Spend(4);
            longest = Math.Max(longest, LongestLag(clause.Alternatives));
        }

        foreach ((Machine machine, int index) in table.Tasks.Values)
        {
            MachineTask task = machine.Tasks[index];
            longest = Math.Max(longest, task.Vertex == 0 ? LongestPath : task.Offset + task.Duration);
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
