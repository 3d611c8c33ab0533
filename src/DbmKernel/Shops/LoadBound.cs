using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Shops;

/// <summary>
/// The least objective that any one machine allows, even if its tasks could be interrupted: the greatest sum, over sets
/// of tasks, of the first release, all durations and the shortest way on to the objective. Jackson's rule finds it by
/// always running the task with the longest way still to go (Carlier and Pinson 1990). A shared resource gives a
/// bound by its energy, the sum of durations times amounts.
/// </summary>
internal static class LoadBound
{
    /// <summary>The objective must have a least value under the plain constraints.</summary>
    public static long Of(Shop shop, Precedences precedences, int objective, Budget budget)
    {
        long bound = shop.PlainSolution[objective];
        foreach (ShopResource resource in shop.Resources)
        {
            budget.Spend(100L * resource.Tasks.Length);
            IEnumerable<Usage> held = resource
                .Tasks.Where(task => shop.IsSure(task))
                .Select(shop.Groups.OnNode)
                .Where(task =>
                    precedences.HasRelease[task.Vertex] && precedences.BeforeObjective[task.Vertex] != Ticks.NoMax
                );
            (Job Job, long Amount)[] jobs =
            [
                .. held.Select(task => (JobOf(task), task.Amount)).OrderBy(entry => entry.Item1.Release),
            ];
            long capacity = resource.Stated?.Capacity.Greatest ?? 1;
            bound = Math.Max(
                bound,
                Jackson([.. jobs.Where(entry => 2 * entry.Amount > capacity).Select(entry => entry.Job)])
            );
            bound = Math.Max(bound, ByEnergy(jobs, capacity));
        }

        return Math.Max(bound, OverAllMachines());

        Job JobOf(Usage task) =>
            new(
                shop.PlainSolution[task.Vertex] + task.Offset,
                task.Duration,
                -precedences.BeforeObjective[task.Vertex] - task.Offset - task.Duration
            );

        // A task that is on some machine in every mode takes at least its shortest time from them all together.
        long OverAllMachines()
        {
            ShopResource[] machines = Array.FindAll(shop.Resources, resource =>
                resource is { Stated: not null, IsMachine: true }
            );
            IEnumerable<Usage> shortest = machines
                .SelectMany(machine => machine.Tasks)
                .Where(task =>
                    shop.Table.Activities.GetValueOrDefault(task.Vertex) is { SkipPrice: null } && task.Offset == 0
                )
                .GroupBy(task => task.Vertex)
                .Where(usages =>
                    usages.DistinctBy(task => task.Mode).Count() == shop.Table.Activities[usages.Key].Durations.Length
                )
                .Select(usages => shop.Groups.OnNode(usages.MinBy(task => task.Duration)))
                .Where(task =>
                    precedences.HasRelease[task.Vertex] && precedences.BeforeObjective[task.Vertex] != Ticks.NoMax
                );

            // A longer mode may use up a tail that the shortest leaves.
            return ByEnergy(
                [
                    .. shortest
                        .Select(JobOf)
                        .Select(job => (job with { Tail = Math.Min(job.Tail, 0) }, 1L))
                        .OrderBy(entry => entry.Item1.Release),
                ],
                machines.Length
            );
        }
    }

    /// <summary>The work of the jobs from some release on must fit before the shortest of their tails.</summary>
    private static long ByEnergy((Job Job, long Amount)[] jobs, long capacity)
    {
        long bound = Ticks.NoMin;
        long tail = Ticks.NoMax;
        Int128 energy = 0;
        foreach ((Job job, long amount) in jobs.Reverse().Where(entry => entry.Amount <= capacity))
        {
            energy += Math.BigMul(job.Left, amount);
            tail = Math.Min(tail, job.Tail);
            bound = Math.Max(bound, job.Release + (long)((energy + capacity - 1) / capacity) + tail);
        }

        return bound;
    }

    private static long Jackson(Job[] jobs)
    {
        PriorityQueue<int, long> ready = new();
        long bound = Ticks.NoMin;
        long now = Ticks.NoMin;
        for (int next = 0; next <= jobs.Length; next++)
        {
            long until = next < jobs.Length ? jobs[next].Release : Ticks.NoMax;
            while (ready.TryPeek(out int running, out _) && now + jobs[running].Left <= until)
            {
                now += jobs[running].Left;
                bound = Math.Max(bound, now + jobs[running].Tail);
                ready.Dequeue();
            }

            if (ready.TryPeek(out int interrupted, out _))
            {
                jobs[interrupted].Left -= until - now;
            }

            if (next < jobs.Length)
            {
                now = until;
                ready.Enqueue(next, -jobs[next].Tail);
            }
        }

        return bound;
    }

    private record struct Job(long Release, long Left, long Tail);
}
