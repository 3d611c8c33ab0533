using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Stnu;

/// <summary>
/// Reads the GraphML form. An edge's <c>Value</c> bounds its target less its source. A link is two <c>contingent</c>
/// edges: forwards with the maximum and back with minus the minimum, or labelled <c>LC(end):min</c> and
/// <c>UC(end):-max</c>.
/// </summary>
internal sealed class GraphMlReader(Document document, GraphBuilder graph)
{
    private readonly SourceText _source = document.Source;
    private readonly GraphMl _xml = new(document.Source);
    private readonly Dictionary<(string Source, string Target), Half> _unpaired = [];
    private int _links;

    /// <summary>Gives the number of links.</summary>
    public int Read()
    {
        List<GraphItem> items = _xml.Read();
        if (items.FindAll(item => item.Kind is "graph" or "hyperedge") is not [{ Kind: "graph" } whole])
        {
            throw _source.Error(0, "expected exactly one graph, and no hyperedge");
        }

        if (_xml.OwnValueOf(whole, "NetworkType") is { Value: not ("STN" or "STNU") } type)
        {
            throw _source.Error(
                type.Offset,
                $"expected a network of type STN or STNU, but found {Quoting.Excerpt(type.Value)}"
            );
        }

        foreach (GraphItem node in items.Where(item => item.Kind == "node"))
        {
            RefuseConditions(node);
            graph.AddPoint(Attribute(node, "id"));
        }

        string usual = whole.Attributes.GetValueOrDefault("edgedefault")?.Trim() == "undirected" ? "false" : "true";
        foreach (GraphItem edge in items.Where(item => item.Kind == "edge"))
        {
            if (edge.Attributes.GetValueOrDefault("directed", usual).Trim() is not ("true" or "1"))
            {
                throw _source.Error(edge.Offset, "an edge must be directed");
            }

            RefuseConditions(edge);
            AddEdge(edge);
        }

        if (_unpaired.Count > 0)
        {
            throw _source.Error(
                _unpaired.Values.Min(half => half.Offset),
                "this contingent edge has none that runs the other way"
            );
        }

        return _links;
    }

    private Placed<string> Attribute(GraphItem item, string name) =>
        new(
            item.Attributes.GetValueOrDefault(name)
                ?? throw _source.Error(item.Offset, $"expected the attribute '{name}'"),
            item.Offset
        );

    private void RefuseConditions(GraphItem item)
    {
        foreach (string name in (ReadOnlySpan<string>)["Obs", "Label", "LabeledValues"])
        {
            if (_xml.ValueOf(item, name) is { Value: not ("⊡" or "{}") } value)
            {
                throw _source.Error(
                    value.Offset,
                    $"'{name}' belongs to a network with conditions, which cannot be solved"
                );
            }
        }
    }

    private void AddEdge(GraphItem edge)
    {
        Placed<string> from = Attribute(edge, "source");
        Placed<string> to = Attribute(edge, "target");
        Placed<string>? type = _xml.ValueOf(edge, "Type");
        Placed<string>? value = _xml.ValueOf(edge, "Value");
        Placed<string>? label = _xml.ValueOf(edge, "LabeledValue");
        bool isContingent = type?.Value == "contingent";
        if (
            type?.Value
            is not (null or "contingent" or "requirement" or "normal" or "constraint" or "derived" or "internal")
        )
        {
            throw _source.Error(
                type.Value.Offset,
                $"expected a Type such as requirement or contingent, but found {Quoting.Excerpt(type.Value.Value)}"
            );
        }

        if (isContingent)
        {
            Pair(HalfOf(from, to, label, value));
        }
        else if (label is not null && type?.Value is not ("derived" or "internal"))
        {
            throw _source.Error(label.Value.Offset, "only a contingent or a derived edge can have a LabeledValue");
        }
        else if (value is null)
        {
            document.Warn(edge.Offset, "this edge has no Value, and is left out");
        }

        if (value is Placed<string> weight && (!isContingent || label is not null))
        {
            graph.AddEdge(from, to, null, StnuReader.WeightOf(weight, _source), edge.Offset);
        }
    }

    private Half HalfOf(Placed<string> from, Placed<string> to, Placed<string>? label, Placed<string>? value)
    {
        Number Finite(Placed<string>? text) =>
            (text is null ? null : StnuReader.WeightOf(text.Value, _source))
            ?? throw _source.Error(from.Offset, "a contingent edge needs a finite Value or LabeledValue");

        if (label is not (string text, int offset))
        {
            return new Half(from, to, Finite(value), IsForward: null);
        }

        string forward = $"LC({to.Value}):";
        string back = $"UC({from.Value}):";
        bool isForward = text.StartsWith(forward, StringComparison.Ordinal);
        if (!isForward && !text.StartsWith(back, StringComparison.Ordinal))
        {
            throw _source.Error(
                offset,
                $"expected {Quoting.Excerpt(forward)} or {Quoting.Excerpt(back)} and a number, "
                    + $"but found {Quoting.Excerpt(text)}"
            );
        }

        return new Half(from, to, Finite(new(text[(isForward ? forward : back).Length..].Trim(), offset)), isForward);
    }

    private void Pair(Half second)
    {
        if (!_unpaired.Remove((second.To.Value, second.From.Value), out Half first))
        {
            if (!_unpaired.TryAdd((second.From.Value, second.To.Value), second))
            {
                throw _source.Error(second.Offset, "two contingent edges run the same way between these points");
            }

            return;
        }

        if (first.IsForward != !second.IsForward)
        {
            throw _source.Error(
                second.Offset,
                "expected LC on one of the two contingent edges and UC on the other, or neither"
            );
        }

        bool isLabelled = first.IsForward is not null;
        bool isFirstForward = first.IsForward ?? (Fraction.Of(first.Weight) + -Fraction.Of(second.Weight)).Sign >= 0;
        (Half forward, Half back) = isFirstForward ? (first, second) : (second, first);
        Number min = isLabelled ? forward.Weight : -back.Weight;
        Number max = isLabelled ? -back.Weight : forward.Weight;
        graph.AddEdge(forward.From, forward.To, min, max, forward.Offset, isUncertain: true);
        _links++;
    }

    /// <summary>One edge of a link. Only a label says which way the link runs.</summary>
    private readonly record struct Half(Placed<string> From, Placed<string> To, Number Weight, bool? IsForward)
    {
        public int Offset => From.Offset;
    }
}
