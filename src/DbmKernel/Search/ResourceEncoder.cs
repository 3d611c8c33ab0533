using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Search;

/// <summary>
/// Gives each resource of a shop its propagators, and the pairs of tasks that cannot run together their Booleans. Any
/// pair may be left out at first, since the propagators judge each candidate.
/// </summary>
internal sealed class ResourceEncoder(
    Engine engine,
    VariableMap map,
    ClauseEncoder clauses,
    Shop shop,
    Subproblem part,
    Budget budget
)
{
    /// <summary>A resource with more pairs of overlapping windows than its share of this gets none at first.</summary>
    public const int MostPairsUpFront = 40_000;

    private const int FewPairsPerTask = 12;
    private const int MostTasksForEdgeFinding = 200;
    private const int MostTasksInSymmetry = 12;

    private readonly List<IPropagator> _late = [];

    /// <summary>The rows that always hold must have been added, and propagated.</summary>
    /// <param name="seesEarliestValues">Whether candidates are the lower bounds.</param>
    public void Add(bool seesEarliestValues)
    {
        long allPairs = Math.Max(1, shop.Table.Resources.Sum(resource => resource.PairCount));
        foreach (ShopResource resource in shop.Resources)
        {
            budget.Spend(100L * resource.Tasks.Length);
            int[] indexes =
            [
                .. Enumerable.Range(0, resource.Tasks.Length).Where(index => MayRun(resource, resource.Tasks[index])),
            ];
            Interval[] tasks = Array.ConvertAll(indexes, index => IntervalOf(resource, resource.Tasks[index]));
            long mostPairs = Math.Max(
                FewPairsPerTask * tasks.Length,
                MostPairsUpFront * (resource.Stated?.PairCount ?? 0) / allPairs
            );
            Machine machine = MachineOf(resource, indexes, tasks);
            if (resource.Stated is ResourceTable stated)
            {
                SeparateUpFront(machine, stated, mostPairs, index => part.Keeps(resource.Tasks[indexes[index]].Vertex));
            }

            if (resource.Stated is { IsCumulative: true, Capacity: Capacity capacity })
            {
                Interval[] lasting = Array.FindAll(tasks, task => task.Duration > 0);
                engine.Add(
                    new TimetablePropagator(engine, lasting, capacity, budget)
                    {
                        SeesEarliestValues = seesEarliestValues,
                    }
                );
            }

            AddMachine(resource, indexes, machine);
        }

        _late.ForEach(engine.Add);
        if (part is { NamesRows: false, Centre: null })
        {
            shop.IdenticalMachines().ForEach(BreakSymmetry);
        }
    }

    private bool MayRun(ShopResource resource, in Usage task)
    {
        Literal presence = resource.Stated is null ? Literal.True : clauses.RunsIn(task.Vertex, task.Mode);
        if (task.Amount > resource.Stated?.Capacity.Greatest)
        {
            engine.Clauses.Add([!presence], task.Row);
            return false;
        }

        return presence != !Literal.True;
    }

    private Interval IntervalOf(ShopResource resource, in Usage task)
    {
        (int variable, long offset) = map[task.Vertex];
        if (resource.Stated is null)
        {
            return new Interval(variable, offset + task.Offset, task.Duration, 1, Literal.True, Row: -1);
        }

        var interval = new Interval(
            variable,
            offset + task.Offset,
            task.Duration,
            task.Amount,
            clauses.RunsIn(task.Vertex, task.Mode),
            task.Row
        );
        bool sharesEnd = !part.NamesRows && interval.Presence != Literal.True && task.Offset == 0;
        return sharesEnd ? interval with { End = map[shop.Table.Activities[task.Vertex].End] } : interval;
    }

    private Machine MachineOf(ShopResource resource, int[] indexes, Interval[] tasks)
    {
        void Blame(List<int> some)
        {
            foreach (
                int row in engine.Trail.BlamedRows is null
                    ? []
                    : shop.RowsBehind(resource, some.ConvertAll(task => indexes[task]))
            )
            {
                engine.Trail.Blame(row);
            }
        }

        return new Machine(tasks, Blame)
        {
            GapOf = (first, second) => shop.LeastGap(resource, indexes[first], indexes[second]),
            LongestGap = resource.Stated?.Setups?.Longest ?? 0,
        };
    }

    private void AddMachine(ShopResource resource, int[] indexes, Machine machine)
    {
        if (!resource.IsMachine)
        {
            // Tasks that take more than half of a resource form a queue.
            int[] large =
            [
                .. Enumerable
                    .Range(0, indexes.Length)
                    .Where(task => 2 * machine.Tasks[task].Amount > resource.Stated!.Capacity.Greatest),
            ];
            machine = MachineOf(
                resource,
                [.. large.Select(task => indexes[task])],
                [.. large.Select(task => machine.Tasks[task])]
            );
        }

        if (resource.Stated?.Setups is { HoldsForAllPairs: false })
        {
            long SetupOf(int first, int second) =>
                shop.Table.SetupBetween(
                    resource.Stated,
                    resource.Tasks[indexes[first]],
                    resource.Tasks[indexes[second]]
                );
            engine.Add(new SetupPropagator(engine, machine, SetupOf, budget));
        }

        if (machine.Tasks.Length > 1)
        {
            engine.Add(new NoOverlapPropagator(engine, machine, budget));
        }

        if (shop.IsInRange && part.Centre is null && machine.Tasks.Length is > 2 and <= MostTasksForEdgeFinding)
        {
            _late.Add(new EdgeFindingPropagator(engine, machine, budget));
        }
    }

    private void SeparateUpFront(Machine machine, ResourceTable resource, long mostPairs, Func<int, bool> isKept)
    {
        Interval[] tasks = machine.Tasks;
        int[] order = [.. Enumerable.Range(0, tasks.Length)];
        long[] starts = Array.ConvertAll(tasks, task => task.EarliestStart(engine.Trail));
        bool[] areKept = Array.ConvertAll(order, task => isKept(task));
        Array.Sort(starts, order);
        List<(int One, int Other, double Urgency)> pairs = [];
        long looks = 0;
        for (int place = 0; place < order.Length; place++)
        {
            int one = order[place];
            Int128 reach = (Int128)tasks[one].LatestEnd(engine.Trail) + machine.LongestGap;
            for (int next = place + 1; next < order.Length && starts[next] < reach; next++)
            {
                int other = order[next];
                bool clash = tasks[one].Amount + tasks[other].Amount > resource.Capacity.Greatest;
                if (clash && !(areKept[one] && areKept[other]))
                {
                    pairs.Add((one, other, 1 - ((double)place / order.Length)));
                }

                if (pairs.Count > mostPairs || ++looks > 100 * mostPairs)
                {
                    return;
                }
            }
        }

        // A long queue of narrow windows is best decided from its start.
        bool isLong = tasks.Length > MostTasksForEdgeFinding;
        budget.Spend(looks);
        foreach ((int one, int other, double urgency) in pairs)
        {
            budget.Spend(60);
            machine.Separate(engine.Orders, one, other, isLong ? urgency : null);
        }
    }

    /// <summary>Of identical machines, one is used only if an earlier task uses the one before it.</summary>
    private void BreakSymmetry(List<Usage[]> machines)
    {
        foreach ((Usage[] first, Usage[] second) in machines.Zip(machines.Skip(1)))
        {
            Literal[] onFirst =
            [
                .. first.Take(MostTasksInSymmetry).Select(task => clauses.RunsIn(task.Vertex, task.Mode)),
            ];
            for (int task = 0; task < onFirst.Length; task++)
            {
                engine.Clauses.Add([!clauses.RunsIn(second[task].Vertex, second[task].Mode), .. onFirst[..task]]);
            }
        }
    }
}
