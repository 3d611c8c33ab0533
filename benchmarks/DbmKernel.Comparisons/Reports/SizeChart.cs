using System.Xml.Linq;

namespace DbmKernel.Comparisons.Reports;

/// <summary>
/// Time against size on logarithmic scales: a panel for each call, and a line for us and for each peer.
/// </summary>
internal static class SizeChart
{
    private const int PanelWidth = 450;
    private const int PanelHeight = 270;
    private const int Left = 60;
    private const int Top = 36;
    private const int PlotWidth = 250;
    private const int PlotHeight = 190;
    private const int LabelHeight = 13;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Colours = ["#0b4f9e", "#c2410c", "#2f7d32", "#6b4c9a"];
    private static readonly int[] SizeMarks = [10, 30, 100, 300, 1000];

    public static string Draw(IEnumerable<IGrouping<string, Comparison>> calls)
    {
        XElement[] panels = [.. calls.Select(Panel)];
        int height = PanelHeight * ((panels.Length + 1) / 2);
        return Element(
                "svg",
                new
                {
                    viewBox = $"0 0 {2 * PanelWidth} {height}",
                    font_family = "system-ui, 'DejaVu Sans', sans-serif",
                    font_size = 12,
                },
                Element(
                    "rect",
                    new
                    {
                        width = 2 * PanelWidth,
                        height,
                        fill = "#fff",
                    }
                ),
                panels
            ) + "\n";
    }

    private static XElement Panel(IGrouping<string, Comparison> call, int index)
    {
        Line[] lines =
        [
            .. call.SelectMany(
                    row => row.Peers.Prepend(row.Ours),
                    (row, timing) => (Size: row.Variables!.Value, Timing: timing)
                )
                .GroupBy(
                    point => point.Timing.Name,
                    (name, points) =>
                        new Line(
                            name,
                            [
                                .. points.GroupBy(
                                    point => point.Size,
                                    (size, same) => (size, same.Average(point => Math.Log10(point.Timing.Nanoseconds)))
                                ),
                            ]
                        )
                ),
        ];
        int low = (int)lines.Min(line => line.Points.Min(point => point.LogTime));
        int high = 1 + (int)lines.Max(line => line.Points.Max(point => point.LogTime));
        double Y(double logTime) => Math.Round(Top + (PlotHeight * (high - logTime) / (high - low)), 1);
        var panel = Element(
            "g",
            new { transform = $"translate({PanelWidth * (index % 2)} {PanelHeight * (index / 2)})" },
            Text(Left, 22, "start", "#000", call.Key.Replace("`", "", StringComparison.Ordinal)),
            SizeMarks.Select(size => Text(X(size), Top + PlotHeight + 16, "middle", "#52606d", $"{size}")),
            Text(Left + PlotWidth + 24, Top + PlotHeight + 16, "start", "#52606d", "variables")
        );
        foreach (int power in Enumerable.Range(low, high - low + 1))
        {
            string time = $"{Math.Pow(10, power % 3)} {Units.Time(Math.Pow(10, power)).Split(' ')[1]}";
            panel.Add(
                Element(
                    "rect",
                    new
                    {
                        x = Left,
                        y = Y(power),
                        width = PlotWidth,
                        height = 1,
                        fill = "#e4e7eb",
                    }
                )
            );
            panel.Add(Text(Left - 8, Y(power) + 4, "end", "#52606d", time));
        }

        double labelAt = 0;
        foreach (Line line in lines.OrderByDescending(line => line.Points[^1].LogTime))
        {
            string colour = Colours[Array.IndexOf(lines, line)];
            string points = string.Join(' ', line.Points.Select(point => $"{X(point.Size)},{Y(point.LogTime)}"));
            labelAt = Math.Max(labelAt + LabelHeight, Y(line.Points[^1].LogTime) + 4);
            panel.Add(
                Element(
                    "polyline",
                    new
                    {
                        points,
                        fill = "none",
                        stroke = colour,
                        stroke_width = line == lines[0] ? 3 : 1.5,
                    }
                )
            );
            panel.Add(Text(Left + PlotWidth + 8, labelAt, "start", colour, line.Name));
        }

        return panel;
    }

    private static double X(int size) => Math.Round(Left + (PlotWidth * Math.Log10(size / 10.0) / 2), 1);

    private static XElement Text(double x, double y, string anchor, string fill, string text) =>
        Element(
            "text",
            new
            {
                x,
                y,
                text_anchor = anchor,
                fill,
            },
            text
        );

    /// <summary>An attribute is a property of the object, with an underscore for each hyphen.</summary>
    private static XElement Element(string name, object attributes, params object[] content) =>
        new(
            Svg + name,
            attributes
                .GetType()
                .GetProperties()
                .Select(each => new XAttribute(each.Name.Replace('_', '-'), each.GetValue(attributes)!)),
            content
        );

    private sealed record Line(string Name, (int Size, double LogTime)[] Points);
}
