using System.Diagnostics;
using System.Text;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Formats;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Groups;

internal static class LatencyGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        int size = run.Pick(1000, 1_000_000, 1_000_000);
        yield return new Section(
            "A large network",
            "In a fresh process. Peak memory is the whole process's, with the system that it built.",
            ["variables", "constraints", "solve", "peak memory", "all windows", "peak memory"],
            [
                [$"{size:N0}", $"{5 * size:N0}", .. FreshProcess.Launch(size).Split('|')],
            ]
        );

        string small = Folders.Example("departure.dbm");
        string largest = Folders.Data("rcpsp-max/ubo1000/PSP70.sch");
        string[][] commands =
        [
            ["--version"],
            ["solve", small],
            ["solve", small, "--json"],
            ["solve", largest, "--json"],
            ["solve", largest, "--json", "--method", "closure"],
        ];
        yield return new Section(
            "The tool as a whole process",
            "The installed tool, median wall time.",
            ["command", "time"],
            [.. commands.Select(arguments => WallTimes(arguments, run.Pick(1, 5, 21)))]
        );

        var bench = new Bench(run, "reading");
        Problem project = Problem.Load(run.Pick(Folders.Data("rcpsp-max/ubo100/psp1.sch"), largest, largest));
        (ProblemFormat Format, string Text)[] texts =
        [
            .. new[] { ProblemFormat.Dbm, ProblemFormat.Csv, ProblemFormat.Smt2 }.Select(format =>
                (format, project.ToText(format))
            ),
            (ProblemFormat.Sch, project.Source.Text),
            (ProblemFormat.Airland, Orders.Landings(run.Pick(10, 300, 300))),
            (ProblemFormat.Jss, File.ReadAllText(Folders.Data("job-shop/abz5.jss"))),
        ];
        yield return new Section(
            "Reading",
            "From bytes in memory to a model. The first four hold the same project. In the last two, a few "
                + "bytes make a clause or a task.",
            ["format", "size", "time", "MB/s", "constraints a second"],
            [.. texts.Select(each => Reading(bench, each.Format, Encoding.UTF8.GetBytes(each.Text)))]
        );
    }

    private static string[] Reading(Bench bench, ProblemFormat format, byte[] bytes)
    {
        Timing timing = bench.Time(
            $"{format}",
            Contender.Of(
                "DbmKernel",
                () => Problem.Read(new MemoryStream(bytes), format),
                problem => problem.View.Rows.Length
            )
        )[0];
        return
        [
            $"{format}",
            Units.Bytes(bytes.Length),
            Units.Time(timing.Nanoseconds),
            Units.Digits(bytes.Length * 1e3 / timing.Nanoseconds),
            $"{Units.Digits(timing.Answer!.Value * 1e3 / timing.Nanoseconds)} million",
        ];
    }

    private static string[] WallTimes(string[] arguments, int runs)
    {
        double median = Enumerable.Range(0, runs).Select(_ => WallTime()).Order().ElementAt(runs / 2);
        return [$"`dbm {string.Join(' ', arguments.Select(Path.GetFileName))}`", Units.Time(median)];

        double WallTime()
        {
            long started = Stopwatch.GetTimestamp();
            Run.Execute(Run.Tool, arguments);
            return Stopwatch.GetElapsedTime(started).TotalNanoseconds;
        }
    }
}
