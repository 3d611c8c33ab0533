namespace DbmKernel.Storage;

/// <summary>Every choice that a system leaves open, made.</summary>
/// <param name="Alternatives">For each clause, the index of one alternative.</param>
/// <param name="Queues">For each machine, the indexes of its tasks from first to last.</param>
internal sealed record Order(int[] Alternatives, int[][] Queues)
{
    /// <summary>The order that values follow. Of a clause that they violate, it takes the first alternative.</summary>
    public static Order Of(ConstraintTable table, ReadOnlySpan<long> values)
    {
        int[] alternatives = new int[table.Clauses.Count];
        for (int index = 0; index < alternatives.Length; index++)
        {
            alternatives[index] = Math.Max(0, table.Clauses[index].FirstThatHolds(values));
        }

        return new Order(alternatives, QueuesOf(table, values));
    }

    public static int[][] QueuesOf(ConstraintTable table, ReadOnlySpan<long> values)
    {
        int[][] queues = new int[table.Machines.Count][];
        for (int index = 0; index < queues.Length; index++)
        {
            queues[index] = MachineTask.Queue(table.Machines[index].Tasks, values);
        }

        return queues;
    }

    /// <summary>The plain table that the order leaves, under the same ids.</summary>
    /// <param name="source">The table whose choices these are.</param>
    /// <param name="view">That table as it was when they were made.</param>
    public ConstraintTable Apply(ConstraintTable source, SystemView view)
    {
        var table = new ConstraintTable(view);
        void Fill(int index, in Row row) => table.Set(index, row with { Stamp = view.Rows[index].Stamp });

        for (int index = 0; index < Alternatives.Length; index++)
        {
            ClauseRows clause = source.Clauses[index];
            Fill(clause.Row, clause.Alternatives[Alternatives[index]]);
        }

        foreach ((int machine, int[] queue) in Queues.Index())
        {
            ReadOnlySpan<MachineTask> tasks = source.Machines[machine].Tasks;
            for (int place = 1; place < queue.Length; place++)
            {
                MachineTask task = tasks[queue[place]];
                Fill(task.Row, tasks[queue[place - 1]].Before(task));
            }
        }

        return table;
    }
}
