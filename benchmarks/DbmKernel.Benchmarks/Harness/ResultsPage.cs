using System.Runtime.InteropServices;
using System.Xml.Linq;

namespace DbmKernel.Benchmarks;

/// <summary>Writes the front page with its chart, and the full tables beside the BenchmarkDotNet reports.</summary>
internal static class ResultsPage
{
    private const int ChartWidth = 900;
    private const int LabelWidth = 470;
    private const int RowHeight = 22;
    private const double Lowest = 0.2;
    private const double Highest = 5000;

    public static void Write(Run run, List<Section> sections)
    {
        IGrouping<string, Comparison>[] kinds = [.. sections.SelectMany(section => section.Comparisons).GroupBy(row => row.Kind)];
        File.WriteAllText(Path.Join(run.Reports, "README.md"), $"# Every row: {Run.Cpu}\n\n" + string.Join('\n', sections.Select(section => section.ToMarkdown())));
        File.WriteAllText(Path.Join(run.Results, "ratios.svg"), Chart(kinds));
        IEnumerable<string[]> rows = kinds.Select(kind => (string[])
        [
            kind.Key, Span([.. kind], row => row.Ours.Nanoseconds, Units.Time), string.Join(", ", kind.Select(row => row.Peer.Name).Distinct()), Span([.. kind], row => row.Ratio, Units.Ratio),
            kind.First().Target is double target ? Units.Ratio(target) : "",
            kind.First().Target is null ? "" : kind.All(row => row.IsMet) ? "met" : $"**missed** on {kind.Count(row => !row.IsMet)} of {kind.Count()}",
        ]);
        File.WriteAllText(Path.Join(run.Results, "README.md"), $"""
            # Performance

            Each ratio is the fastest peer's time divided by ours, on the same input in the same run. Below 1x, the peer wins.
            [Every row]({Run.CpuKind}/README.md) has the other peers, allocation, percentiles, growth, start-up and reading speed;
            BenchmarkDotNet's reports are [beside it]({Run.CpuKind}).

            {Section.Table(["work", "DbmKernel", "fastest peer", "ratio", "target", ""], rows)}
            ![The ratios on a logarithmic scale](ratios.svg)

            ## Method

            - **Machine:** {Run.Cpu}; {RuntimeInformation.FrameworkDescription}; {Run.Execute("g++", "-dumpfullversion").Insert(0, "g++ ")}; Z3 {Z3Peer.Version}. No other CPU or vector width is measured here.
            - **Command:** `benchmarks/run` rewrites this folder. `benchmarks/run --quick` takes a few minutes, and writes to `artifacts`.
            - One thread unless stated. Both sides start from arcs in memory or a filled matrix; our time includes finding a solution,
              reweighting, packing, lane checks and unpacking. A row is printed only if all answers agree. Where a peer ran out of time, the ratio is a lower bound.
            - .NET code runs in process under BenchmarkDotNet, and native peers, built with `-O3 -march=native`, as programs of their own.
            - The machine is shared, and slows by up to half for seconds at a time. So the sides take turns for {run.Pick(1, 2, 5)} rounds of warm batches,
              and each keeps its best median. Searches, and peers that take seconds, run once. A ratio near its target can fall on either side of it.
            - "Plain C++" is Floyd-Warshall as a loop that the compiler vectorises and that skips infinite pivots. It checks neither
              overflow nor negative cycles. "Reference" is this project's textbook code, in scalar 128-bit arithmetic.

            """);
    }

    private static string Span(Comparison[] rows, Func<Comparison, double> figure, Func<double, string> write) =>
        string.Join(" to ", new[] { write(rows.Min(figure)), write(rows.Max(figure)) }.Distinct());

    private static string Chart(IGrouping<string, Comparison>[] kinds)
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        int height = 60 + (RowHeight * kinds.Length);
        double X(double ratio) => Math.Round(LabelWidth + ((ChartWidth - LabelWidth - 20) * Math.Log(Math.Clamp(ratio, Lowest, Highest) / Lowest, Highest / Lowest)), 1);
        XElement Box(double x, double y, double width, double tall, string fill) =>
            new(svg + "rect", new XAttribute("x", x), new XAttribute("y", y), new XAttribute("width", Math.Round(width, 1)), new XAttribute("height", tall), new XAttribute("fill", fill));
        XElement Text(double x, double y, string anchor, string text) => new(svg + "text", new XAttribute("x", x), new XAttribute("y", y), new XAttribute("text-anchor", anchor), text);

        return new XElement(
            svg + "svg",
            new XAttribute("viewBox", $"0 0 {ChartWidth} {height}"),
            new XAttribute("font-family", "system-ui, 'DejaVu Sans', sans-serif"),
            new XAttribute("font-size", 12),
            Box(0, 0, ChartWidth, height, "#fff"),
            Text(LabelWidth - 10, 24, "end", "Bar: lowest to highest ratio. Black mark: target. Orange: missed."),
            Enumerable.Range(0, 4).Select(power => Math.Pow(10, power)).Select(ratio => new[] { Box(X(ratio), 32, 1, height - 44, ratio == 1 ? "#616e7c" : "#e4e7eb"), Text(X(ratio), 24, "middle", $"{ratio}x") }),
            kinds.Select((kind, index) => new[]
            {
                Text(LabelWidth - 10, 54 + (RowHeight * index), "end", kind.Key.Replace("`", "", StringComparison.Ordinal)),
                Box(X(kind.Min(row => row.Ratio)), 44 + (RowHeight * index), Math.Max(4, X(kind.Max(row => row.Ratio)) - X(kind.Min(row => row.Ratio))), 12, kind.All(row => row.IsMet) ? "#0b4f9e" : "#c2410c"),
                kind.First().Target is double target ? Box(X(target) - 1, 41 + (RowHeight * index), 2, 18, "#000") : null,
            })) + "\n";
    }
}
