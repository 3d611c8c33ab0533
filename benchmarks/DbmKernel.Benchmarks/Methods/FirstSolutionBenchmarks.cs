using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Reference;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>Bellman-Ford: one solution, from the constraints in memory.</summary>
[MemoryDiagnoser]
public class FirstSolutionBenchmarks
{
    private Instance _input = null!;

    [Params(1000, 100_000)]
    public int Size { get; set; }

    [Params(Shape.Project, Shape.Sparse)]
    public Shape Shape { get; set; }

    [GlobalSetup]
    public void Generate() => _input = Graphs.Of(Shape, Size);

    [Benchmark(Baseline = true)]
    public Int128[]? Reference() => Textbook.BellmanFord(Size, _input.Arcs);

    [Benchmark]
    public Network Solve() => Network.Solve(_input.System).Value;
}
