using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Reference;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>The tight closure of sums and differences.</summary>
[MemoryDiagnoser]
public class OctagonBenchmarks
{
    private OctagonSystem _system = null!;
    private Inequality[] _rows = [];

    [Params(32, 128)]
    public int Variables { get; set; }

    [GlobalSetup]
    public void Generate() => (_system, _rows) = Sums.Dense(Variables);

    [Benchmark(Baseline = true)]
    public Int128[][]? Reference() => TextbookOctagon.Close(Variables, _rows);

    [Benchmark]
    public Octagon Close() => Octagon.Close(_system).Value;
}
