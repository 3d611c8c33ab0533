using BenchmarkDotNet.Attributes;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Reference;

namespace DbmKernel.Benchmarks.Methods;

/// <summary>
/// Dijkstra over slacks: add a constraint and roll it back. The reference has no edits, and solves again.
/// </summary>
[MemoryDiagnoser]
public class EditBenchmarks
{
    private const int Edits = 50;

    private EditMix _mix = null!;
    private Inequality[] _editedArcs = [];

    [Params(100, 1000)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Generate()
    {
        _mix = new EditMix(Graphs.Project(Size), Edits);
        _editedArcs = [.. _mix.Instance.Arcs, default];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Edits)]
    public void Reference()
    {
        foreach ((_, _, Inequality arc) in _mix.Edits)
        {
            _editedArcs[^1] = arc;
            Textbook.BellmanFord(Size, _editedArcs);
        }
    }

    [Benchmark(OperationsPerInvoke = Edits)]
    public void AddAndRollBack()
    {
        foreach ((_, Constraint constraint, _) in _mix.Edits)
        {
            EditMix.AddAndRollBack(_mix.Network, constraint);
        }
    }
}
