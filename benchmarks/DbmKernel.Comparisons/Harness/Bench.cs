using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Environments;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace DbmKernel.Comparisons.Harness;

/// <summary>
/// Times contenders under BenchmarkDotNet, and keeps its reports under <c>artifacts</c>. A shared machine slows down by
/// half for seconds at a time, so the sides of a comparison take turns for several rounds, and each keeps its best
/// median.
/// </summary>
internal sealed class Bench
{
    /// <summary>A peer this many times slower than the best peer cannot win, and sits out the later rounds.</summary>
    private const double OutOfReach = 3;

    private readonly Run _run;
    private readonly string _report;

    public Bench(Run run, string group)
    {
        _run = run;
        _report = Run.Artifact($"report-{group}.md");
        string machine = string.Join('\n', HostEnvironmentInfo.GetCurrent().ToFormattedString()).Trim();
        File.WriteAllText(
            _report,
            $"# BenchmarkDotNet reports: {group}\n\nEach contender's best round, in process. Times and bytes "
                + "are for one call, which may make many operations. "
                + "The diagnoser counts its own threads too, which adds up to a few KB to a long call.\n\n```\n"
                + $"{machine}\n```\n"
        );
    }

    public Timing[] Time(string work, params Contender[] contenders) => Time(work, contenders, []);

    /// <summary>Gives the contenders' timings, and then the native peers'.</summary>
    public Timing[] Time(string work, Contender[] contenders, Func<Timing>[] natives, int rounds = 5)
    {
        Timing[] best = [.. contenders.Select(TimeOnce), .. natives.Select(native => native())];
        for (int round = 1; round < _run.Pick(1, 2, rounds); round++)
        {
            for (int side = 0; side < best.Length; side++)
            {
                bool isManaged = side < contenders.Length;
                bool isSlow = isManaged && contenders[side].IsSlow;
                bool canWin =
                    side < 2 || best[side].Nanoseconds < OutOfReach * best.Skip(1).Min(peer => peer.Nanoseconds);
                if (isSlow || !canWin)
                {
                    continue;
                }

                Timing again = isManaged ? TimeOnce(contenders[side]) : natives[side - contenders.Length]();
                if (again.Nanoseconds < best[side].Nanoseconds)
                {
                    best[side] = again;
                }
            }
        }

        File.AppendAllText(
            _report,
            $"\n## {work}\n\n| Contender | Mean | StdDev | Median | Allocated |\n|---|--:|--:|--:|--:|\n"
                + string.Concat(best.Select(timing => timing.ReportRow))
        );
        return best;
    }

    /// <summary>Times the sides in turn several times over, and gives the turn whose score is the median.</summary>
    public Timing[] MedianTurn(Contender[] sides, Func<Timing[], double> score)
    {
        int turns = _run.Pick(1, 3, 9);
        return Enumerable
            .Range(0, turns)
            .Select(_ => Array.ConvertAll(sides, TimeOnce))
            .OrderBy(score)
            .ElementAt(turns / 2);
    }

    private Timing TimeOnce(Contender contender)
    {
        Job job =
            contender.IsSlow || _run.Effort == Effort.Dry
                ? Job.Dry
                : Job
                    .Default.WithWarmupCount(2)
                    .WithIterationCount(5)
                    .WithIterationTime(TimeInterval.FromMilliseconds(25))
                    .WithUnrollFactor(1)
                    .WithMinInvokeCount(1)
                    .WithEvaluateOverhead(false)
                    .WithGcForce(false);
        ManualConfig config = ManualConfig
            .CreateEmpty()
            .AddJob(job.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: false)))
            .AddColumnProvider(DefaultColumnProviders.Params, DefaultColumnProviders.Metrics)
            .AddColumn(StatisticColumn.Mean, StatisticColumn.StdDev, StatisticColumn.Median)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(Run.Artifact("benchmarkdotnet"))
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(60))
            .WithOptions(ConfigOptions.DisableOptimizationsValidator | ConfigOptions.DisableLogFile)
            .AddDiagnoser(
                contender.IsSlow ? [] : [new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false))]
            );
        Contest.Entered = contender;
        Summary summary = BenchmarkRunner.Run<Contest>(config);
        double median = summary.Reports.Single().ResultStatistics?.Median
            ?? throw new InvalidOperationException($"{contender.Name} failed to run.");
        var log = new AccumulationLogger();
        MarkdownExporter.GitHub.ExportToLog(summary, log);
        long? answer = contender.Answer();
        long? bytes = contender.IsSlow ? null : AllocatedBy(contender.Work) / contender.Operations;
        return new Timing(contender.Name, median / contender.Operations, answer, bytes)
        {
            ReportRow =
                log.GetLog().Replace("**", "", StringComparison.Ordinal).Split('\n').Last(line => line.StartsWith('|'))
                + "\n",
        };
    }

    /// <summary>The second of two calls, since BenchmarkDotNet warmed the pools of another thread.</summary>
    private static long AllocatedBy(Action work)
    {
        work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
