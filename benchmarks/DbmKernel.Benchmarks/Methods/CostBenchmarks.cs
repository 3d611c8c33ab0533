using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Reference;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>The network simplex: the cheapest solution, from nothing and again after a delay.</summary>
[MemoryDiagnoser]
public class CostBenchmarks
{
    private Targets _input = null!;
    private ConstraintSystem _delayed = null!;
    private OptimizerOutcome _before = null!;

    [Params(100, 300)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Generate()
    {
        _input = new Targets(Shapes.Timetable(Size));
        _delayed = _input.Delays(1)[0];
        _before = Solve();
    }

    [Benchmark(Baseline = true)]
    public Int128? Reference() => TextbookCosts.Least(_input.Instance.Arcs, new long[Size], _input.Wishes);

    [Benchmark]
    public OptimizerOutcome Solve() => Optimizer.Solve(_input.Instance.System, _input.Costs);

    [Benchmark]
    public OptimizerOutcome SolveAgain() => Optimizer.Solve(_delayed, _input.Costs, _before);
}
