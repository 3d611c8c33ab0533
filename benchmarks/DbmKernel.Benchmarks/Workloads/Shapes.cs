using DbmKernel.Reference;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks.Workloads;

/// <summary>
/// Networks as planners have them, of about a given size. Unless one is said to be in time order, its
/// variables and constraints are shuffled.
/// </summary>
internal static class Shapes
{
    public static Instance[] All(int size) => [Timetable(size), OrderedShop(size), Chains(size), Scattered(size)];

    /// <summary>
    /// Trains on lines through shared stations: running and dwell times, a headway behind the train before, a window
    /// round the published time, and transfers to the next trains that leave.
    /// </summary>
    public static Instance Timetable(int size)
    {
        const int Stops = 10;
        const int Lines = 5;
        var random = new SplitMix(size);
        long[] times = new long[size];
        List<Inequality> arcs = [];
        for (int vertex = 1; vertex < size; vertex++)
        {
            (int train, int step) = Math.DivRem(vertex - 1, 2 * Stops);
            long least = step % 2 == 1 ? 240 + (30 * (train % Lines)) : 30;
            times[vertex] = step == 0 ? 21_600 + (180 * train) : times[vertex - 1] + least + random.Between(0, 40);
            arcs.AddRange(Between(0, vertex, times[vertex] - 120, times[vertex] + 1200));
            if (step > 0)
            {
                arcs.AddRange(Between(vertex - 1, vertex, least, least + 300));
            }

            if (train >= Lines)
            {
                arcs.Add(new Inequality(vertex, vertex - (Lines * 2 * Stops), -150));
            }
        }

        for (int arrival = 2; arrival < size; arrival += 2)
        {
            IEnumerable<int> nearby = Enumerable
                .Range(0, 8)
                .Select(_ => (int)Math.Clamp(arrival + random.Between(-200, 200), 1, size - 1));
            IEnumerable<int> connections = nearby.Where(other => times[other] - times[arrival] is >= 120 and <= 900);
            arcs.AddRange(connections.Select(other => new Inequality(other, arrival, -120)));
        }

        return Shuffled(new("rail timetable", size, [.. arcs]));
    }

    /// <summary>A job shop as a sequencer leaves it: an arc for every pair of tasks on a machine.</summary>
    public static Instance OrderedShop(int size)
    {
        const int Machines = 20;
        var random = new SplitMix(size);
        int jobs = Math.Max(1, (size - 1) / Machines);
        int[][] routes = [.. Enumerable.Range(0, jobs).Select(_ => Permutation(random, Machines))];
        long[] durations = Graphs.Hidden(random, 1 + (jobs * Machines), 98);
        List<int>[] queues = [.. Enumerable.Range(0, Machines).Select(_ => new List<int>())];
        List<Inequality> arcs = [];
        for (int step = 0; step < Machines; step++)
        {
            foreach (int job in Permutation(random, jobs))
            {
                int task = 1 + (job * Machines) + step;
                List<int> queue = queues[routes[job][step]];
                arcs.Add(
                    step == 0 ? new Inequality(task, 0, 0) : new Inequality(task, task - 1, -1 - durations[task - 1])
                );
                arcs.AddRange(queue.Select(earlier => new Inequality(task, earlier, -1 - durations[earlier])));
                queue.Add(task);
            }
        }

        return Shuffled(new("job shop in a fixed order", durations.Length, [.. arcs]));
    }

    /// <summary>Four long chains, in which every link has a least and a greatest lag.</summary>
    public static Instance Chains(int size)
    {
        const int Count = 4;
        var random = new SplitMix(size);
        List<Inequality> arcs = [];
        for (int vertex = 1; vertex < size; vertex++)
        {
            long least = random.Between(1, 20);
            arcs.AddRange(Between(Math.Max(0, vertex - Count), vertex, least, least + random.Between(0, 30)));
        }

        return Shuffled(new("long chains", size, [.. arcs]));
    }

    /// <summary>
    /// Four robots, each with its steps in time order: a window for the first, and a least and greatest lag between
    /// steps. Then hand-overs between robots, on a quarter of the steps.
    /// </summary>
    public static Instance RobotChains(int size)
    {
        const int Robots = 4;
        var random = new SplitMix(size);
        int steps = (size - 1) / Robots;
        long[] times = new long[1 + (Robots * steps)];
        List<Inequality> arcs = [];
        for (int vertex = 1; vertex < times.Length; vertex++)
        {
            int before = (vertex - 1) % steps == 0 ? 0 : vertex - 1;
            long least = random.Between(3, 20);
            times[vertex] = times[before] + least + random.Between(0, 3);
            arcs.AddRange(Between(before, vertex, least, least + random.Between(5, 30)));
        }

        for (int handover = 0; handover < steps; handover++)
        {
            int one = (int)random.Between(1, times.Length - 1);
            int other = 1 + ((one - 1 + (steps * (int)random.Between(1, Robots - 1))) % (times.Length - 1));
            (int giver, int taker) = times[one] <= times[other] ? (one, other) : (other, one);
            arcs.Add(new Inequality(taker, giver, -Math.Min(5, times[taker] - times[giver])));
        }

        return new("robot chains", times.Length, [.. arcs]);
    }

    /// <summary>
    /// Trips of eight stops in time order, in minutes: a window at each stop, running times, and a headway behind the
    /// trip before.
    /// </summary>
    public static Instance BusTimetable(int size)
    {
        const int Stops = 8;
        var random = new SplitMix(size);
        long[] times = new long[size];
        List<Inequality> arcs = [];
        for (int vertex = 1; vertex < size; vertex++)
        {
            (int trip, int stop) = Math.DivRem(vertex - 1, Stops);
            long least = 2 + (stop * 3 % 5);
            times[vertex] = stop == 0 ? 360 + (10 * trip) : times[vertex - 1] + least + random.Between(0, 1);
            arcs.AddRange(Between(0, vertex, times[vertex] - 2, times[vertex] + 10));
            arcs.AddRange(stop == 0 ? [] : Between(vertex - 1, vertex, least, least + 4));
            arcs.AddRange(trip == 0 ? [] : [new Inequality(vertex, vertex - Stops, -3)]);
        }

        return new("bus timetable", size, [.. arcs]);
    }

    /// <summary>Random pairs, of which few imply each other. No variable is negative.</summary>
    public static Instance Scattered(int size)
    {
        IEnumerable<Inequality> floors = Enumerable.Range(1, size - 1).Select(vertex => new Inequality(vertex, 0, 0));
        return Shuffled(new("random sparse", size, [.. Graphs.RandomArcs(size), .. floors]));
    }

    /// <summary>The same system in a finer unit.</summary>
    public static Instance Scaled(Instance instance, long factor) =>
        new(
            instance.Name,
            instance.Size,
            Array.ConvertAll(instance.Arcs, arc => arc with { Length = arc.Length * factor })
        );

    private static Inequality[] Between(int from, int to, long min, long max) =>
        [new(from, to, max), new(to, from, -min)];

    private static int[] Permutation(SplitMix random, int count) =>
        [.. Enumerable.Range(0, count).OrderBy(_ => random.Between(0, int.MaxValue))];

    private static Instance Shuffled(Instance instance)
    {
        var random = new SplitMix(instance.Arcs.Length);
        int[] renamed = [0, .. Permutation(random, instance.Size - 1).Select(index => index + 1)];
        IEnumerable<Inequality> arcs = Permutation(random, instance.Arcs.Length).Select(index => instance.Arcs[index]);
        return new(
            instance.Name,
            instance.Size,
            [.. arcs.Select(arc => new Inequality(renamed[arc.From], renamed[arc.To], arc.Length))]
        );
    }
}
