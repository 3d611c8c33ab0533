using DbmKernel.Graph;
using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Solving;

/// <summary>A task, or a pass of a point, in a solution.</summary>
/// <param name="Variable">Its variable.</param>
/// <param name="Start">When it starts.</param>
/// <param name="Duration">How long it holds the machine.</param>
/// <param name="Job">The same for tasks that constraints tie together, counting from 0.</param>
/// <param name="IsCritical">Whether it is on the chain that sets the objective, or else the last end.</param>
internal sealed record Booking(Variable Variable, long Start, long Duration, int Job, bool IsCritical);

/// <summary>One machine or point, with its bookings in order.</summary>
internal sealed record Lane(string Name, bool IsPoint, Booking[] Bookings);

/// <summary>A solution by machine, whether the file states its machines or only amounts to them.</summary>
internal static class Timetable
{
    public static Lane[] Of(Problem problem, Answer answer)
    {
        if (problem.System is not DisjunctiveSystem)
        {
            return [];
        }

        long[] plain = [0, .. ExtremeSolution.Of(problem.View, latest: false).Values];
        var shop = new Shop(problem.Document.Table, plain, new Budget(0, null, null, CancellationToken.None));
        Resource[] machines = Array.FindAll(shop.Resources, machine => machine.Tasks.Length > 0);
        if (machines.Length == 0 || !shop.IsInRange)
        {
            return [];
        }

        long[] values = answer.Values!;
        MachineTask[] all = [.. machines.SelectMany(machine => machine.Tasks)];
        int[] jobs = Jobs(shop, all);
        int last = answer.Objective?.Variable.Vertex ?? all.MaxBy(task => task.StartAt(values) + task.Duration).Vertex;
        HashSet<int> critical = answer.Bill is null ? CriticalNodes(shop, answer, last) : [];
        Booking BookingOf(MachineTask task)
        {
            int node = shop.Groups.NodeOf(task.Vertex);
            return new Booking(
                problem.View[task.Vertex],
                (long)task.StartAt(values),
                task.Duration,
                jobs[node],
                critical.Contains(node)
            );
        }

        return
        [
            .. machines.Select(
                (machine, index) =>
                    new Lane(
                        machine.Stated?.Name ?? $"machine {index + 1}",
                        machine.Stated?.Separation is not null,
                        [.. machine.Tasks.Select(BookingOf).OrderBy(booking => booking.Start)]
                    )
            ),
        ];
    }

    private static HashSet<int> CriticalNodes(Shop shop, Answer answer, int last)
    {
        var network = Network.FromSolution(new ConstraintSystem(new ConstraintTable(answer.View)), answer.Values);
        return [.. network.WhyNotEarlier(answer.View[last]).Select(link => shop.Groups.NodeOf(link.From.Vertex))];
    }

    /// <summary>Only ties between two tasks count: a common start or end does not make one job of all.</summary>
    private static int[] Jobs(Shop shop, MachineTask[] tasks)
    {
        HashSet<int> nodes = [.. tasks.Select(task => shop.Groups.NodeOf(task.Vertex))];
        Row[] ties =
        [
            .. shop
                .Table.View.Rows.ToArray()
                .Select(row => new Row(shop.Groups.NodeOf(row.From), shop.Groups.NodeOf(row.To), 0, 0))
                .Where(row => nodes.Contains(row.From) && nodes.Contains(row.To)),
        ];
        int[] jobs = new int[shop.VertexCount];
        IEnumerable<int[]> groups = Components.Of(ties, shop.VertexCount).Where(group => nodes.Contains(group[0]));
        foreach ((int job, int[] group) in groups.OrderBy(group => group.Min()).Index())
        {
            Array.ForEach(group, node => jobs[node] = job);
        }

        return jobs;
    }
}
