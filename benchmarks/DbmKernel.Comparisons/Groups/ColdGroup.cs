using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Groups;

internal static class ColdGroup
{
    private static readonly (string Work, string Name)[] Calls =
    [
        ("solve", "`Network.Solve`"),
        ("edits", "200 edits"),
        ("first-edits", "200 edits of a new network"),
        ("close", "`DistanceMatrix.CloseInto`"),
        ("eliminate", "`Elimination.Run`"),
    ];

    public static IEnumerable<Section> Measure(Run run)
    {
        var mix = new EditMix(Instance.Load(Folders.Data("rcpsp-max/ubo1000/PSP1.sch")), 200);
        List<string[]> rows = [];
        foreach ((string work, string call) in Calls)
        {
            string title = $"{call}, {mix.Instance.Name}";
            (string Host, Calling Times)[] hosts =
            [
                ("default", Time(run, Host.Ours, work, "cold", mix)),
                ("after `WarmUp.Run`", Time(run, Host.Ours, work, "warmed-up", mix)),
                .. new[] { Host.AheadOfTime, Host.AheadOfTimeForThisCpu }
                    .Where(host => host.Exists)
                    .Select(host => (host.Name, Time(run, host, work, "cold", mix))),
            ];
            if (hosts.DistinctBy(host => host.Times.Answer).Count() > 1)
            {
                throw new InvalidOperationException($"The hosts' answers differ on {title}.");
            }

            rows.AddRange(hosts.Select(host => (string[])[title, host.Host, .. host.Times.Cells()]));
        }

        yield return new Section(
            "In a fresh host",
            "A program that references the packed library and sets nothing, as the median of several processes. "
                + "A network's first edits also build its lists of arcs and find the implied ones. \"200 edits\" "
                + "keeps one network, so only its first call does that; \"of a new network\" does it in every call. "
                + "The first closure makes its matrix. Every host must give the same answer.",
            ["call", "host", "first", "mean of calls 2 to 6", "warm"],
            rows
        );
    }

    private static Calling Time(Run run, Host host, string work, string mode, EditMix mix)
    {
        int processes = host == Host.Ours ? run.Pick(1, 3, 3) : 1;
        string effort = run.Effort == Effort.Dry ? "dry" : mode;
        long[][] runs =
        [
            .. Enumerable
                .Range(0, processes)
                .Select(_ => host.Measure(work, effort, mix.Instance, mix.Edits.Select(edit => edit.Arc))),
        ];
        long Median(int column) => runs.Select(numbers => numbers[column]).Order().ElementAt(processes / 2);
        return new Calling(Median(0), Median(1), Median(2), Median(3));
    }

    private sealed record Calling(double First, double Next, double Warm, long Answer)
    {
        public string[] Cells() => [Units.Time(First), Units.Time(Next), Units.Time(Warm)];
    }
}
