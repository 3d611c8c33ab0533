using DbmKernel.Reference;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks.Workloads;

/// <summary>A system with uncertain durations, and the same as plain numbers for the peers.</summary>
internal sealed record Uncertain(string Name, UncertainSystem System)
{
    public Instance Instance =>
        new(
            Name,
            View.VertexCount,
            [
                .. View
                    .Rows.ToArray()
                    .Where((_, index) => !System.Table.Uncertain.Contains(index))
                    .SelectMany(Instance.ArcsOf),
            ]
        );

    public Contingency[] Links =>
        [
            .. System
                .Table.Uncertain.Indexes.Select(index => View.Rows[index])
                .Select(row => new Contingency(row.From, row.To, row.Min, row.Max)),
        ];

    private SystemView View => System.Table.View;

    /// <summary>
    /// Five workers, each with a chain of events of which every tenth is observed, who wait for each other now and
    /// then. The maximum lags hold if all start as early as they may. The deadline holds then too, or misses by a tick.
    /// </summary>
    public static Uncertain Workers(int events, bool isControllable)
    {
        const int Lanes = 5;
        var random = new SplitMix(events);
        var system = new UncertainSystem();
        List<(Variable Event, long Best, long Worst)> all = [];
        for (int index = 0; index < events; index++)
        {
            Variable next = system.AddVariable($"e{index}", 0);
            (Variable before, long best, long worst) = index < Lanes ? (Variable.Origin, 0, 0) : all[index - Lanes];
            long lag = random.Between(1, 20);
            if (index / Lanes % 10 == 9)
            {
                long spread = random.Between(1, 20);
                system.AddUncertain((next - before).Between(lag, lag + spread));
                all.Add((next, best + lag, worst + lag + spread));
                continue;
            }

            system.Add(next - before >= lag);
            (Variable Event, long Best, long Worst) Recent() =>
                all[(int)random.Between(Math.Max(0, index - 30), index - 1)];
            if (index >= Lanes && random.Between(0, 2) == 0)
            {
                (Variable other, long otherBest, long otherWorst) = Recent();
                system.Add(next - other >= lag);
                best = Math.Max(best, otherBest);
                worst = Math.Max(worst, otherWorst);
            }
            else
            {
                system.Add(next - before <= lag + random.Between(0, 150));
            }

            if (index >= Lanes && Recent() is var earlier)
            {
                system.Add(next - earlier.Event <= worst + lag - earlier.Best + random.Between(0, 20));
            }

            all.Add((next, best + lag, worst + lag));
        }

        system.Add(all[^1].Event <= all[^1].Worst - (isControllable ? 0 : 1));
        return new Uncertain($"{events} points, {(isControllable ? "" : "not ")}controllable", system);
    }
}
