using System.Diagnostics.CodeAnalysis;

namespace DbmKernel.Benchmarks.Workloads;

/// <summary>The kinds of system that a benchmark takes as a parameter.</summary>
[SuppressMessage("Design", "CA1515", Justification = "BenchmarkDotNet sets it from a program of its own.")]
public enum Shape
{
    /// <summary>A constraint on every pair.</summary>
    Dense,

    /// <summary>A project network, with minimum and some maximum lags.</summary>
    Project,

    /// <summary>Five constraints a variable, on random pairs.</summary>
    Sparse,

    /// <summary>A rail timetable with headways and transfers.</summary>
    Timetable,

    /// <summary>A job shop with its order fixed.</summary>
    OrderedShop,

    /// <summary>Long chains with least and greatest lags.</summary>
    Chains,
}
