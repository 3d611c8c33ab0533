using System.Text;
using System.Xml.Linq;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Pictures;

/// <summary>A self-contained SVG document. Text goes in as XML text, so a name is never markup.</summary>
internal sealed class Svg
{
    public const int Width = 900;
    public const int Margin = 20;

    private const string Styles =
        "text{font-family:system-ui,'DejaVu Sans',Arial,sans-serif;font-size:12px;fill:#1f2933}"
        + ".small{font-size:9px}.title{font-size:15px;font-weight:600}"
        + ".note{fill:#616e7c}.end{text-anchor:end}.mid{text-anchor:middle}"
        + ".grid{stroke:#e4e7eb}.window{fill:#b3d4f5}.value{fill:#0b4f9e}"
        + ".arrow{stroke:#c2410c;stroke-width:1.3;fill:none;marker-end:url(#head)}"
        + ".faint{stroke-width:.6;opacity:.45;marker-end:none}.bad{fill:#c2410c}"
        + ".task{stroke:#fff;stroke-width:.4}.critical{stroke:#111;stroke-width:3}"
        + ".handover{stroke:#111;stroke-dasharray:2 2}"
        + ".load{fill:#7fb2e5;shape-rendering:crispEdges}.capacity{stroke:#c2410c;stroke-dasharray:4 2;fill:none}"
        + ".uncertain{stroke:#7c3aed;stroke-width:2;stroke-dasharray:5 3}"
        + ".observed{fill:#fff;stroke:#7c3aed;stroke-width:2}";

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    private readonly List<XElement> _shapes = [];

    public static string Shortened(string text, int cells)
    {
        string printable = Terminal.Printable(text);
        if (Table.WidthOf(printable) <= cells)
        {
            return printable;
        }

        var kept = new StringBuilder();
        foreach (Rune rune in printable.EnumerateRunes())
        {
            cells -= Table.WidthOf(rune.ToString());
            if (cells <= 0)
            {
                break;
            }

            kept.Append(rune.ToString());
        }

        return $"{kept}…";
    }

    public void Title(string file, string status) =>
        Text(Margin, 28, $"{Shortened(System.IO.Path.GetFileName(file), 40)}: {status}", "title");

    public void Text(double x, double y, string text, string style = "") =>
        Add("text", style, null, ("x", x), ("y", y)).Add(Terminal.Printable(text));

    public void Bar(double x, double y, double width, double height, string tip, string style = "window") =>
        Add(
            "rect",
            style,
            tip,
            ("x", x),
            ("y", y),
            ("width", width),
            ("height", height),
            ("rx", style == "window" ? 2 : 0)
        );

    public void Box(double x, double y, double width, double height, string colour, string tip) =>
        Add("rect", "task", tip, ("x", x), ("y", y), ("width", width), ("height", height))
            .SetAttributeValue("fill", colour);

    /// <summary>Writes notes down from a height, and gives the height after them.</summary>
    public double Notes(IEnumerable<string> notes, double y)
    {
        foreach (string note in notes)
        {
            Text(Margin, y, note, "note");
            y += Margin;
        }

        return y;
    }

    public void Dot(double x, double y, double radius, string tip, string style = "value") =>
        Add("circle", style, tip, ("cx", x), ("cy", y), ("r", radius));

    public void Path(string style, string? tip, params (double X, double Y)[] points)
    {
        IEnumerable<string> corners = points.Select(point =>
            FormattableString.Invariant($"{point.X:0.#} {point.Y:0.#}")
        );
        Add("path", style, tip).SetAttributeValue("d", "M" + string.Join('L', corners));
    }

    public string Finish(double height)
    {
        var root = XElement.Parse(
            $"""
            <svg width='{Width}' height='{(int)height}' viewBox='0 0 {Width} {(int)height}' xmlns='{Namespace}'>
              <style>{Styles}</style>
              <marker xmlns='{Namespace}' id='head' viewBox='0 0 8 8' refX='8' refY='4'
                markerWidth='6' markerHeight='6' orient='auto'><path d='M0 0L8 4L0 8z' class='bad'/></marker>
              <rect xmlns='{Namespace}' width='100%' height='100%' fill='#fff'/>
            </svg>
            """
        );
        root.Add(_shapes);
        return root.ToString().ReplaceLineEndings("\n") + "\n";
    }

    private XElement Add(string name, string style, string? tip, params (string Name, double Value)[] numbers)
    {
        var shape = new XElement(Namespace + name);
        if (style.Length > 0)
        {
            shape.Add(new XAttribute("class", style));
        }

        shape.Add(numbers.Select(number => new XAttribute(number.Name, Math.Round(number.Value, 1))));
        if (tip is not null)
        {
            shape.Add(new XElement(Namespace + "title", Terminal.Printable(tip)));
        }

        _shapes.Add(shape);
        return shape;
    }
}
