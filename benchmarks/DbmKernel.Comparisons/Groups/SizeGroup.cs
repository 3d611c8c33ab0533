using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;

namespace DbmKernel.Comparisons.Groups;

/// <summary>The calls that a planner makes most, from a dozen variables up.</summary>
internal static class SizeGroup
{
    public const string Solve = "`Network.Solve`";
    public const string Close = "`CloseInto`";
    public const string CopyTo = "`CopyTo`, `TryAdd`";
    public const string Copy = "`Copy`, `TryAdd`";
    public const string Includes = "`Includes`";

    private const int LargestMatrix = 1100;

    public static IEnumerable<Section> Measure(Run run)
    {
        Comparison[] rows = [.. Systems(run).SelectMany(system => Rows(run, system.Instance, system.IsProject))];
        return rows.GroupBy(
            row => row.Work.Split(':')[0],
            (call, ofCall) => Section.Of($"{call} by size", NoteOn(call), ofCall)
        );
    }

    public static IEnumerable<(Instance Instance, bool IsProject)> Systems(Run run)
    {
        string[] folders = ["rcpsp-max/j10", "resources/lags-j30", "rcpsp-max/ubo100", "resources/lags-ubo200"];
        IEnumerable<string> files = folders.Append("rcpsp-max/ubo1000").SelectMany(folder => run.Files(folder));
        int[] sizes = run.Pick<int[]>([12], [12, 100], [12, 24, 48, 100, 200, 1000, 5000]);
        return
        [
            .. files.Take(run.Pick(2, 100, 100)).Select(path => (Instance.Load(path), true)),
            .. sizes.Select(size => (Shapes.RobotChains(size + 1), false)),
            .. sizes.Select(size => (Shapes.BusTimetable(size + 1), false)),
        ];
    }

    private static string NoteOn(string call) =>
        call switch
        {
            Solve => "From the arcs in memory, so each side builds whatever graph it needs.",
            Close => "From the arcs in memory, into reused storage.",
            CopyTo => "A copy into reused storage, and then the middle variable one tick later.",
            Copy => "The same, but our copy is a new object. The peer's still goes into reused storage.",
            _ => "A matrix against its tightened copy, so that every entry is read.",
        };

    private static IEnumerable<Comparison> Rows(Run run, Instance instance, bool isProject)
    {
        int variables = instance.Size - 1;
        string band = variables switch
        {
            <= 64 => "12 to 48",
            <= 256 => "100 to 202",
            _ => "1,000 and more",
        };
        Comparison Row(string call, Contender ours, params string[] peers) =>
            new(
                $"{call}, {band} variables",
                $"{call}: {instance.Name}, {variables}",
                ShortCalls.Time(run, [ours], NativePeers.Fastest(run, instance, peers))
            )
            {
                Variables = isProject ? variables : null,
            };

        yield return Row(Solve, instance.FirstSolution(), "plain-solution", "lemon-solution", "boost-bellman-ford");
        if (instance.Size > LargestMatrix)
        {
            yield break;
        }

        yield return Row(Close, instance.Closure(), "plain32-arcs", "boost-johnson");
        DistanceMatrix matrix = DistanceMatrix.Close(instance.System).Value;
        Variable middle = matrix.Variables[(instance.Size / 2) - 1];
        Constraint later = middle >= matrix.WindowOf(middle).Min!.Value + 1;
        DistanceMatrix tighter = matrix.Copy();
        long? Tightened() => Checksum.Of(tighter, unit: 1);
        void CopyOver()
        {
            matrix.CopyTo(tighter);
            tighter.TryAdd(later, out _);
        }

        bool includes = false;
        yield return Row(CopyTo, new("DbmKernel", CopyOver, Tightened), "plain-tighten");
        yield return Row(
            Copy,
            new("DbmKernel", () => (tighter = matrix.Copy()).TryAdd(later, out _), Tightened),
            "plain-tighten"
        );
        yield return Row(
            Includes,
            new("DbmKernel", () => includes = matrix.Includes(tighter), () => includes ? 1 : 0),
            "plain-includes"
        );
    }
}
