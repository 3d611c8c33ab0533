using DbmKernel.Reference;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks.Workloads;

/// <summary>
/// A random target and two prices from 1 to 5 for every variable. A target lies in the variable's window or, where that
/// has no end, anywhere from 0 to the latest of the earliest times.
/// </summary>
internal sealed class Targets
{
    public Targets(Instance instance)
    {
        var random = new SplitMix(instance.Arcs.Length);
        Network network = Network.Solve(instance.System).Value;
        long horizon = network.Values.ToArray().Max();
        Instance = instance;
        foreach (Variable variable in instance.System.Variables)
        {
            Window window = network.WindowOf(variable);
            long time = window is { Min: long min, Max: long max }
                ? random.Between(min, max)
                : random.Between(0, horizon);
            (long early, long late) = (random.Between(1, 5), random.Between(1, 5));
            Costs.Target(variable, time, early, late);
            All.Add((time, early, late));
        }
    }

    public Instance Instance { get; }

    public CostModel Costs { get; } = new();

    public List<(long Time, long EarlyPrice, long LatePrice)> All { get; } = [];

    public IEnumerable<(Inequality Arc, long Price)> Wishes =>
        All.SelectMany(
            (target, index) =>
                new[]
                {
                    (new Inequality(index + 1, 0, -target.Time), target.EarlyPrice),
                    (new Inequality(0, index + 1, target.Time), target.LatePrice),
                }
        );

    /// <summary>
    /// Systems that each hold one variable up to ten ticks later than the optimum has it, and stay feasible.
    /// </summary>
    public ConstraintSystem[] Delays(int count)
    {
        var random = new SplitMix(count);
        Solution best = Optimizer.Solve(Instance.System, Costs).Solution;
        Network network = Network.Solve(Instance.System).Value;
        List<ConstraintSystem> delayed = [];
        while (delayed.Count < count)
        {
            Variable variable = network.Variables[(int)random.Between(0, All.Count - 1)];
            using Trial trial = network.BeginTrial();
            if (network.TryAdd(variable >= best[variable] + random.Between(1, 10), out _))
            {
                delayed.Add(network.ToSystem());
            }
        }

        return [.. delayed];
    }
}
