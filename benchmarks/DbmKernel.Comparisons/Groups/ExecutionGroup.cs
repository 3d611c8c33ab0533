using System.Diagnostics;
using System.Text.Json;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Formats;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Groups;

internal static class ExecutionGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "execution");
        Comparison Against(string kind, Uncertain input)
        {
            Contender ours = Contender.Of(
                "DbmKernel",
                () => Controllability.IsDynamic(input.System, out _),
                isDynamic => isDynamic ? 1 : 0
            );
            string work = $"{kind}: {input.Name}";
            return new(kind, work, bench.Time(work, [ours], NativePeers.On(run, input), rounds: 3));
        }

        const string Medium = "dynamic verdict, 401 points";
        string[] files = run.Files("uncertain/plain", "*400nodes*");
        Comparison[] medium = [.. files.Select(path => Against(Medium, Load(path)))];
        int events = run.Pick(100, 2500, 2500);
        yield return Section.Of(
            "Dynamic controllability",
            "Our time includes a conflict with no spare member, where there is one; the peer gives only the verdict. "
                + "The tool's time includes the strong verdict, and is the median of the last five "
                + "of ten copies of a file.",
            [
                Against("dynamic verdict, dense 501 points", Load(run.Files("uncertain/graphml", "*DENSE*")[0])),
                Against(
                    "dynamic verdict, 501 points, not controllable",
                    Load(Folders.Data("uncertain/graphml/notDC002.stnu"))
                ),
                .. medium,
                .. files.Zip(medium, (path, row) =>
                    new Comparison(
                        $"{Medium}, by `dbm control --stats`",
                        $"{row.Work}, in the tool",
                        [InTheTool(path), .. row.Peers]
                    )
                ),
                Against($"dynamic verdict, {events} points", Uncertain.Workers(events, isControllable: true)),
                Against($"dynamic verdict, {events} points", Uncertain.Workers(events, isControllable: false)),
            ]
        );

        yield return new Section(
            "Dispatching",
            "A step asks for the deadline and an event's window, and reports the event. "
                + "Each is timed by itself, with the "
                + "clock's own cost, over whole runs in the order of random solutions.",
            ["file", "arcs given", "arcs kept", "compiling", "median step", "99.9th percentile", "allocated"],
            [
                .. run.Files(run.Pick("rcpsp-max/ubo100", "rcpsp-max/ubo1000", "rcpsp-max/ubo1000"), "*.sch")
                    .Select(path => Steps(Instance.Load(path), run.Pick(2, 50, 300))),
            ]
        );
    }

    private static Uncertain Load(string path)
    {
        string[] words = Path.GetFileNameWithoutExtension(path).Split('_');
        return new Uncertain(
            string.Join('_', new[] { words[0], words[^1] }.Distinct()),
            (UncertainSystem)Problem.Load(path).System
        );
    }

    private static Timing InTheTool(string path)
    {
        JsonElement[] answers = Run.LastAnswers("control", path);
        return new("DbmKernel", Run.MedianNanoseconds(answers), answers[0].GetProperty("dynamic").GetBoolean() ? 1 : 0);
    }

    private static string[] Steps(Instance project, int runs)
    {
        Dispatcher.Compile(project.System);
        long started = Stopwatch.GetTimestamp();
        Dispatcher dispatcher = Dispatcher.Compile(project.System).Value;
        double compiling = Stopwatch.GetElapsedTime(started).TotalNanoseconds;
        Elimination solutions = Elimination.Run(project.System).Value;
        List<long> steps = new(2 * runs * project.Size);
        long allocated = 0;
        for (int seed = 0; seed < 2 * runs; seed++)
        {
            Solution times = solutions.Choose(Choice.Random(seed, 50));
            Variable[] events = [.. project.System.Variables.OrderBy(variable => times[variable])];
            long before = GC.GetAllocatedBytesForCurrentThread();
            dispatcher.Reset();
            foreach (Variable next in events)
            {
                steps.Add(Step(dispatcher, next, times[next]));
            }

            allocated += GC.GetAllocatedBytesForCurrentThread() - before;
        }

        long[] warm = [.. steps.Skip(steps.Count / 2).Order()];
        string At(double share) => Units.Time(warm[(int)(share * warm.Length)] * 1e9 / Stopwatch.Frequency);
        return
        [
            project.Name,
            $"{project.Arcs.Length:N0}",
            $"{dispatcher.Form.Leaving.Count:N0}",
            Units.Time(compiling),
            At(0.5),
            At(0.999),
            Units.Bytes(allocated),
        ];
    }

    private static long Step(Dispatcher dispatcher, Variable next, long time)
    {
        long started = Stopwatch.GetTimestamp();
        bool fits = !(dispatcher.Deadline < time) && dispatcher.WindowOf(next).Min <= time;
        bool isAccepted = fits && dispatcher.Report(next, time) == ReportStatus.Accepted;
        long taken = Stopwatch.GetTimestamp() - started;
        return isAccepted ? taken : throw new InvalidOperationException("The dispatcher refused a solution.");
    }
}
