using System.Globalization;
using System.Text.Json;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Heatlab;

/// <summary>
/// Reads HEATlab's JSON. A constraint bounds <c>second_node</c> less <c>first_node</c>, and is uncertain if its type is
/// <c>stcu</c>. Node 0 is the origin. Numbers carry floating-point noise, and are rounded to the nearest millionth.
/// </summary>
internal sealed class HeatlabReader(ProblemBuilder builder)
{
    private const string Origin = "0";
    private const int Places = 6;

    private readonly SourceText _source = builder.Source;
    private readonly GraphBuilder _graph = new(builder, Origin);
    private readonly HashSet<string> _membersMet =
    [
        .. "node_id min_domain max_domain first_node second_node type min_duration max_duration".Split(' '),
    ];
    private int _roundedCount;
    private bool _hasWarnedOfDomain;

    public static void Read(ProblemBuilder builder) => new HeatlabReader(builder).Read();

    private void Read()
    {
        Dictionary<string, List<JsonEntry>> lists = new JsonLists(_source).Read("nodes", "constraints");
        lists["nodes"].ForEach(node => _graph.AddPoint(NameOf(node, "node_id")));
        lists["nodes"].ForEach(AddDomain);
        lists["constraints"].ForEach(AddConstraint);
        builder.HasEndMark = builder.Table.VertexCount > 1;
        if (_roundedCount > 0)
        {
            string count = _roundedCount == 1 ? "1 was" : $"{_roundedCount} were";
            builder.Document.Notes.Add(
                $"The numbers have floating-point noise, so {count} rounded to the nearest millionth."
            );
        }
    }

    private void AddDomain(JsonEntry node)
    {
        WarnOfOthers(node);
        Number? min = node.Members.ContainsKey("min_domain") ? BoundOf(node, "min_domain", openSign: -1) : null;
        Number? max = node.Members.ContainsKey("max_domain") ? BoundOf(node, "max_domain", openSign: 1) : null;
        if (!node.Members.ContainsKey("min_domain") && !_hasWarnedOfDomain && NameOf(node, "node_id").Value != Origin)
        {
            _hasWarnedOfDomain = true;
            builder.Document.Warn(
                node.Offset,
                "a node with no 'min_domain' may come before time 0 here, though some programs start it at 0: "
                    + "state 0 or \"-inf\""
            );
        }

        if (min is not null || max is not null)
        {
            _graph.AddEdge(Listed(new(Origin, node.Offset)), NameOf(node, "node_id"), min, max, node.Offset);
        }
    }

    private void AddConstraint(JsonEntry constraint)
    {
        WarnOfOthers(constraint);
        Placed<string> type = TextOf(constraint, "type");
        if (type.Value is not ("stc" or "stcu"))
        {
            throw _source.Error(type.Offset, $"expected the type stc or stcu, but found {Quoting.Excerpt(type.Value)}");
        }

        _graph.AddEdge(
            Listed(NameOf(constraint, "first_node")),
            Listed(NameOf(constraint, "second_node")),
            BoundOf(constraint, "min_duration", openSign: -1),
            BoundOf(constraint, "max_duration", openSign: 1),
            constraint.Offset,
            isUncertain: type.Value == "stcu"
        );
    }

    /// <summary>The origin is there without being listed.</summary>
    private Placed<string> Listed(Placed<string> name)
    {
        if (name.Value == Origin && !builder.HasVariable(Origin))
        {
            _graph.AddPoint(name);
        }

        return name;
    }

    private void WarnOfOthers(JsonEntry entry)
    {
        foreach ((string name, Placed<JsonElement> value) in entry.Members.Where(member => _membersMet.Add(member.Key)))
        {
            builder.Document.Warn(value.Offset, $"{Quoting.Excerpt(name)} is not used, here or further on");
        }
    }

    /// <summary>A member as it is written, without any quotes.</summary>
    private Placed<string> TextOf(JsonEntry entry, string name) =>
        entry.Members.TryGetValue(name, out Placed<JsonElement> member)
            ? new(member.Value.GetRawText().Trim('"'), member.Offset)
            : throw _source.Error(entry.Offset, $"expected a member '{name}'");

    private Placed<string> NameOf(JsonEntry entry, string name)
    {
        (string text, int offset) = TextOf(entry, name);
        if (!ulong.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out ulong id))
        {
            throw _source.Error(offset, $"expected a node's number, but found {Quoting.Excerpt(text)}");
        }

        return new(id.ToString(CultureInfo.InvariantCulture), offset);
    }

    private Number? BoundOf(JsonEntry entry, string name, int openSign)
    {
        (string text, int offset) = TextOf(entry, name);
        string open = openSign > 0 ? "inf" : "-inf";
        if (
            text.Equals(open, StringComparison.OrdinalIgnoreCase)
            || text.Equals(open + "inity", StringComparison.OrdinalIgnoreCase)
        )
        {
            return null;
        }

        if (!decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact))
        {
            throw _source.Error(
                offset,
                $"expected a number below 10^28 or \"{open}\", but found {Quoting.Excerpt(text)}"
            );
        }

        decimal rounded = Math.Round(exact, Places);
        _roundedCount += rounded == exact ? 0 : 1;
        return Literals
            .ReadAll(rounded.ToString(CultureInfo.InvariantCulture), _source, offset)
            .Value.WithoutTrailingZeros();
    }
}
