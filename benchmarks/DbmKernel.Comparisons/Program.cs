using System.Globalization;
using DbmKernel.Comparisons.Groups;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Tests;

if (args is [FreshProcess.Verb, string probe])
{
    Console.WriteLine(FreshProcess.Probe(int.Parse(probe, CultureInfo.InvariantCulture)));
    return 0;
}

Dictionary<string, Func<Run, IEnumerable<Section>>> groups = new()
{
    ["sizes"] = SizeGroup.Measure,
    ["slowest-edits"] = SlowestEditGroup.Measure,
    ["dense"] = DenseGroup.Measure,
    ["projects"] = ProjectGroup.Measure,
    ["elimination"] = EliminationGroup.Measure,
    ["edits"] = EditGroup.Measure,
    ["shapes"] = ShapeGroup.Measure,
    ["cold"] = ColdGroup.Measure,
    ["long-runs"] = LongRunGroup.Measure,
    ["costs"] = CostGroup.Measure,
    ["sequencing"] = SequencingGroup.Measure,
    ["large-shops"] = LargeShopGroup.Measure,
    ["mixed-shops"] = MixedShopGroup.Measure,
    ["resources"] = ResourceGroup.Measure,
    ["replan"] = ReplanGroup.Measure,
    ["execution"] = ExecutionGroup.Measure,
    ["zones"] = ZoneGroup.Measure,
    ["page"] = PageGroup.Measure,
    ["growth"] = GrowthGroup.Measure,
    ["latency"] = LatencyGroup.Measure,
};

string[] named = [.. args.Except(["--quick", "--dry"])];
if (named.Except(groups.Keys).Any() || !Directory.Exists(Folders.Data("rcpsp-max")))
{
    Console.Error.WriteLine($"Usage: benchmarks/run [--quick | --dry] [{string.Join(" | ", groups.Keys)}]...");
    Console.Error.WriteLine(
        "The public benchmark files must lie in ../shared/data, or under $DBM_SHARED: see docs/architecture.md."
    );
    return 2;
}

Effort effort = args.Contains("--quick") ? Effort.Quick : Effort.Full;
var run = new Run(args.Contains("--dry") ? Effort.Dry : effort);
string[] chosen = named.Length > 0 ? named : [.. groups.Keys];
List<Section> sections = [];
foreach (string group in chosen)
{
    foreach (Section section in groups[group](run))
    {
        Console.WriteLine(section.ToMarkdown());
        sections.Add(section);
    }
}

ResultsPage.Write(run, sections, keepsOthers: run.Effort == Effort.Full && named.Length > 0);
return 0;
