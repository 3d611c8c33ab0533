using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace DbmKernel.Benchmarks;

/// <summary>Times contenders under BenchmarkDotNet, a comparison at a time so that its sides run close together, and keeps the reports.</summary>
internal sealed class Bench
{
    private readonly Run _run;
    private readonly string _report;
    private bool _hasHeader;

    public Bench(Run run, string group)
    {
        (_run, _report) = (run, Path.Join(run.Reports, $"{group}.md"));
        File.WriteAllText(_report, $"# BenchmarkDotNet reports: {group}\n\nTimes and bytes are for one call, which may make many operations.\n");
    }

    public Timing[] Time(string work, params Contender[] contenders)
    {
        File.AppendAllText(_report, $"\n## {work}\n");
        Dictionary<string, Timing> timings = contenders.GroupBy(contender => contender.IsSlow).SelectMany(group => TimeAlike([.. group], group.Key)).ToDictionary(timing => timing.Name);
        return [.. contenders.Select(contender => timings[contender.Name])];
    }

    private List<Timing> TimeAlike(Contender[] contenders, bool areSlow)
    {
        Job job = areSlow || _run.Effort == Effort.Dry
            ? Job.Dry
            : Job.Default.WithWarmupCount(_run.Pick(0, 2, 4)).WithIterationCount(_run.Pick(0, 5, 9)).WithIterationTime(TimeInterval.FromMilliseconds(_run.Pick(0, 40, 80)))
                .WithUnrollFactor(1).WithMinInvokeCount(1).WithEvaluateOverhead(false);
        ManualConfig config = ManualConfig.CreateEmpty()
            .AddJob(job.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: false)))
            .AddColumnProvider(DefaultColumnProviders.Params, DefaultColumnProviders.Statistics, DefaultColumnProviders.Metrics)
            .AddColumn(StatisticColumn.Median)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(Run.Artifact("benchmarkdotnet"))
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(60))
            .WithOptions(ConfigOptions.DisableOptimizationsValidator | ConfigOptions.DisableLogFile)
            .AddDiagnoser(areSlow ? [] : [new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false))]);
        Contest.Entered = contenders;
        Summary summary = BenchmarkRunner.Run<Contest>(config);
        Keep(summary);
        return [.. contenders.Select(contender =>
        {
            BenchmarkReport report = summary.Reports.Single(each => Equals(each.BenchmarkCase.Parameters[nameof(Contest.Contender)], contender.Name));
            double median = report.ResultStatistics?.Median ?? throw new InvalidOperationException($"{contender.Name} failed to run.");
            return new Timing(contender.Name, median / contender.Operations, contender.Answer(), areSlow ? null : report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) / contender.Operations);
        })];
    }

    private void Keep(Summary summary)
    {
        var log = new AccumulationLogger();
        MarkdownExporter.GitHub.ExportToLog(summary, log);
        string text = log.GetLog().Replace("**", "", StringComparison.Ordinal);
        File.AppendAllText(_report, "\n" + (_hasHeader ? text[text.IndexOf("\n|", StringComparison.Ordinal)..] : text).Trim() + "\n");
        _hasHeader = true;
    }
}

/// <summary>The one class that BenchmarkDotNet sees. It runs whichever contenders have been entered.</summary>
[SuppressMessage("Design", "CA1515", Justification = "BenchmarkDotNet derives from it.")]
public class Contest
{
    private Action _work = null!;

    /// <summary>The contenders' names.</summary>
    public static IEnumerable<string> Names => Entered.Select(contender => contender.Name);

    /// <summary>The contender to time.</summary>
    [ParamsSource(nameof(Names))]
    public string Contender { get; set; } = "";

    internal static Contender[] Entered { get; set; } = [];

    /// <summary>Finds the contender's work.</summary>
    [GlobalSetup]
    public void Choose() => _work = Entered.Single(contender => contender.Name == Contender).Work;

    /// <summary>Does it once.</summary>
    [Benchmark]
    public void Call() => _work();
}
