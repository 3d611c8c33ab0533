using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Jss;

/// <summary>Reads a job shop: <c>jobs machines</c>, then for each job a row of <c>machine duration</c> pairs.</summary>
internal static class JssReader
{
    public static void Read(ProblemBuilder builder)
    {
        Fields fields = new Fields(builder.Source).SkipLineBreaks();
        int jobs = fields.Count("the number of jobs", 1, charactersEach: 3);
        int machines = fields.Count("the number of machines", 1, charactersEach: 3L * jobs);
        fields.EndLine();

        List<(Variable Start, long Duration, long Machine, TextRange Place)> tasks = [];
        for (int job = 0; job < jobs; job++, fields.EndLine())
        {
            for (int step = 0; step < machines; step++)
            {
                long machine = fields.Integer("a machine", 0, machines - 1);
                long duration = fields.Integer("a duration");
                tasks.Add((builder.AddVariable($"j{job}_{step}", 0, null, fields.Offset), duration, machine, fields.Place));
            }
        }

        fields.EndText();
        Variable makespan = builder.AddVariable("makespan", null, null, 0);
        builder.Objective = makespan.Vertex;
        var system = new DisjunctiveSystem(builder.Table);
        for (int index = 0; index < tasks.Count; index++)
        {
            system.Add(((index + 1) % machines == 0 ? makespan : tasks[index + 1].Start) - tasks[index].Start >= tasks[index].Duration);
            builder.Locate(tasks[index].Place);
        }

        var queues = tasks.GroupBy(task => task.Machine).ToList();
        builder.RequireRoomFor(queues.Sum(queue => queue.LongCount() * (queue.Count() - 1) / 2), 0);
        foreach (var queue in queues)
        {
            system.AddNoOverlap(queue.Select(task => (task.Start, task.Duration)));
            builder.Places.AddRange(queue.SelectMany((task, index) => Enumerable.Repeat(task.Place, queue.Count() - index - 1)));
            builder.Locate(queue.First().Place);
        }
    }
}
