using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;

namespace DbmKernel.Comparisons.Harness;

/// <summary>The one class that BenchmarkDotNet sees. It runs whichever contender has been entered.</summary>
[SuppressMessage("Design", "CA1515", Justification = "BenchmarkDotNet derives from it.")]
public class Contest
{
    private Action _work = null!;

    /// <summary>The contender's name, for the report.</summary>
    public static IEnumerable<string> Names => [Entered.Name];

    /// <summary>The contender to time.</summary>
    [ParamsSource(nameof(Names))]
    public string Contender { get; set; } = "";

    internal static Contender Entered { get; set; } = null!;

    /// <summary>Finds the contender's work.</summary>
    [GlobalSetup]
    public void Choose() => _work = Entered.Work;

    /// <summary>Does it once.</summary>
    [Benchmark]
    public void Call() => _work();
}
