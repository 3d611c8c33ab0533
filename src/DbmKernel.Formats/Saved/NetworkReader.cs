using System.Runtime.InteropServices;
using System.Text.Json;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Saved;

/// <summary>Reads what <see cref="NetworkWriter"/> wrote, and checks all that a network relies on.</summary>
internal sealed class NetworkReader
{
    private static readonly string[] RowMembers = ["min", "max", "label", "through", "hard"];
    private static readonly string[] VariableMembers = ["name", "value", "now", .. RowMembers];
    private static readonly string[] ConstraintMembers = ["from", "to", .. RowMembers];

    private readonly ConstraintTable _table = new();
    private readonly List<long> _values = [];
    private int _now;

    /// <summary>The part that is being read, to which an error belongs.</summary>
    private JsonElement _current;

    public static Network Read(ReadOnlyMemory<byte> bytes, string name)
    {
        var reader = new NetworkReader();
        return StoredJson.Read(bytes, name, "network", reader.Read, () => reader._current);
    }

    private static Row RowOf(JsonElement entry, int from, int to)
    {
        long min = entry.TryGetProperty("min", out JsonElement low) ? Ticks.Constant(low.GetInt64()) : Ticks.NoMin;
        long max = entry.TryGetProperty("max", out JsonElement high) ? Ticks.Constant(high.GetInt64()) : Ticks.NoMax;
        return new Row(from, to, min, max);
    }

    private static Note NoteOf(JsonElement entry)
    {
        string? Text(string member) => entry.TryGetProperty(member, out JsonElement text) ? text.GetString() : null;
        return new Note(Text("label"), Text("through"), IsSet(entry, "hard"));
    }

    private static bool IsSet(JsonElement entry, string member) =>
        entry.TryGetProperty(member, out JsonElement flag) && flag.GetBoolean();

    private Network Read(JsonElement root)
    {
        _current = root;
        StoredJson.RequireMark(root, NetworkWriter.Format, NetworkWriter.Version);
        foreach (JsonElement entry in root.GetProperty("variables").EnumerateArray())
        {
            ReadVariable(_current = entry);
        }

        foreach (JsonElement entry in root.GetProperty("constraints").EnumerateArray())
        {
            ReadConstraint(_current = entry);
        }

        return Network.FromStored(_table.View, CollectionsMarshal.AsSpan(_values));
    }

    private void ReadVariable(JsonElement entry)
    {
        int vertex = _table.VertexCount;
        _table.Resize(vertex + 1);
        if (entry.ValueKind == JsonValueKind.Null)
        {
            _values.Add(0);
            return;
        }

        StoredJson.RequireOnly(entry, VariableMembers);
        Row row = RowOf(entry, 0, vertex);
        ConstraintId bounds = _table.Add(row, NoteOf(entry));
        long stamp = bounds.Stamp;
        if (IsSet(entry, "now"))
        {
            if (_now != 0 || row.Min != row.Max || !IsSet(entry, "hard"))
            {
                throw new FormatException("expected one present time, held at one value");
            }

            _now = vertex;
            stamp = -stamp;
            _table.Set(bounds.Row, row with { Stamp = stamp });
        }

        string name = entry.GetProperty("name").GetString() ?? throw new FormatException("a name is null");
        _table.SetVariable(vertex, new Variable(name, vertex, bounds.Row, stamp));
        _values.Add(Ticks.Result(entry.GetProperty("value").GetInt64()));
        RequireHolds(row);
    }

    private void ReadConstraint(JsonElement entry)
    {
        StoredJson.RequireOnly(entry, ConstraintMembers);
        Row row = RowOf(entry, VertexOf(entry.GetProperty("from")), VertexOf(entry.GetProperty("to")));
        bool namesNow = _now != 0 && (row.From == _now || row.To == _now);
        bool isFloor = row is { To: not 0, Min: 0, HasMax: false } && row.To != _now;
        if ((namesNow && !isFloor) || (row.To == 0 && row.From != 0))
        {
            throw new FormatException("a constraint on the origin or the present time has the wrong form");
        }

        RequireHolds(row);
        _table.Add(row, NoteOf(entry));
    }

    private void RequireHolds(in Row row)
    {
        if (!row.HoldsAt(CollectionsMarshal.AsSpan(_values)))
        {
            throw new FormatException($"the values are not a solution: they violate {_table.View.Describe(row)}");
        }
    }

    private int VertexOf(JsonElement index)
    {
        long vertex = index.GetInt32() + 1L;
        if (vertex < 0 || vertex >= _table.VertexCount || _table.View[(int)vertex].IsGap)
        {
            throw new FormatException($"there is no variable at index {vertex - 1}");
        }

        return (int)vertex;
    }
}
