using System.Globalization;
using System.Runtime.InteropServices;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;

namespace DbmKernel.Comparisons.Peers;

/// <summary>Runs benchmarks/peers on an input.</summary>
internal static class NativePeers
{
    private static readonly Dictionary<string, string> Names = new()
    {
        ["plain32-arcs"] = "plain C++",
        ["plain32-matrix"] = "plain C++",
        ["plain64-matrix"] = "plain C++, int64",
        ["boost-floyd"] = "Boost Floyd-Warshall",
        ["boost-floyd-matrix"] = "Boost Floyd-Warshall",
        ["boost-johnson"] = "Boost Johnson",
        ["boost-bellman-ford"] = "Boost Bellman-Ford",
        ["lemon-solution"] = "LEMON",
        ["lemon-conflict"] = "LEMON",
    };

    /// <summary>
    /// Writes the input, and gives for each method a call that times it. They are good until the next input is written.
    /// </summary>
    public static Func<Timing>[] On(Run run, Instance instance, params string[] methods)
    {
        string path = Run.Artifact("peer-input.bin");
        long[] numbers =
        [
            instance.Size,
            instance.Arcs.Length,
            .. instance.Arcs.SelectMany(arc => new[] { arc.From, arc.To, arc.Length }),
        ];
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(numbers.AsSpan()));
        return Array.ConvertAll<string, Func<Timing>>(methods, method => () =>
            {
                string[] printed = Run.Execute(Run.Artifact("peers"), method, path, run.Pick("0", "0.125", "0.125"))
                    .Split(' ');
                return new Timing(
                    Names[method],
                    double.Parse(printed[0], CultureInfo.InvariantCulture),
                    long.Parse(printed[1], CultureInfo.InvariantCulture)
                );
            });
    }
}
