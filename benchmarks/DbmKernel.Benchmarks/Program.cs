using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args)];
bool hasFailed =
    summaries.Any(summary => summary.HasCriticalValidationErrors)
    || summaries.SelectMany(summary => summary.Reports).Any(report => !report.Success);
return hasFailed ? 1 : 0;
