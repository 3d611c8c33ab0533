using DbmKernel.Storage;

namespace DbmKernel.Sequencing.Shops;

/// <summary>The tasks of one machine that some rows keep apart.</summary>
/// <param name="Machine">The machine.</param>
/// <param name="Tasks">The tasks.</param>
/// <param name="RowsOfTask">For each, the rows that it has a part in.</param>
internal sealed record Crowd(Resource Machine, List<MachineTask> Tasks, List<List<int>> RowsOfTask)
{
    public List<int> Rows => field ??= [.. RowsOfTask.SelectMany(rows => rows).Distinct().Order()];

    /// <summary>A crowd for each machine that the rows have a part of.</summary>
    public static List<Crowd> Among(Shop shop, IEnumerable<int> rows)
    {
        HashSet<int> wanted = [.. rows];
        List<Crowd> crowds = [];
        foreach (Resource machine in shop.Resources)
        {
            var crowd = new Crowd(machine, [], []);
            foreach ((int index, MachineTask task) in machine.Tasks.Index())
            {
                List<int> own = [.. RowsOf(shop, machine, index).Where(wanted.Contains)];
                if (own.Count > 0)
                {
                    crowd.Tasks.Add(task);
                    crowd.RowsOfTask.Add(own);
                }
            }

            if (crowd.Tasks.Count > 0)
            {
                crowds.Add(crowd);
            }
        }

        return crowds;
    }

    /// <summary>Names the machine and the tasks, with a given way to write a length of time.</summary>
    public string Describe(SystemView view, Func<long, string> write)
    {
        string Start(MachineTask task) =>
            task.Offset == 0 ? $"{view[task.Vertex]}" : $"{view[task.Vertex]} + {write(task.Offset)}";
        string List(Func<MachineTask, string> item) =>
            string.Join(", ", Tasks.OrderBy(task => task.Vertex).Select(item));

        return Machine switch
        {
            { Stated: { Separation: long apart } point } => $"at {point.Name}, {write(apart)} apart: {List(Start)}",
            { HasSetups: true } => $"kept apart in pairs: {List(Start)}",
            _ => $"one at a time{OnStated()}: {List(task => $"{Start(task)} for {write(task.Duration)}")}",
        };
    }

    private static IEnumerable<int> RowsOf(Shop shop, Resource machine, int task)
    {
        if (machine.Stated is not null)
        {
            return [machine.Tasks[task].Row];
        }

        IEnumerable<int> others = Enumerable.Range(0, machine.Tasks.Length).Where(other => other != task);
        return others.Select(other =>
            shop.Table.Clauses[shop.Separations[machine.SeparationOf(task, other)].Clause].Row
        );
    }

    private string OnStated() => Machine.Stated is Machine stated ? $" on {stated.Name}" : "";
}
