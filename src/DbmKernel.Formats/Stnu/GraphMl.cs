using System.Xml;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Stnu;

/// <summary>A graph, a node or an edge, with its attributes, and by key its data that are not empty.</summary>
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
    private readonly List<GraphItem> _keys = [];
    private readonly Dictionary<string, GraphItem[]> _keysOfName = [];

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

        return _items;
    }

    /// <summary>An item's own value for a name, or else the default of a key that is for its kind or for all.</summary>
    public Placed<string>? ValueOf(GraphItem item, string name)
    {
        IEnumerable<GraphItem> withDefault = KeysNamed(name).Where(key => key.Data.ContainsKey("default"));
        GraphItem? fitting = withDefault.FirstOrDefault(key =>
            key.Attributes.GetValueOrDefault("for", "all").Trim() is var kind && (kind == "all" || kind == item.Kind)
        );
        return OwnValueOf(item, name) ?? fitting?.Data["default"];
    }

    public Placed<string>? OwnValueOf(GraphItem item, string name)
    {
        // Data may also use the name as a key that is never declared.
        IEnumerable<string> ids = KeysNamed(name).Select(key => key.Attributes["id"]).DefaultIfEmpty(name).Distinct();
        return ids.Where(item.Data.ContainsKey).Select(id => item.Data[id]).ToArray() switch
        {
            [] => null,
            [var only] => only,
            [_, var second, ..] => throw Twice(second, name),
        };
    }

    /// <summary>
    /// A key is known by its <c>attr.name</c>, or failing that by its id. Case counts only for a label, since drawing
    /// programs give every node one in lower case.
    /// </summary>
    private GraphItem[] KeysNamed(string name)
    {
        if (!_keysOfName.TryGetValue(name, out GraphItem[]? keys))
        {
            StringComparison[] comparisons =
                name == "Label"
                    ? [StringComparison.Ordinal]
                    : [StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase];
            IEnumerable<GraphItem[]> byRank = comparisons.SelectMany(
                _ => (string[])["attr.name", "id"],
                (comparison, attribute) =>
                    _keys
                        .Where(key => name.Equals(key.Attributes.GetValueOrDefault(attribute)?.Trim(), comparison))
                        .ToArray()
            );
            GraphItem[] plain =
            [
                .. _keys.Where(key => key.Attributes["id"] == name && !key.Attributes.ContainsKey("attr.name")),
            ];
            keys = [.. byRank.FirstOrDefault(found => found.Length > 0, []).Union(plain)];
            _keysOfName[name] = keys;
        }

        return keys;
    }

    private ProblemFormatException Twice(Placed<string> value, string name) =>
        source.Error(value.Offset, $"there are two values for {Quoting.Excerpt(name)}");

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

        reader.MoveToElement();

        // What a key's data or default holds is its own, whatever its elements are called.
        if (_open.Take(reader.Depth).Any(outer => outer!.Kind is "data" or "default"))
        {
            return;
        }

        if (item.Kind == "key" && item.Attributes.ContainsKey("id"))
        {
            _keys.Add(item);
        }
        else if (item.Kind is "graph" or "node" or "edge" or "hyperedge")
        {
            _items.Add(item);
        }
    }

    private void Fill(GraphItem? owner, GraphItem? holder, Placed<string> value)
    {
        string? key = holder?.Kind switch
        {
            "default" => "default",
            "data" => holder.Attributes.GetValueOrDefault("key")?.Trim(),
            _ => null,
        };
        if (key is not null && value.Value.Length > 0 && !owner!.Data.TryAdd(key, value))
        {
            throw Twice(value, key);
        }
    }
}
