using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Shops;

/// <summary>
/// The least objective that any one machine allows, even if its tasks could be interrupted: the greatest sum, over sets
/// of tasks, of the first release, all durations and the shortest way on to the objective. Jackson's rule finds it by
/// always running the task with the longest way still to go (Carlier and Pinson 1990).
/// </summary>
internal static class LoadBound
{
    /// <summary>The objective must have a least value under the plain constraints.</summary>
    public static long Of(Shop shop, Precedences precedences, int objective, Budget budget)
    {
        long bound = shop.PlainSolution[objective];
        foreach (Resource resource in shop.Resources)
        {
            budget.Spend(100L * resource.Tasks.Length);
            IEnumerable<MachineTask> held = resource
                .Tasks.Select(shop.Groups.OnNode)
                .Where(task =>
                    precedences.HasRelease[task.Vertex] && precedences.BeforeObjective[task.Vertex] != Ticks.NoMax
                );
            Job[] jobs =
            [
                .. held.Select(task => new Job(
                    shop.PlainSolution[task.Vertex] + task.Offset,
                    task.Duration,
                    -precedences.BeforeObjective[task.Vertex] - task.Offset - task.Duration
                )),
            ];
            bound = Math.Max(bound, Jackson([.. jobs.OrderBy(job => job.Release)]));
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
