using System.Diagnostics;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Reference;

namespace DbmKernel.Comparisons.Groups;

/// <summary>Peak memory needs a process of its own.</summary>
internal static class FreshProcess
{
    public const string Verb = "probe";

    public static string Launch(int size) =>
        Run.Execute(Environment.ProcessPath!, typeof(FreshProcess).Assembly.Location, Verb, $"{size}");

    /// <summary>Solves a random system and finds its windows. Gives table cells.</summary>
    public static string Probe(int size)
    {
        var system = new ConstraintSystem();
        Variable[] x =
        [
            Variable.Origin,
            .. Enumerable.Range(1, size - 1).Select(index => system.AddVariable($"x{index}")),
        ];
        foreach (Inequality arc in Graphs.RandomArcs(x.Length))
        {
            system.Add(x[arc.To] - x[arc.From] <= arc.Length);
        }

        Network? network = null;
        string solving = $"{Time(() => network = Network.Solve(system).Value)}|{Peak()}";
        return $"{solving}|{Time(() => network!.WindowOf(x[1]))}|{Peak()}";
    }

    private static string Peak()
    {
        using var process = Process.GetCurrentProcess();
        return Units.Bytes(process.PeakWorkingSet64);
    }

    private static string Time(Action call)
    {
        long started = Stopwatch.GetTimestamp();
        call();
        return Units.Time(Stopwatch.GetElapsedTime(started).TotalNanoseconds);
    }
}
