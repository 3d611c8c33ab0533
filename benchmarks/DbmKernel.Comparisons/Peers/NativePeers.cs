using System.Globalization;
using System.Runtime.InteropServices;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;

namespace DbmKernel.Comparisons.Peers;

/// <summary>Runs benchmarks/peers on an input.</summary>
internal static class NativePeers
{
    private const string InputName = "peer-input.bin";

    private static readonly Dictionary<string, string> Names = new()
    {
        ["plain-solution"] = "plain C++",
        ["plain-windows"] = "plain C++",
        ["plain-tighten"] = "plain C++",
        ["plain-includes"] = "plain C++",
        ["plain32-arcs"] = "plain C++",
        ["plain32-matrix"] = "plain C++",
        ["plain64-matrix"] = "plain C++, int64",
        ["boost-floyd"] = "Boost Floyd-Warshall",
        ["boost-floyd-matrix"] = "Boost Floyd-Warshall",
        ["boost-johnson"] = "Boost Johnson",
        ["boost-bellman-ford"] = "Boost Bellman-Ford",
        ["lemon-solution"] = "LEMON",
        ["lemon-conflict"] = "LEMON",
        ["morris"] = "plain C++ Morris",
        ["lemon-simplex"] = "LEMON network simplex",
        ["lemon-cost-scaling"] = "LEMON cost scaling",
    };

    /// <summary>
    /// Writes the input, and gives for each method a call that times it. They are good until the next input is written.
    /// </summary>
    public static Func<Timing>[] On(Run run, Instance instance, params string[] methods)
    {
        string path = Write(InputName, instance);
        return Array.ConvertAll<string, Func<Timing>>(methods, method =>
            () => Time(method, path, run.Pick("0", "0.125", "0.125"))
        );
    }

    /// <summary>As <see cref="On(Run, Instance, string[])"/>, timed as <see cref="ShortCalls"/> are.</summary>
    public static Func<Timing>[] Fastest(Run run, Instance instance, params string[] methods)
    {
        string path = Write(InputName, instance);
        string seconds = run.Pick("0", "0.02", "0.02");
        return Array.ConvertAll<string, Func<Timing>>(methods, method => () => Time(method, path, seconds, "fastest"));
    }

    public static Func<Timing>[] On(Run run, Targets targets, params string[] methods)
    {
        Func<Timing>[] calls = On(run, targets.Instance, methods);
        long[] numbers =
        [
            .. targets.All.SelectMany(target => new[] { target.Time, target.EarlyPrice, target.LatePrice }),
        ];
        File.AppendAllBytes(Run.Artifact(InputName), MemoryMarshal.AsBytes(numbers.AsSpan()));
        return calls;
    }

    public static Func<Timing>[] On(Run run, Uncertain input)
    {
        Func<Timing>[] calls = On(run, input.Instance, "morris");
        long[] numbers = [.. input.Links.SelectMany(link => new[] { link.Start, link.Min, link.Max, link.End })];
        File.AppendAllBytes(Run.Artifact(InputName), MemoryMarshal.AsBytes(numbers.AsSpan()));
        return calls;
    }

    /// <summary>A call that times a method of the peer for zones, as <see cref="ShortCalls"/> are timed.</summary>
    public static Func<Timing> OnZones(Run run, string method, string input) =>
        () => Parse("plain C++", Run.Execute(Run.Artifact("zones"), method, input, run.Pick("0", "0.02", "0.02")));

    /// <summary>Writes the two counts and then each arc, all in 64 bits, and gives the file's path.</summary>
    public static string Write(string name, Instance instance)
    {
        long[] numbers =
        [
            instance.Size,
            instance.Arcs.Length,
            .. instance.Arcs.SelectMany(arc => new[] { arc.From, arc.To, arc.Length }),
        ];
        File.WriteAllBytes(Run.Artifact(name), MemoryMarshal.AsBytes(numbers.AsSpan()));
        return Run.Artifact(name);
    }

    private static Timing Time(string method, params string[] arguments) =>
        Parse(Names[method], Run.Execute(Run.Artifact("peers"), [method, .. arguments]));

    private static Timing Parse(string name, string output)
    {
        string[] printed = output.Split(' ');
        double nanoseconds = double.Parse(printed[0], CultureInfo.InvariantCulture);
        return new Timing(name, nanoseconds, long.Parse(printed[1], CultureInfo.InvariantCulture));
    }
}
