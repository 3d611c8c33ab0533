using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>
/// Checking and compiling uncertain durations. The reference plays every move of the game, which is out of reach at any
/// size worth timing, so the baseline is the plain check that takes the durations as choices.
/// </summary>
[MemoryDiagnoser]
public class ControlBenchmarks
{
    private UncertainSystem _system = null!;

    [Params(100, 1000)]
    public int Events { get; set; }

    [GlobalSetup]
    public void Generate() => _system = Uncertain.Workers(Events, isControllable: true).System;

    [Benchmark(Baseline = true)]
    public bool AsChoices() => Network.Solve(_system.AsChoices()).IsFeasible;

    [Benchmark]
    public bool IsDynamic() => Controllability.IsDynamic(_system, out _);

    [Benchmark]
    public bool Compile() => Dispatcher.Compile(_system).IsFeasible;
}
