using DbmKernel.Cli.Answers;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Pictures;

/// <summary>One resource of a Gantt chart, whether the file states it or only amounts to it.</summary>
internal sealed record Lane(string Name, Resource? Resource, IReadOnlyList<Booking> Bookings)
{
    /// <summary>More would make a crowded resource taller than any screen, so the rest share the last.</summary>
    private const int MostRows = 40;

    public bool IsPoint => Resource?.Separation is not null;

    public bool IsShared => Resource?.Capacities.Any(step => step.Capacity > 1) == true;

    /// <summary>For each booking, the first row that is free when it starts.</summary>
    public int[] Rows => field ??= Stack();

    /// <summary>The resources that the file states, and then the machines that its alternatives amount to.</summary>
    public static Lane[] OfResources(Problem problem, Answer answer)
    {
        IReadOnlyList<Resource> stated = problem.Model.Resources;
        return
        [
            .. stated.Select(resource => new Lane(resource.Name, resource, answer.Schedule!.BookingsOf(resource))),
            .. answer
                .Result!.FindImpliedMachines()
                .Select((queue, index) => new Lane($"machine {stated.Count + index + 1}", null, queue)),
        ];
    }

    /// <summary>Those that are used, and beside them one for the tasks that use none.</summary>
    public static Lane[] AllOf(Problem problem, Answer answer)
    {
        Lane[] held = Array.FindAll(OfResources(problem, answer), lane => lane.Bookings.Count > 0);
        Booking[] others =
        [
            .. problem
                .TasksIn(answer.Schedule!)
                .Where(task => task is { Mode.Resources: [] } && task.End > task.Start)
                .Select(task => new Booking(task.Variable, task.Start, task.End, 0))
                .OrderBy(booking => booking.Start),
        ];
        return held.Length == 0 || others.Length == 0 ? held : [.. held, new Lane("no resource", null, others)];
    }

    /// <summary>The load from each time at which it changes.</summary>
    public IEnumerable<(long From, long Load)> Loads()
    {
        long load = 0;
        IEnumerable<(long Time, long Rise)> changes = Bookings.SelectMany(booking =>
            ((long, long)[])[(booking.Start, booking.Amount), (booking.End, -booking.Amount)]
        );
        foreach (
            IGrouping<long, long> moment in changes
                .GroupBy(change => change.Time, change => change.Rise)
                .OrderBy(moment => moment.Key)
        )
        {
            load += moment.Sum();
            yield return (moment.Key, load);
        }
    }

    private int[] Stack()
    {
        List<long> freeAt = [];
        int[] rows = new int[Bookings.Count];
        foreach ((int index, Booking booking) in Bookings.Index())
        {
            int free = freeAt.FindIndex(time => time <= booking.Start);
            rows[index] = free >= 0 ? free : Math.Min(freeAt.Count, MostRows - 1);
            freeAt.AddRange(rows[index] == freeAt.Count ? [0] : []);
            freeAt[rows[index]] = booking.End;
        }

        return rows;
    }
}
