using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Reference;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>The backward pass of Fourier-Motzkin.</summary>
[MemoryDiagnoser]
public class EliminationBenchmarks
{
    private Instance _input = null!;

    [Params(64, 256)]
    public int Size { get; set; }

    [Params(Shape.Dense, Shape.Project)]
    public Shape Shape { get; set; }

    [GlobalSetup]
    public void Generate() => _input = Graphs.Of(Shape, Size);

    [Benchmark(Baseline = true)]
    public bool Reference() => Textbook.Eliminate(Textbook.Matrix(Size, _input.Arcs));

    [Benchmark]
    public Elimination Run() => Elimination.Run(_input.System).Value;
}
