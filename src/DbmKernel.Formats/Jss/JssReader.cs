using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Jss;

/// <summary>
/// Makes a job shop a system: each job's steps in order, no overlap on a machine, and the makespan to minimise.
/// </summary>
internal static class JssReader
{
    public static void Read(ProblemBuilder builder)
    {
        Operation[][] jobs = ShopLayouts.Read(builder.Source);
        List<Step> steps = [];
        for (int job = 0; job < jobs.Length; job++)
        {
            foreach ((int step, Operation operation) in jobs[job].Index())
            {
                int start = builder.AddVariable($"j{job}_{step}", 0, null, operation.Offset).Vertex;
                steps.Add(
                    new Step(builder.Tasks.Add(start, operation.Duration), operation, step == jobs[job].Length - 1)
                );
            }
        }

        int makespan = builder.Tasks.MinimizeMakespan();
        foreach ((ActivityRows task, Operation operation, bool isLast) in steps)
        {
            builder.Tasks.Precede(task, isLast ? makespan : task.Start + 1, new TextRange(operation.Offset, 0));
        }

        foreach (var queue in steps.GroupBy(step => step.Operation.Machine).OrderBy(queue => queue.Key))
        {
            ResourceTable machine = builder.Table.AddMachine($"m{queue.Key}");
            foreach ((ActivityRows task, Operation operation, _) in queue)
            {
                builder.Tasks.Hold(machine, task.Start, 0, operation.Duration, new TextRange(operation.Offset, 0));
            }
        }
    }

    private sealed record Step(ActivityRows Task, Operation Operation, bool IsLast);
}
