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
        List<Task> tasks = [];
        for (int job = 0; job < jobs.Length; job++)
        {
            foreach ((int step, Operation operation) in jobs[job].Index())
            {
                Variable start = builder.AddVariable($"j{job}_{step}", 0, null, operation.Offset);
                tasks.Add(new Task(start, operation, IsLast: step == jobs[job].Length - 1));
            }
        }

        Variable makespan = builder.AddVariable("makespan", null, null, 0);
        builder.Document.Objective = makespan.Vertex;
        var system = new ConstraintSystem(builder.Table);
        foreach ((int index, Task task) in tasks.Index())
        {
            Variable next = task.IsLast ? makespan : tasks[index + 1].Start;
            system.Add(next - task.Start >= task.Operation.Duration);
            builder.Locate(task.Place);
        }

        foreach (
            IGrouping<long, Task> queue in tasks.GroupBy(task => task.Operation.Machine).OrderBy(queue => queue.Key)
        )
        {
            Machine machine = builder.Table.AddMachine($"m{queue.Key}");
            foreach (Task task in queue)
            {
                builder.AddTask(machine, task.Start.Vertex, 0, task.Operation.Duration, task.Place);
            }
        }
    }

    private readonly record struct Task(Variable Start, Operation Operation, bool IsLast)
    {
        public TextRange Place => new(Operation.Offset, 0);
    }
}
