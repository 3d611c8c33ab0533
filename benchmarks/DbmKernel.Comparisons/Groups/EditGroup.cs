using System.Diagnostics;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Support;

namespace DbmKernel.Comparisons.Groups;

internal static class EditGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "edits");
        EditSet[] sets = [Load(run, "ubo100"), Load(run, "ubo1000")];
        int compared = run.Pick(5, 50, 100);
        IEnumerable<Comparison> rows = sets.SelectMany(
            set => set.Mixes,
            (set, mix) => AgainstZ3(bench, $"projects of {mix.Instance.Size - 1:N0}", mix, compared)
        );
        yield return Section.Of(
            "Add and rollback",
            $"The mean of an edit. {EditMix.Description} Z3 does push, assert, check and pop on terms built "
                + "beforehand, with its sparse difference-logic engine (1) and, on the small files, with the one "
                + "that it chooses itself, which is far slower.",
            rows.OrderBy(row => row.Kind, StringComparer.Ordinal)
        );

        EditKind?[] kinds = [null, EditKind.Satisfied, EditKind.Propagates, EditKind.Rejected];
        yield return new Section(
            "Latency of an update",
            "Checkpoint, add and rollback, each edit timed once by itself after a warm-up, over all files of "
                + "a set. A reading of the clock adds about 30 ns. Every insertion into the heap is a vertex "
                + "reached; the binary heap meets O(m + n log n) as far as decrease-keys are few beside the arcs "
                + "scanned.",
            ["files", "edits", "mean", "median", "99%", "99.9%", "arcs scanned", "heap insertions", "decrease-keys"],
            [.. sets.SelectMany(_ => kinds, Percentiles)]
        );

        Network small = Timetable(1000);
        Network large = Timetable(run.Pick(10_000, 1_000_000, 1_000_000));
        Comparison Local(string work, int span) =>
            new(
                work,
                work,
                bench.Time(
                    work,
                    LocalChanges("DbmKernel", large, span),
                    LocalChanges("ours on 1,000 variables", small, 1000)
                )
            );
        yield return Section.Of(
            "A local change in a large network",
            "A timetable of a million bounded events against one of a thousand. Each edit delays about four "
                + "events and is rolled back. Scattered over the whole network, an edit does the same work, but "
                + "finds nothing in the cache.",
            [
                Local("local change in a million variables, within one region", 1000),
                Local("local change in a million variables, scattered", large.Variables.Count),
            ]
        );
    }

    private static EditSet Load(Run run, string name)
    {
        IEnumerable<Instance> files = run.Files($"rcpsp-max/{name}").Select(Instance.Load);
        return new(name, [.. files.Select(file => new EditMix(file, run.Pick(10, 1000, 5000)))]);
    }

    public static Comparison AgainstZ3(Bench bench, string set, EditMix mix, int count)
    {
        using Z3Peer sparse = new(mix.Instance.Size, engine: 1);
        using Z3Peer chosen = new(mix.Instance.Size, engine: null);
        Contender InZ3(string name, Z3Peer z3)
        {
            Array.ForEach(mix.Instance.Arcs, arc => z3.Assert(arc));
            nint[] atoms = [.. mix.Edits.Take(count).Select(edit => z3.Atom(edit.Arc))];
            z3.Fits(atoms[0]);
            return Contender.OverEdits(name, count, edit => z3.Fits(atoms[edit]));
        }

        Constraint[] constraints = [.. mix.Edits.Select(edit => edit.Constraint)];
        Contender ours = Contender.OverEdits("DbmKernel", count, edit =>
            EditMix.AddAndRollBack(mix.Network, constraints[edit])
        );
        Contender[] z3s = [InZ3("Z3, engine 1", sparse)];
        if (mix.Instance.Size <= 200)
        {
            z3s = [.. z3s, InZ3("Z3", chosen)];
        }

        string work = $"{set}: {mix.Instance.Name}";
        return new($"add and rollback on {set}", work, bench.Time(work, [ours, .. z3s], [], rounds: 3));
    }

    private static string[] Percentiles(EditSet set, EditKind? kind)
    {
        TimeEach(set, kind);
        long[] before = WorkDone(set);
        double[] times = [.. TimeEach(set, kind).Order()];
        IEnumerable<string> work = WorkDone(set)
            .Zip(before, (after, start) => Units.Digits((double)(after - start) / times.Length));
        return
        [
            set.Name,
            kind?.ToString() ?? "Mix",
            Units.Time(times.Average()),
            At(0.5),
            At(0.99),
            At(0.999),
            .. work,
        ];

        string At(double share) => Units.Time(times[(int)(times.Length * share)]);
    }

    private static long[] WorkDone(EditSet set)
    {
        long arcs = set.Mixes.Sum(mix => mix.Network.Search.ArcsScanned);
        long insertions = set.Mixes.Sum(mix => mix.Network.Search.Heap.Insertions);
        long decreases = set.Mixes.Sum(mix => mix.Network.Search.Heap.Decreases);
        return [arcs, insertions, decreases];
    }

    private static List<double> TimeEach(EditSet set, EditKind? kind)
    {
        List<double> nanoseconds = [];
        foreach (EditMix mix in set.Mixes)
        {
            foreach (var edit in mix.Edits.Where(edit => kind is null || edit.Kind == kind))
            {
                long started = Stopwatch.GetTimestamp();
                bool fits = EditMix.AddAndRollBack(mix.Network, edit.Constraint);
                nanoseconds.Add((Stopwatch.GetTimestamp() - started) * 1e9 / Stopwatch.Frequency);
                if (fits != (edit.Kind != EditKind.Rejected))
                {
                    throw new InvalidOperationException($"An edit of the kind {edit.Kind} gave {fits}.");
                }
            }
        }

        return nanoseconds;
    }

    private static Network Timetable(int size)
    {
        var system = new ConstraintSystem();
        Variable[] events =
        [
            .. Enumerable.Range(0, size).Select(index => system.AddVariable("x", 10L * index, (10L * index) + 100)),
        ];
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
        IEnumerable<int> delayed = Enumerable.Range(0, 20_000).Select(_ => offset + (int)random.Between(10, span - 10));
        Constraint[] delays = [.. delayed.Select(index => events[index] - events[index - 1] >= 30)];
        return Contender.OverEdits(name, delays.Length, edit => EditMix.AddAndRollBack(network, delays[edit]));
    }

    private sealed record EditSet(string Name, EditMix[] Mixes);
}
