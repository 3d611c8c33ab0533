using System.Text.Json;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Reference;

namespace DbmKernel.Comparisons.Groups;

internal static class ProjectGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "projects");
        Instance[] large = [.. run.Files("rcpsp-max/ubo1000").Select(Instance.Load)];
        Comparison Row(string kind, Instance instance, Contender[] managed, params string[] native)
        {
            string work = $"{kind}: {instance.Name}";
            return new(kind, work, bench.Time(work, managed, NativePeers.On(run, instance, native), rounds: 3));
        }

        yield return Section.Of(
            "Closure in the tool, and in finer ticks",
            "The tool's time is the median of what `--stats` gives for the last five of ten copies of a file in "
                + "one command. It includes reading off the windows, which are compared. The finer ticks are those "
                + "of a `TimeSpan`, "
                + "with the file's numbers taken as minutes.",
            [
                .. run.Files("rcpsp-max/ubo1000").Select(path => InTheTool(run, bench, path)),
                .. large.Select(file => InFinerTicks(bench, file)),
            ]
        );

        Instance small = Instance.Load(run.Files("rcpsp-max/ubo100")[0]);
        yield return Section.Of(
            "Against .NET code",
            "From the arcs in memory, on one project of 102 variables.",
            [
                Row("closure, against .NET code", small, [small.Closure(), QuikGraphPeer.Closure(small)]),
                Row(
                    "first solution, against .NET code",
                    small,
                    [small.FirstSolution(), QuikGraphPeer.FirstSolution(small)]
                ),
            ]
        );
        yield return Section.Of(
            "Conflicts",
            "The project must end one tick before it can. "
                + "LEMON looks for a cycle after every round, which is much sooner than its own check.",
            large
                .Select(TooTight)
                .Select(file =>
                    Row(
                        "the conflict in a project of 1,002",
                        file,
                        [file.FirstSolution()],
                        "lemon-conflict",
                        "boost-bellman-ford"
                    )
                )
        );
    }

    private static Comparison InTheTool(Run run, Bench bench, string path)
    {
        const string Kind = "`dbm solve --method closure --stats`, projects of 1,002";
        Instance file = Instance.Load(path);
        Timing Tool()
        {
            JsonElement[] answers = Run.LastAnswers("solve", path, "--method", "closure");
            IEnumerable<JsonElement> variables = answers[^1].GetProperty("variables").EnumerateArray();
            IEnumerable<long?> distances = variables.SelectMany(variable =>
                new[] { End(variable, "latest"), -End(variable, "earliest") }
            );
            return new("DbmKernel", Run.MedianNanoseconds(answers), Checksum.Of(distances));
        }

        static long? End(JsonElement variable, string name) => variable.GetProperty(name).Deserialize<long?>();

        string work = $"{Kind}: {file.Name}";
        return new(Kind, work, bench.Time(work, [], [Tool, .. NativePeers.On(run, file, "plain-windows")], rounds: 3));
    }

    private static Comparison InFinerTicks(Bench bench, Instance file)
    {
        const string Kind = "closure of `ubo1000` in `TimeSpan` ticks";
        const long Minute = TimeSpan.TicksPerMinute;
        Instance fine = Shapes.Scaled(file, Minute);
        DistanceMatrix reused = DistanceMatrix.Close(fine.System).Value;
        Contender ticks = Contender.Of(
            "DbmKernel",
            () => DistanceMatrix.CloseInto(fine.System, reused),
            outcome => Checksum.Of(outcome.Value, Minute)
        );
        string work = $"{Kind}: {file.Name}";
        return new(
            Kind,
            work,
            bench.Time(work, [ticks, file.Closure() with { Name = "ours in minutes" }], [], rounds: 3)
        );
    }

    private static Instance TooTight(Instance file)
    {
        long earliestEnd = Network.Solve(file.System).Value.Values[^1];
        return file.With(new Inequality(0, file.Size - 1, earliestEnd - 1));
    }
}
