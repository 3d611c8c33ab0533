using System.Buffers;
using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Formats;
using DbmKernel.Reference;
using DbmKernel.Storage;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>The shortest makespan of a job shop. The reference tries every order, so the shops are tiny.</summary>
[MemoryDiagnoser]
public class SequencingBenchmarks
{
    private const int Jobs = 3;

    private Problem _shop = null!;
    private Inequality[][][] _clauses = [];

    [Params(2, 4)]
    public int Machines { get; set; }

    [GlobalSetup]
    public void Generate()
    {
        _shop = Problem.Parse(Orders.JobShop(Jobs, Machines), ProblemFormat.Jss);
        _clauses = [.. _shop.System.Table.AllAlternatives().Select(ArcsOfEach)];
    }

    [Benchmark(Baseline = true)]
    public Int128 Reference()
    {
        int makespan = _shop.Objective!.Value.Vertex;
        return BruteForce.FeasibleChoices(_shop.View.VertexCount, _clauses).Min(distances => -distances[makespan][0]);
    }

    [Benchmark]
    public long? Solve()
    {
        var options = new SequencerOptions { Minimize = _shop.Objective };
        return Sequencer.Solve((DisjunctiveSystem)_shop.System, options).Objective;
    }

    private static Inequality[][] ArcsOfEach(Row[] alternatives) =>
        Array.ConvertAll(alternatives, row => Instance.ArcsOf(row).ToArray());
}
