using System.Xml.Linq;

namespace DbmKernel.Comparisons.Reports;

/// <summary>Each kind of work as a bar from its lowest ratio to its highest, on a logarithmic scale.</summary>
internal static class RatioChart
{
    private const int Width = 900;
    private const int LabelWidth = 470;
    private const int RowHeight = 22;
    private const double Lowest = 0.2;
    private const double Highest = 5000;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Draw(IGrouping<string, Comparison>[] kinds)
    {
        int height = 60 + (RowHeight * kinds.Length);
        double[] marks = [1, 10, 100, 1000];
        var chart = new XElement(
            Svg + "svg",
            new XAttribute("viewBox", $"0 0 {Width} {height}"),
            new XAttribute("font-family", "system-ui, 'DejaVu Sans', sans-serif"),
            new XAttribute("font-size", 12),
            Box(0, 0, Width, height, "#fff"),
            Text(LabelWidth - 10, 24, "end", "Bar: lowest to highest ratio. Black mark: target. Orange: missed."),
            marks.Select(ratio => GridLine(ratio, height)),
            kinds.Select(Bar)
        );
        return chart + "\n";
    }

    private static XElement[] GridLine(double ratio, int height)
    {
        string colour = ratio == 1 ? "#616e7c" : "#e4e7eb";
        return [Box(X(ratio), 32, 1, height - 44, colour), Text(X(ratio), 24, "middle", $"{ratio}x")];
    }

    private static IEnumerable<XElement> Bar(IGrouping<string, Comparison> kind, int index)
    {
        int top = 44 + (RowHeight * index);
        double left = X(kind.Min(row => row.Ratio));
        double right = X(kind.Max(row => row.Ratio));
        string colour = kind.All(row => row.IsMet) ? "#0b4f9e" : "#c2410c";
        yield return Text(LabelWidth - 10, top + 10, "end", kind.Key.Replace("`", "", StringComparison.Ordinal));
        yield return Box(left, top, Math.Max(4, right - left), 12, colour);
        if (kind.First().Target is double target)
        {
            yield return Box(X(target) - 1, top - 3, 2, 18, "#000");
        }
    }

    private static double X(double ratio)
    {
        double share = Math.Log(Math.Clamp(ratio, Lowest, Highest) / Lowest, Highest / Lowest);
        return Math.Round(LabelWidth + ((Width - LabelWidth - 20) * share), 1);
    }

    private static XElement Box(double x, double y, double width, double height, string fill) =>
        new(
            Svg + "rect",
            new XAttribute("x", x),
            new XAttribute("y", y),
            new XAttribute("width", Math.Round(width, 1)),
            new XAttribute("height", height),
            new XAttribute("fill", fill)
        );

    private static XElement Text(double x, double y, string anchor, string text) =>
        new(Svg + "text", new XAttribute("x", x), new XAttribute("y", y), new XAttribute("text-anchor", anchor), text);
}
