using System.Globalization;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Reference;

namespace DbmKernel.Comparisons.Peers;

/// <summary>
/// A build of <c>benchmarks/DbmKernel.Host</c>: a program of its own that references a packed library and sets nothing.
/// </summary>
internal sealed record Host(string Name, string Folder)
{
    public static Host Ours { get; } = new("DbmKernel", "host");

    public static Host AheadOfTime { get; } = new("Native AOT", "host-aot");

    public static Host AheadOfTimeForThisCpu { get; } =
        new("Native AOT, `IlcInstructionSet` native", "host-aot-native");

    /// <summary>Whether <c>benchmarks/build-hosts</c> could make it.</summary>
    public bool Exists => File.Exists(Program);

    private string Program => Path.Join(Run.Artifact(Folder), "DbmKernel.Host");

    /// <summary>Runs it, and gives the numbers that it prints.</summary>
    public long[] Measure(string work, string mode, Instance instance, IEnumerable<Inequality> edits)
    {
        string system = NativePeers.Write("host-system.bin", instance);
        string changes = NativePeers.Write("host-edits.bin", new Instance("", instance.Size, [.. edits]));
        string printed = Run.Execute(Program, work, mode, system, changes);
        return [.. printed.Split(' ').Select(number => long.Parse(number, CultureInfo.InvariantCulture))];
    }
}
