using System.Diagnostics;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks;

internal static class EditGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "edits");
        (string Name, EditMix[] Mixes)[] sets = [.. "ubo100 ubo1000".Split(' ').Select(set =>
            (set, run.Files($"rcpsp-max/{set}").Select(path => new EditMix(Instance.Load(path), run.Pick(10, 1000, 5000))).ToArray()))];
        yield return Section.Of(
            "Add and rollback",
            $"The mean of an edit. {EditMix.Description} Z3 does push, assert, check and pop on terms built beforehand, with its sparse difference-logic engine (1) and, on the small files, with the one that it chooses itself, which is far slower.",
            sets.SelectMany(set => set.Mixes.SelectMany(mix => Compare(bench, set.Name, mix, run.Pick(5, 50, 100)))).OrderBy(row => row.Kind, StringComparer.Ordinal));
        yield return new Section(
            "Latency of an update",
            "Checkpoint, add and rollback, each edit timed once by itself after a warm-up, over all files of a set. A reading of the clock adds about 30 ns. "
            + "Every insertion into the heap is a vertex reached; the binary heap meets O(m + n log n) as far as decrease-keys are few beside the arcs scanned.",
            ["files", "edits", "mean", "median", "99%", "99.9%", "arcs scanned", "heap insertions", "decrease-keys"],
            [.. sets.SelectMany(set => new EditKind?[] { null, EditKind.Satisfied, EditKind.Propagates, EditKind.Rejected }.Select(kind => Percentiles(set.Name, set.Mixes, kind)))]);

        Network small = Timetable(1000);
        Network large = Timetable(run.Pick(10_000, 1_000_000, 1_000_000));
        Comparison Local(string work, int span) =>
            new(work, work, 0.5, bench.Time(work, LocalChanges("DbmKernel", large, span), LocalChanges("ours on 1,000 variables", small, 1000)));
        yield return Section.Of(
            "A local change in a large network",
            "A timetable of a million bounded events against one of a thousand. Each edit delays about four events and is rolled back. Scattered over the whole network, an edit does the same work, but finds nothing in the cache.",
            [Local("local change in a million variables, within one region", 1000), Local("local change in a million variables, scattered", large.Variables.Count)]);
    }

    private static Comparison[] Compare(Bench bench, string set, EditMix mix, int count)
    {
        using Z3Peer sparse = new(mix.Instance.Size, engine: 1);
        using Z3Peer chosen = new(mix.Instance.Size, engine: null);
        Contender InZ3(string name, Z3Peer z3)
        {
            Array.ForEach(mix.Instance.Arcs, arc => z3.Assert(arc));
            nint[] atoms = [.. mix.Edits.Take(count).Select(edit => z3.Atom(edit.Arc))];
            z3.Fits(atoms[0]);
            return EditMix.Over(name, count, edit => z3.Fits(atoms[edit]));
        }

        // One table serves every edit: its last row is overwritten, so nothing but the solve is timed.
        var table = new ConstraintTable(mix.Instance.System.Table.View);
        ConstraintSystem edited = new ConstraintSystem(table);
        int last = table.RowCount;
        Contender again = EditMix.Over("solving again", count, edit =>
        {
            table.Set(last, table.View.ToRow(mix.Edits[edit].Constraint));
            return Network.Solve(edited).IsFeasible;
        });
        Constraint[] constraints = [.. mix.Edits.Select(edit => edit.Constraint)];
        Contender ours = EditMix.Over("DbmKernel", count, edit => EditMix.AddAndRollBack(mix.Network, constraints[edit]));
        Comparison Against(string peer, double target, Contender[] peers) =>
            new($"add and rollback on `{set}`, against {peer}", $"{set}: {mix.Instance.Name}", target, bench.Time($"{set}: {mix.Instance.Name}, against {peer}", [ours, .. peers]));
        return
        [
            Against("Z3", 5, mix.Instance.Size > 200 ? [InZ3("Z3, engine 1", sparse)] : [InZ3("Z3, engine 1", sparse), InZ3("Z3", chosen)]),
            Against("solving again", 50, [again]),
        ];
    }

    private static string[] Percentiles(string set, EditMix[] mixes, EditKind? kind)
    {
        long[] Counts() => [mixes.Sum(mix => mix.Network.Search.ArcsScanned), mixes.Sum(mix => mix.Network.Search.Heap.Insertions), mixes.Sum(mix => mix.Network.Search.Heap.Decreases)];
        double[] TimeAll() => [.. mixes.SelectMany(mix => mix.Edits.Where(edit => kind is null || edit.Kind == kind).Select(edit =>
        {
            long started = Stopwatch.GetTimestamp();
            bool fits = EditMix.AddAndRollBack(mix.Network, edit.Constraint);
            double nanoseconds = (Stopwatch.GetTimestamp() - started) * 1e9 / Stopwatch.Frequency;
            if (fits != (edit.Kind != EditKind.Rejected))
            {
                throw new InvalidOperationException($"An edit of the kind {edit.Kind} gave {fits}.");
            }

            return nanoseconds;
        })).Order()];

        TimeAll();
        long[] before = Counts();
        double[] times = TimeAll();
        string At(double share) => Units.Time(times[(int)(times.Length * share)]);
        return [set, kind?.ToString() ?? "Mix", Units.Time(times.Average()), At(0.5), At(0.99), At(0.999), .. Counts().Zip(before, (after, start) => Units.Digits((double)(after - start) / times.Length))];
    }

    private static Network Timetable(int size)
    {
        var system = new ConstraintSystem();
        Variable[] events = [.. Enumerable.Range(0, size).Select(index => system.AddVariable("x", 10L * index, (10L * index) + 100))];
        for (int index = 3; index < size; index++)
        {
            system.Add(events[index] - events[index - 1] >= 5);
            system.Add((events[index] - events[index - 3]).Between(10, 90));
        }

        return Network.Solve(system).Value;
    }

    private static Contender LocalChanges(string name, Network network, int span)
    {
        var random = new SplitMix(1);
        IReadOnlyList<Variable> events = network.Variables;
        int offset = (events.Count - span) / 2;
        Constraint[] delays = [.. Enumerable.Range(0, 20_000).Select(_ => offset + (int)random.Between(10, span - 10)).Select(index => events[index] - events[index - 1] >= 30)];
        return EditMix.Over(name, delays.Length, edit => EditMix.AddAndRollBack(network, delays[edit]));
    }
}
