using System.Xml;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Stnu;

/// <summary>A graph, a node or an edge, with its attributes and its data that are not empty.</summary>
internal sealed record GraphItem(string Kind, int Offset)
{
    public Dictionary<string, string> Attributes { get; } = [];

    public Dictionary<string, Placed<string>> Data { get; } = [];
}

/// <summary>The items of a GraphML text. No DTD or entity is read.</summary>
internal sealed class GraphMl(SourceText source)
{
    private const int DeepestElement = 50;

    private readonly List<GraphItem> _items = [];
    private readonly Dictionary<string, GraphItem> _keys = [];
    private readonly Dictionary<(string Kind, string Name), Placed<string>> _defaults = [];

    /// <summary>By depth: the item that each open element is, if it is one.</summary>
    private readonly GraphItem?[] _open = new GraphItem?[DeepestElement];

    public List<GraphItem> Read()
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        int start = source.Text.IndexOf('<', StringComparison.Ordinal);
        using var text = new StringReader(source.Text[start..]);
        using var reader = XmlReader.Create(text, settings);
        int linesBefore = source.LineOf(start) - 1;
        try
        {
            while (reader.Read())
            {
                source.Cancellation.ThrowIfCancellationRequested();
                var place = (IXmlLineInfo)reader;
                Take(reader, source.OffsetOf(linesBefore + place.LineNumber, place.LinePosition));
            }
        }
        catch (XmlException error)
        {
            string reason = error.Message.Split(" Line ")[0];
            throw source.Error(
                source.OffsetOf(linesBefore + error.LineNumber, error.LinePosition),
                $"the XML is damaged or cut off: {Quoting.Shortened(reason, 200)}"
            );
        }

        foreach (GraphItem key in _keys.Values.Where(key => key.Data.ContainsKey("default")))
        {
            _defaults[(key.Attributes.GetValueOrDefault("for", ""), NameOf(key))] = key.Data["default"];
        }

        return _items;
    }

    /// <summary>An item's own value for a key, or else the key's default.</summary>
    public Placed<string>? ValueOf(GraphItem item, string name) =>
        item.Data.TryGetValue(name, out Placed<string> value) || _defaults.TryGetValue((item.Kind, name), out value)
            ? value
            : null;

    private void Take(XmlReader reader, int offset)
    {
        if (reader.Depth >= DeepestElement)
        {
            throw source.Error(offset, $"elements nest more than {DeepestElement} deep, which is the limit");
        }

        if (reader.NodeType == XmlNodeType.Element)
        {
            Open(reader, offset);
        }
        else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && reader.Depth >= 2)
        {
            Fill(_open[reader.Depth - 2], _open[reader.Depth - 1], new(reader.Value.Trim(), offset));
        }
    }

    private void Open(XmlReader reader, int offset)
    {
        var item = new GraphItem(reader.LocalName, offset);
        if (reader.Depth == 0 && item.Kind != "graphml")
        {
            throw source.Error(offset, $"expected the element 'graphml', but found {Quoting.Excerpt(item.Kind)}");
        }

        _open[reader.Depth] = item;
        while (reader.MoveToNextAttribute())
        {
            item.Attributes[reader.Name] = reader.Value;
        }

        if (item.Kind == "key" && item.Attributes.TryGetValue("id", out string? id))
        {
            _keys[id] = item;
        }
        else if (item.Kind is "graph" or "node" or "edge" or "hyperedge")
        {
            _items.Add(item);
        }
    }

    private static string NameOf(GraphItem key) =>
        key.Attributes.GetValueOrDefault("attr.name") ?? key.Attributes["id"];

    private void Fill(GraphItem? owner, GraphItem? holder, Placed<string> value)
    {
        string? name = holder?.Kind == "default" ? "default" : null;
        if (holder?.Kind == "data" && holder.Attributes.TryGetValue("key", out string? id))
        {
            name = _keys.TryGetValue(id, out GraphItem? key) ? NameOf(key) : id;
        }

        if (name is not null && value.Value.Length > 0 && !owner!.Data.TryAdd(name, value))
        {
            throw source.Error(value.Offset, $"there are two values for {Quoting.Excerpt(name)}");
        }
    }
}
