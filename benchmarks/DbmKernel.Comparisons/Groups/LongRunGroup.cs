using System.Diagnostics;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Support;

namespace DbmKernel.Comparisons.Groups;

internal static class LongRunGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        yield return new Section(
            "A rolling horizon",
            "Events pass through a window of a thousand. Each is added behind three others, recorded (one in ten "
                + "late), passed by the present, and retired.",
            ["events so far", "time an event", "allocated in this stretch", "live memory", "rows"],
            [.. Roll(run.Pick(2000, 200_000, 2_000_000))]
        );

        var bench = new Bench(run, "long-runs");
        EditMix[] mixes =
        [
            .. run.Files("rcpsp-max/ubo1000")
                .Select(path => new EditMix(Instance.Load(path), run.Pick(50, 5000, 5000))),
        ];
        int states = run.Pick(100, 100_000, 100_000);
        yield return new Section(
            "Saved states",
            "Each state is a random earlier one and ten edits that each move something.",
            ["file", "states", "memory", "time a state"],
            [.. mixes.Where((_, index) => index % 3 == 0).Select(mix => SaveMany(mix, states))]
        );

        const string Kind = "best-first search on `ubo1000`, snapshots against copies";
        Comparison Search(EditMix mix)
        {
            var search = new BestFirst(mix, run.Pick(2, 250, 250));
            Contender snapshots = Contender.Of("DbmKernel", search.WithSnapshots, total => total);
            Contender copies = Contender.Of("our `Copy`", search.WithCopies, total => total) with { IsSlow = true };
            return new(
                Kind,
                mix.Instance.Name,
                bench.Time($"{Kind}: {mix.Instance.Name}", [snapshots, copies], [], rounds: 2)
            );
        }

        yield return Section.Of(
            "Best-first search",
            "A thousand states, each one edit from its parent. Most of the copies' time goes to the fresh memory "
                + "that the open states fill, so the ratio depends on what a page fault costs.",
            mixes.Select(Search)
        );
    }

    private static IEnumerable<string[]> Roll(int stretch)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var horizon = new Horizon(1000);
        for (int count = 1; count <= 5; count++)
        {
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            long started = Stopwatch.GetTimestamp();
            horizon.Roll(stretch);
            double each = Stopwatch.GetElapsedTime(started).TotalNanoseconds / stretch;
            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
            long live = GC.GetTotalMemory(forceFullCollection: true) - before;
            yield return
            [
                $"{count * stretch:N0}",
                Units.Time(each),
                Units.Bytes(allocated),
                Units.Bytes(live),
                $"{horizon.Network.RowCount}",
            ];
        }
    }

    private static string[] SaveMany(EditMix mix, int count)
    {
        Network network = mix.Network.Copy();
        IReadOnlyList<Variable> variables = network.Variables;
        var random = new SplitMix(count);
        Variable Any() => variables[(int)random.Between(0, variables.Count - 1)];
        List<Snapshot> states = [network.Snapshot()];
        long before = GC.GetTotalMemory(forceFullCollection: true);
        long started = Stopwatch.GetTimestamp();
        while (states.Count <= count)
        {
            network.Restore(states[(int)random.Between(0, states.Count - 1)]);
            int accepted = 0;
            while (accepted < 10)
            {
                Variable from = Any();
                Variable to = Any();
                long now = network.ValueOf(to) - network.ValueOf(from);
                accepted += network.TryAdd(to - from <= now - random.Between(1, 20), out _) ? 1 : 0;
            }

            states.Add(network.Snapshot());
        }

        double each = Stopwatch.GetElapsedTime(started).TotalNanoseconds / count;
        long memory = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(states);
        return [mix.Instance.Name, $"{count:N0}", Units.Bytes(memory), Units.Time(each)];
    }
}
