using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Reference;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>One more solution from an eliminated matrix, taking the middle of each interval.</summary>
[MemoryDiagnoser]
public class ForwardPassBenchmarks
{
    private Int128[][] _eliminated = [];
    private Elimination _elimination = null!;
    private long[] _values = [];

    [Params(64, 256)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Generate()
    {
        Instance input = Graphs.Dense(Size, Graphs.Fits16);
        _eliminated = Textbook.Matrix(Size, input.Arcs);
        Textbook.Eliminate(_eliminated);
        _elimination = Elimination.Run(input.System).Value;
        _values = new long[Size - 1];
    }

    [Benchmark(Baseline = true)]
    public long[] Reference() => Textbook.Forward(_eliminated, (_, low, high) => (low!.Value + high!.Value) >> 1);

    [Benchmark]
    public void Choose() => _elimination.Choose(Choice.Middle, _values);
}
