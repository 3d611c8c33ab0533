using DbmKernel.Support;

namespace DbmKernel;

/// <summary>Gets the engines ready, for a host whose very first call must be fast.</summary>
public static class WarmUp
{
    /// <summary>
    /// In words of 8 bytes: what a system of a thousand variables and 60,000 constraints rents at most.
    /// </summary>
    private const int LargestScratch = 1 << 19;
    private const int LargestOftenShared = 1 << 17;

    /// <summary>
    /// Runs each engine once on small systems, so that the runtime compiles it, and stocks the shared array pool with
    /// about 20 MiB. It takes a few tenths of a second. Call it at start-up, on any thread: it serves them all, and
    /// changes no result.
    /// </summary>
    public static void Run()
    {
        RunNetwork(Ring(60, links: 10, unit: 1));
        RunMatrices(Ring(20, links: 12, unit: 1));
        RunMatrices(Ring(20, links: 3, unit: 1000));
        RunMatrices(Ring(300, links: 2, unit: 1));
        RunMatrices(Ring(120, links: 40, unit: 1));
        RunMatrices(Ring(140, links: 3, unit: 100_000));
        RunMatrices(Ring(100, links: 3, unit: 10_000_000_000));
        RunProject(Phases(320, 50, 8, 1));
        RunSequencer();
        RunDispatcher();
        RunOptimizer(Ring(20, links: 2, unit: 1));
        RunOptimizer(Ring(20, links: 12, unit: 1));
        StockPool();
    }

    /// <summary>Events that each follow a few before them, within a limit. The last has no bounds.</summary>
    private static ConstraintSystem Ring(int size, int links, long unit)
    {
        var system = new ConstraintSystem();
        Variable[] events = [.. Enumerable.Range(0, size).Select(_ => system.AddVariable("", 0, 100 * size * unit))];
        for (int later = 1; later < size; later++)
        {
            for (int step = 1; step <= Math.Min(links, later); step++)
            {
                system.Add((events[later] - events[later - step]).Between(unit, (3 * step * unit) + step));
            }
        }

        system.Add(system.AddVariable("") <= events[0]);
        return system;
    }

    /// <summary>Groups of events, one after another, that limits tie into components of the given sizes.</summary>
    private static ConstraintSystem Phases(params int[] sizes)
    {
        const int Links = 10;
        var system = new ConstraintSystem();
        List<Variable> events = [];
        foreach (int size in sizes)
        {
            for (int member = 0; member < size; member++)
            {
                Variable next = system.AddVariable("", 0);
                for (int step = 1; step <= Math.Min(Links, events.Count); step++)
                {
                    system.Add((next - events[^step]).Between(step, step <= member ? 4 * step : null));
                }

                events.Add(next);
            }
        }

        return system;
    }

    /// <summary>Each size of component is closed in its own way, and a window of all events fills the heap.</summary>
    private static void RunProject(ConstraintSystem system)
    {
        DistanceMatrix.CloseInto(system, DistanceMatrix.Close(system).Value);
        Network.SolveInto(system, Network.Solve(system).Value).Value.WindowOf(system.Variables[0]);
    }

    private static void RunNetwork(ConstraintSystem system)
    {
        Network network = Network.Solve(system).Value;
        IReadOnlyList<Variable> events = network.Variables;
        for (int round = 0; round < events.Count; round++)
        {
            Checkpoint before = network.Checkpoint();
            network.TryAdd(events[1] >= 5, out ConstraintId id);
            network.TryChange(id, events[1] >= 7);
            network.TryFix(events[0], 6, out _);
            network.TryAdd(events[9] <= events[3], out _);
            network.TryAdd(events[9] <= 0, out _);
            network.Move(events[5], network.ValueOf(events[5]) + 1);
            network.WindowOf(events[2]);
            network.RangeOf(events[9] - events[2]);
            network.Remove(id);
            network.Rollback(before);
        }

        system.Add(events[9] <= events[3]);
        Network.Solve(system);
    }

    private static void RunMatrices(ConstraintSystem system)
    {
        DistanceMatrix matrix = DistanceMatrix.Close(system).Value;
        matrix.TryAdd(matrix.Variables[1] >= matrix.WindowOf(matrix.Variables[1]).Min!.Value + 1, out _);
        matrix.CopyTo(matrix.Copy());
        matrix.Includes(matrix);
        Elimination.Run(system).Value.Choose(Choice.Middle);
        Octagon.Close(new OctagonSystem(system.Table));
    }

    private static void RunOptimizer(ConstraintSystem system)
    {
        var costs = new CostModel();
        foreach (Variable variable in system.Variables)
        {
            costs.Target(variable, variable.Index % 7);
        }

        Optimizer.Solve(system, costs, Optimizer.Solve(system, costs));
    }

    /// <summary>Four jobs on three machines.</summary>
    private static void RunSequencer()
    {
        const int Machines = 3;
        var shop = new DisjunctiveSystem();
        Variable end = shop.AddVariable("");
        (Variable Start, long Duration)[] tasks =
        [
            .. Enumerable.Range(0, 4 * Machines).Select(index => (shop.AddVariable("", 0), 2L + (index * index % 7))),
        ];
        foreach ((int index, (Variable start, long duration)) in tasks.Index())
        {
            shop.Add((index % Machines == Machines - 1 ? end : tasks[index + 1].Start) >= start + duration);
        }

        for (int machine = 0; machine < Machines; machine++)
        {
            shop.AddMachine(
                $"{machine}",
                tasks.Where((_, index) => (index + (index / Machines)) % Machines == machine)
            );
        }

        Sequencer.Solve(shop, new SequencerOptions { Minimize = end });
    }

    private static void RunDispatcher()
    {
        var plan = new UncertainSystem();
        Variable start = plan.AddVariable("", 0, 1);
        Variable end = plan.AddVariable("");
        Variable reaction = plan.AddVariable("");
        plan.AddUncertain((end - start).Between(1, 5));
        plan.Add((reaction - end).Between(-1, 1));
        Dispatcher dispatcher = Dispatcher.Compile(plan).Value;
        dispatcher.Report(dispatcher.ReadyAt(0)[0], 0);
        dispatcher.Report(end, dispatcher.WindowOf(end).Min!.Value);
    }

    /// <summary>
    /// The first array of each size stays with this thread, and the rest serve any. Writing maps their pages.
    /// </summary>
    private static void StockPool()
    {
        for (int words = 16; words <= LargestScratch; words *= 2)
        {
            var held = new Pooled<long>[words <= LargestOftenShared ? 4 : 2];
            for (int index = 0; index < held.Length; index++)
            {
                held[index] = new Pooled<long>(words);
                held[index].Span.Clear();
            }

            Array.ForEach(held, scratch => scratch.Dispose());
        }
    }
}
