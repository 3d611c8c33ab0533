using DbmKernel.Reference;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks.Workloads;

/// <summary>Seeded feasible systems of differences. A size counts the origin unless the shape says otherwise.</summary>
internal static class Graphs
{
    public const long Fits16 = 1000;
    public const long Needs32 = 10_000_000;
    public const long Needs64 = 1_000_000_000_000;

    public static Instance Of(Shape shape, int size) =>
        shape switch
        {
            Shape.Dense => Dense(size, Fits16),
            Shape.Project => Project(size),
            Shape.Timetable => Shapes.Timetable(size),
            Shape.OrderedShop => Shapes.OrderedShop(size),
            Shape.Chains => Shapes.Chains(size),
            _ => RandomSparse(size),
        };

    /// <summary>A solution for a generator to build its constraints round.</summary>
    public static long[] Hidden(SplitMix random, int size, long scale) =>
        [0, .. Enumerable.Range(1, size - 1).Select(_ => random.Between(0, scale))];

    /// <summary>
    /// Every arc, with a random slack up to the scale round a hidden solution as wide, so that about a sixth are
    /// negative.
    /// </summary>
    public static Instance Dense(int size, long scale)
    {
        var random = new SplitMix(size);
        long[] hidden = Hidden(random, size, scale);
        List<Inequality> arcs = [];
        for (int from = 0; from < size; from++)
        {
            foreach (int to in Enumerable.Range(0, size).Where(to => to != from))
            {
                long slack = random.Between(scale / 100, scale);
                arcs.Add(new Inequality(from, to, hidden[to] - hidden[from] + slack));
            }
        }

        return new($"n = {size}", size, [.. arcs]);
    }

    /// <summary>
    /// Activities that follow several of those shortly before them, with a maximum lag on one link in eight.
    /// </summary>
    public static Instance Project(int size)
    {
        const int Links = 12;
        var random = new SplitMix(size);
        long[] starts = new long[size];
        List<Inequality> arcs = [];
        for (int activity = 1; activity < size; activity++)
        {
            int[] predecessors =
            [
                .. Enumerable
                    .Range(0, Links)
                    .Select(_ => (int)random.Between(Math.Max(0, activity - 60), activity - 1)),
            ];
            foreach (int predecessor in predecessors)
            {
                long lag = random.Between(1, 10);
                starts[activity] = Math.Max(starts[activity], starts[predecessor] + lag);
                arcs.Add(new Inequality(activity, predecessor, -lag));
            }

            foreach (int predecessor in predecessors.Where(_ => random.Between(0, 7) == 0))
            {
                long longest = starts[activity] - starts[predecessor] + random.Between(0, 40);
                arcs.Add(new Inequality(predecessor, activity, longest));
            }
        }

        return new("project", size, [.. arcs]);
    }

    public static Instance RandomSparse(int size) => new("random", size, [.. RandomArcs(size)]);

    /// <summary>
    /// Five arcs a variable on random pairs round a hidden solution, and a tenth of the variables bounded below.
    /// </summary>
    public static IEnumerable<Inequality> RandomArcs(int size)
    {
        var random = new SplitMix(size);
        long[] hidden = Hidden(random, size, 10_000);
        for (int arc = 0; arc < 5 * size; arc++)
        {
            int from = (int)random.Between(1, size - 1);
            int to = arc % 50 == 0 ? 0 : (int)random.Between(1, size - 1);
            yield return new Inequality(from, to, hidden[to] - hidden[from] + random.Between(0, 1000));
        }
    }

    public static Instance Chain(int variables, bool forwards)
    {
        Inequality Step(int vertex) => forwards ? new(vertex + 1, vertex, -1) : new(vertex, vertex + 1, -1);

        return Bounded(variables, Enumerable.Range(1, variables - 1).Select(Step));
    }

    public static Instance Grid(int variables, bool isCyclic)
    {
        var random = new SplitMix(variables);
        int width = (int)Math.Sqrt(variables);
        List<Inequality> arcs = [];
        for (int vertex = 1; vertex <= variables; vertex++)
        {
            int[] neighbours = vertex % width == 0 ? [vertex + width] : [vertex + 1, vertex + width];
            foreach (int next in neighbours.Where(next => next <= variables))
            {
                arcs.Add(new Inequality(vertex, next, -random.Between(1, 100)));
                long longest = random.Between(100, 200);
                if (isCyclic)
                {
                    arcs.Add(new Inequality(next, vertex, longest));
                }
            }
        }

        return Bounded(variables, arcs);
    }

    public static Instance DenseAcyclic(int variables)
    {
        var random = new SplitMix(variables);
        List<Inequality> arcs = [];
        for (int tail = 1; tail <= variables; tail++)
        {
            for (int head = tail + 1; head <= variables; head++)
            {
                arcs.Add(new Inequality(tail, head, -random.Between(1, 1000)));
            }
        }

        return Bounded(variables, arcs);
    }

    /// <summary>Every variable is bounded, so all enter the queue at once, in the order of their indices.</summary>
    private static Instance Bounded(int variables, IEnumerable<Inequality> arcs)
    {
        IEnumerable<Inequality> bounds = Enumerable.Range(1, variables).Select(vertex => new Inequality(vertex, 0, 0));
        return new("", variables + 1, [.. bounds, .. arcs]);
    }
}
