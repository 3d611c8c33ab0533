using System.Diagnostics;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Reports;

namespace DbmKernel.Comparisons.Groups;

/// <summary>Every edit of a network's life from its first, where housekeeping would show.</summary>
internal static class SlowestEditGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        EditMix[] mixes =
        [
            .. SizeGroup
                .Systems(run)
                .Where((system, index) => !system.IsProject || index % 4 == 0)
                .Select(system => new EditMix(system.Instance, run.Pick(10, 1000, 1000))),
        ];

        // The runtime recompiles what it finds hot only after some tenths of a second.
        Array.ForEach(mixes, mix => Cells(mix, run.Pick(1, 3, 5)));
        yield return new Section(
            "The slowest edit",
            "A network's first thousand edits, each with its checkpoint and rollback. Every tenth instead removes "
                + "one of "
                + $"the system's own constraints, and rolls that back. {EditMix.Description} An edit's time is its "
                + "median "
                + "over many networks, with about 30 ns for the clock; so a pause of the collector shows only if most "
                + "networks meet it at that edit.",
            ["system", "variables", "mean", "99%", "slowest", "slowest after `SolveInto`"],
            [.. mixes.Select(mix => Cells(mix, run.Pick(1, 5, 21)))]
        );
    }

    private static string[] Cells(EditMix mix, int networks)
    {
        double[] times = Times(mix, networks, reused: null);
        return
        [
            mix.Instance.Name,
            $"{mix.Instance.Size - 1}",
            Units.Time(times.Average()),
            Units.Time(times[times.Length * 99 / 100]),
            Units.Time(times[^1]),
            Units.Time(Times(mix, networks, mix.Network)[^1]),
        ];
    }

    /// <summary>In rising order.</summary>
    private static double[] Times(EditMix mix, int networks, Network? reused)
    {
        ConstraintSystem system = mix.Instance.System;
        IReadOnlyList<ConstraintId> own = mix.Network.Constraints();
        double[][] lives =
        [
            .. Enumerable
                .Range(0, networks)
                .Select(_ =>
                    Life(mix, (reused is null ? Network.Solve(system) : Network.SolveInto(system, reused)).Value, own)
                ),
        ];
        return
        [
            .. mix.Edits.Select((_, edit) => lives.Select(life => life[edit]).Order().ElementAt(networks / 2)).Order(),
        ];
    }

    private static double[] Life(EditMix mix, Network network, IReadOnlyList<ConstraintId> own)
    {
        double[] times = new double[mix.Edits.Count];
        for (int index = 0; index < times.Length; index++)
        {
            // The mix starts with edits that hold already, and a first edit that must search is the harder case.
            (EditKind kind, Constraint constraint, _) = mix.Edits[(index + 2) % times.Length];
            ConstraintId removed = index % 10 == 9 ? own[(int)(7919L * index % own.Count)] : default;
            long started = Stopwatch.GetTimestamp();
            Checkpoint before = network.Checkpoint();
            if (!removed.IsNone)
            {
                network.Remove(removed);
            }
            else if (network.TryAdd(constraint, out _) == (kind == EditKind.Rejected))
            {
                throw new InvalidOperationException($"An edit of the kind {kind} had the wrong outcome.");
            }

            network.Rollback(before);
            times[index] = ShortCalls.Since(started);
        }

        return times;
    }
}
