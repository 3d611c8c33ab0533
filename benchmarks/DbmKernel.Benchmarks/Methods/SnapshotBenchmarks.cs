using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>A best-first search that keeps its open states as snapshots, against one that keeps copies.</summary>
[MemoryDiagnoser]
public class SnapshotBenchmarks
{
    private BestFirst _search = null!;

    [Params(100, 1000)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Generate() => _search = new BestFirst(new EditMix(Graphs.Project(Size), 500), expansions: 50);

    [Benchmark(Baseline = true)]
    public long Copies() => _search.WithCopies();

    [Benchmark]
    public long Snapshots() => _search.WithSnapshots();
}
