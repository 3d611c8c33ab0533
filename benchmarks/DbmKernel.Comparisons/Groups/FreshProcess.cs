using System.Diagnostics;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Reference;

namespace DbmKernel.Comparisons.Groups;

/// <summary>Measurements that need a process of their own: first calls, and peak memory.</summary>
internal static class FreshProcess
{
    public const string Verb = "probe";

    public static string[] FirstCalls => ["Network.Solve", "DistanceMatrix.Close", "Elimination.Run", "Network.TryAdd"];

    public static string Launch(string probe) =>
        Run.Execute(Environment.ProcessPath!, typeof(FreshProcess).Assembly.Location, Verb, probe);

    /// <summary>
    /// Times a named call twice on 1,000 variables, or a solve on as many variables as a number says. Gives table
    /// cells.
    /// </summary>
    public static string Probe(string probe)
    {
        bool isLarge = int.TryParse(probe, out int size);
        var system = new ConstraintSystem();
        int vertices = isLarge ? size : 1000;
        Variable[] x =
        [
            Variable.Origin,
            .. Enumerable.Range(1, vertices - 1).Select(index => system.AddVariable($"x{index}")),
        ];
        foreach (Inequality arc in Graphs.RandomArcs(x.Length))
        {
            system.Add(x[arc.To] - x[arc.From] <= arc.Length);
        }

        Network? network = probe == "Network.TryAdd" ? Network.Solve(system).Value : null;
        Action call = probe switch
        {
            "DistanceMatrix.Close" => () => DistanceMatrix.Close(system),
            "Elimination.Run" => () => Elimination.Run(system),
            "Network.TryAdd" => () => network!.TryAdd(x[1] >= network.ValueOf(x[1]) + 50, out _),
            _ => () => network = Network.Solve(system).Value,
        };
        return isLarge
            ? $"{Time(call)}|{Peak()}|{Time(() => network!.WindowOf(x[1]))}|{Peak()}"
            : $"{Time(call)}|{Time(call)}";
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
