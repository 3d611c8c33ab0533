using System.Text;
using System.Text.Json.Nodes;
using DbmKernel.Costs;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Saved;

/// <summary>
/// Writes a live plan as one JSON object. All refers to variables by name, and an end that is left out is the origin.
/// </summary>
internal sealed class PlanWriter(LivePlan plan)
{
    public const string Format = "dbm-plan";

    /// <summary>Version 3 of the project's files adds saved plans.</summary>
    public const int Version = 3;

    /// <summary>JSON would replace half a surrogate pair in silence, where a strict encoding throws.</summary>
    private static readonly UTF8Encoding Strict = new(false, throwOnInvalidBytes: true);

    private readonly PlanModel _model = plan.Model;
    private readonly ConstraintTable _table = plan.Model.Table;

    public byte[] ToBytes()
    {
        Schedule schedule = plan.ToSchedule();
        HashSet<int> implied =
        [
            .. _model.Variables.Select(variable => variable.BoundsRow),
            .. _table.Activities.Values.SelectMany(task => (int[])[task.Row, task.MakespanRow]),
            .. _table.Tasks.Keys,
        ];
        IEnumerable<int> rows = Enumerable
            .Range(0, _table.RowCount)
            .Where(row => _table.View.RowAt(row).Stamp != 0 && !implied.Contains(row));
        JsonObject root = Members(
            ("format", Format),
            ("version", Version),
            ("now", plan.Now),
            ("variables", List(_model.Variables, variable => Variable(variable, schedule))),
            ("makespan", NameOf(_table.Makespan)),
            ("activities", List(_model.Activities, activity => Activity(activity, schedule))),
            ("resources", List(_table.Resources, Resource)),
            ("constraints", List(rows, Constraint)),
            (
                "priorities",
                List(_model.Priorities, priority =>
                    Members(("from", NameOf(priority.From)), ("to", NameOf(priority.To)))
                )
            ),
            (
                "weights",
                List(_model.Costs.Weights.ToArray(), term =>
                    Members(("to", NameOf(term.Variable.Vertex)), ("weight", term.Weight))
                )
            ),
            (
                "preferences",
                List(
                    _model.Costs.Preferences.ToArray().Where(preference => preference != Preference.None),
                    PreferenceOf
                )
            )
        );
        return Encoding.UTF8.GetBytes(root.ToJsonString());
    }

    /// <summary>Leaves out the members that are null.</summary>
    private static JsonObject Members(params (string Name, JsonNode? Value)[] members) =>
        new(
            members
                .Where(member => member.Value is not null)
                .Select(member => KeyValuePair.Create(member.Name, member.Value))
        );

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> write) => new([.. items.Select(write)]);

    private static string? Text(string? text) => text is not null && Strict.GetByteCount(text) >= 0 ? text : null;

    private static bool? Flag(bool isSet) => isSet ? true : null;

    private static (string, JsonNode?)[] Notes(in Note note) =>
        [("label", Text(note.Label)), ("hard", Flag(note.IsHard))];

    private string? NameOf(int vertex) => vertex == 0 ? null : Text(_table.View[vertex].Name);

    private (string, JsonNode?)[] Sides(Row row) =>
        [
            ("from", NameOf(row.From)),
            ("to", NameOf(row.To)),
            ("min", Ticks.OrNull(row.Min)),
            ("max", Ticks.OrNull(row.Max)),
        ];

    private JsonObject Variable(Variable variable, Schedule schedule) =>
        Members([
            .. Sides(_table.View.RowAt(variable.BoundsRow)),
            .. Notes(_table.View.NoteOf(variable.BoundsRow)),
            ("value", schedule[variable]),
            ("agreed", plan.Baseline.TryGetValue(variable, out long agreed) ? agreed : null),
            ("happened", plan.History.FactAt(variable.Vertex)),
            ("helper", Flag(_model.Helpers.Contains(variable.Vertex))),
            ("truth", Flag(_model.Truths.Contains(variable.Vertex))),
        ]);

    private JsonObject Activity(Activity activity, Schedule schedule) =>
        Members(
            ("from", NameOf(activity.Start.Vertex)),
            ("to", NameOf(activity.End.Vertex)),
            ("durations", List(activity.Modes, mode => mode.Duration)),
            ("mode", schedule.ModeOf(activity)?.Index),
            ("family", Text(activity.Family)),
            ("skipPrice", activity.SkipPrice)
        );

    private JsonObject Resource(ResourceTable resource)
    {
        JsonObject Party(int key) =>
            key < 0 ? Members(("family", Text(_table.Families[~key]))) : Members(("to", NameOf(key)));
        return Members(
            ("name", Text(resource.Name)),
            ("separation", resource.Separation),
            ("holdsInstants", Flag(resource.HoldsInstants)),
            (
                "capacities",
                List(resource.Capacity.Steps.ToArray(), step =>
                    Members(("since", Ticks.OrNull(step.From)), ("amount", step.Amount))
                )
            ),
            (
                "usages",
                List(resource.Tasks.ToArray(), usage =>
                    Members(
                        ("to", NameOf(usage.Vertex)),
                        ("offset", usage.Offset),
                        ("duration", usage.Duration),
                        ("amount", usage.Amount),
                        ("mode", usage.Mode)
                    )
                )
            ),
            ("forAllPairs", Flag(resource.Setups?.HoldsForAllPairs == true)),
            (
                "setups",
                List(resource.Setups?.Entries ?? [], entry =>
                    Members(("first", Party(entry.From)), ("second", Party(entry.To)), ("time", entry.Time))
                )
            )
        );
    }

    private JsonObject Constraint(int row) =>
        Members([
            ("anyOf", List(_table.AlternativesOf(row), alternative => Members(Sides(alternative)))),
            .. Notes(_table.View.NoteOf(row)),
            ("uncertain", Flag(_table.Uncertain.Contains(row))),
        ]);

    private JsonObject PreferenceOf(Preference preference) =>
        Members([
            .. Sides(_table.View.ToRow(preference.Constraint)),
            .. Notes(preference.Constraint.Note),
            ("belowPrice", preference.BelowPrice),
            ("abovePrice", preference.AbovePrice),
        ]);
}
