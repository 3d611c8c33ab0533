using System.Text.Json;
using DbmKernel.Formats.Text;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Saved;

/// <summary>
/// Reads what <see cref="PlanWriter"/> wrote. It builds the model by the model's own calls, which check each part.
/// </summary>
internal sealed class PlanReader
{
    private static readonly string[] RowMembers = ["from", "to", "min", "max", "label", "hard"];

    private readonly PlanModel _model = new();
    private readonly Schedule _schedule;
    private readonly Dictionary<Variable, long> _values = [];
    private readonly Dictionary<Variable, long> _facts = [];
    private readonly Dictionary<Variable, long> _agreed = [];

    /// <summary>The part that is being read, to which an error belongs.</summary>
    private JsonElement _current;

    private PlanReader() => _schedule = new Schedule(_model);

    public static LivePlan Read(ReadOnlyMemory<byte> bytes, string name)
    {
        var reader = new PlanReader();
        return StoredJson.Read(bytes, name, "plan", reader.Read, () => reader._current);
    }

    private static long? Number(JsonElement entry, string member) =>
        entry.TryGetProperty(member, out JsonElement number) ? number.GetInt64() : null;

    private static long Length(JsonElement entry, string member) =>
        entry.GetProperty(member).GetInt64() is >= 0 and <= Limits.MaxConstant and long length
            ? length
            : throw new OverflowException();

    private static string? Text(JsonElement entry, string member) =>
        entry.TryGetProperty(member, out JsonElement text) ? text.GetString() : null;

    private static bool Flag(JsonElement entry, string member) =>
        entry.TryGetProperty(member, out JsonElement flag) && flag.GetBoolean();

    private static Note NoteOf(JsonElement entry) => new(Text(entry, "label"), IsHard: Flag(entry, "hard"));

    private LivePlan Read(JsonElement root)
    {
        StoredJson.RequireMark(_current = root, PlanWriter.Format, PlanWriter.Version);
        StoredJson.RequireOnly(
            root,
            "format",
            "version",
            "now",
            "variables",
            "makespan",
            "activities",
            "resources",
            "constraints",
            "priorities",
            "weights",
            "preferences"
        );
        Each(root, "variables", ReadVariable, [.. RowMembers[1..], "value", "agreed", "happened", "helper", "truth"]);
        _model.Table.Makespan = Named(root, "makespan").Vertex;
        Each(root, "activities", ReadActivity, "from", "to", "durations", "mode", "family", "skipPrice");
        Each(
            root,
            "resources",
            ReadResource,
            "name",
            "separation",
            "holdsInstants",
            "capacities",
            "usages",
            "forAllPairs",
            "setups"
        );
        Each(root, "constraints", ReadConstraint, "anyOf", "label", "hard", "uncertain");
        Each(
            root,
            "priorities",
            entry => _model.MinimizeFirst(Named(entry, "to") - Named(entry, "from")),
            "from",
            "to"
        );
        Each(
            root,
            "weights",
            entry => _model.Minimize(Named(entry, "to"), entry.GetProperty("weight").GetInt64()),
            "to",
            "weight"
        );
        Each(
            root,
            "preferences",
            entry => _model.Costs.Add(ConstraintOf(entry), Length(entry, "belowPrice"), Length(entry, "abovePrice")),
            [.. RowMembers, "belowPrice", "abovePrice"]
        );
        foreach (
            (Variable variable, long value) in _values.Where(entry =>
                !_model.Table.Activities.ContainsKey(entry.Key.Vertex)
            )
        )
        {
            _schedule[variable] = value;
        }

        var plan = new LivePlan(
            _model,
            _schedule,
            Number(root, "now") is long now ? Ticks.Constant(now) : null,
            _facts
        );
        plan.Baseline.Clear();
        Array.ForEach([.. _agreed], entry => plan.Baseline.Add(entry.Key, entry.Value));
        return plan;
    }

    private void Each(JsonElement parent, string list, Action<JsonElement> read, params string[] members)
    {
        foreach (JsonElement entry in parent.GetProperty(list).EnumerateArray())
        {
            StoredJson.RequireOnly(_current = entry, members);
            read(entry);
        }

        _current = parent;
    }

    private Variable Named(JsonElement entry, string member) =>
        Text(entry, member) is string name
            ? _model.FindVariable(name) ?? throw new FormatException($"there is no variable {Quoting.Excerpt(name)}")
            : Variable.Origin;

    private Activity ActivityOf(JsonElement entry) =>
        _model.FindActivity(Text(entry, "to") ?? "") ?? throw new FormatException("expected the name of an activity");

    private Constraint ConstraintOf(JsonElement entry) =>
        (Named(entry, "to") - Named(entry, "from")).Between(Number(entry, "min"), Number(entry, "max")) with
        {
            Note = NoteOf(entry),
        };

    private void ReadVariable(JsonElement entry)
    {
        Variable variable = _model.AddVariable(Text(entry, "to")!, Number(entry, "min"), Number(entry, "max"));
        _model.Table.SetNote(variable.BoundsRow, NoteOf(entry));
        _values.Add(variable, Ticks.Result(entry.GetProperty("value").GetInt64()));
        foreach (
            (string member, Dictionary<Variable, long> times) in (ReadOnlySpan<(string, Dictionary<Variable, long>)>)
                [("agreed", _agreed), ("happened", _facts)]
        )
        {
            if (Number(entry, member) is long time)
            {
                times.Add(variable, Ticks.Constant(time));
            }
        }

        _model.Helpers.UnionWith(Flag(entry, "helper") ? [variable.Vertex] : []);
        _model.Truths.UnionWith(Flag(entry, "truth") ? [variable.Vertex] : []);
    }

    private void ReadActivity(JsonElement entry)
    {
        Variable start = Named(entry, "from");
        _model.Table.View.FreeVertexOf(start);
        _model.Table.View.FreeVertexOf(Named(entry, "to"));
        Activity activity = _model.AddActivity(start, Named(entry, "to"));
        Mode[] modes =
        [
            .. entry
                .GetProperty("durations")
                .EnumerateArray()
                .Select(duration => activity.AddMode(duration.GetInt64())),
        ];
        activity.Family = Text(entry, "family");
        activity.SkipPrice = Number(entry, "skipPrice");
        if (Number(entry, "mode") is long mode)
        {
            _schedule.Place(modes.ElementAt(checked((int)mode)), _values[start]);
        }
        else
        {
            _schedule.LeaveOut(
                _facts.ContainsKey(start)
                    ? throw new FormatException("an activity that has started has no mode")
                    : activity
            );
        }
    }

    private void ReadResource(JsonElement entry)
    {
        long? separation = Number(entry, "separation") is null ? null : Length(entry, "separation");
        Resource resource = _model.AddResource(
            new ResourceTable(Text(entry, "name")!, separation) { HoldsInstants = Flag(entry, "holdsInstants") }
        );
        int KeyOf(JsonElement party) =>
            Text(party, "family") is string family ? _model.Table.FamilyKey(family) : ActivityOf(party).Start.Vertex;
        Each(entry, "usages", usage => ReadUsage(resource, usage), "to", "offset", "duration", "amount", "mode");
        if (separation is null)
        {
            Each(
                entry,
                "capacities",
                step => resource.SetCapacity(step.GetProperty("amount").GetInt32(), Number(step, "since")),
                "since",
                "amount"
            );
        }

        Each(
            entry,
            "setups",
            setup =>
                resource.Set(
                    KeyOf(setup.GetProperty("first")),
                    KeyOf(setup.GetProperty("second")),
                    Length(setup, "time"),
                    Flag(entry, "forAllPairs")
                ),
            "first",
            "second",
            "time"
        );
    }

    private void ReadUsage(Resource resource, JsonElement usage)
    {
        if (resource.Separation is not null)
        {
            resource.AddPass(Named(usage, "to") + Length(usage, "offset"));
            return;
        }

        Mode mode = ActivityOf(usage).Modes.ElementAt(usage.GetProperty("mode").GetInt32());
        int amount = usage.GetProperty("amount").GetInt32();
        ArgumentOutOfRangeException.ThrowIfZero(amount);
        mode.RequireUsable(resource, amount);
        mode.Hold(resource, amount, Length(usage, "duration"));
    }

    private void ReadConstraint(JsonElement entry)
    {
        List<Constraint> alternatives = [];
        Each(
            entry,
            "anyOf",
            side => alternatives.Add(ConstraintOf(side) with { Note = NoteOf(entry) }),
            RowMembers[..4]
        );
        if (alternatives is not [Constraint only])
        {
            _model.Add(new Clause(alternatives));
        }
        else if (Flag(entry, "uncertain"))
        {
            _model.AddUncertain(only);
        }
        else
        {
            _model.Add(only);
        }
    }
}
