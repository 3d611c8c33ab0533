using System.Text;
using System.Text.Json;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Saved;

/// <summary>Reads a plan as <c>dbm solve --json</c>, <c>move --json</c> or <c>replan --json</c> wrote it.</summary>
/// <param name="document">The file that it is for.</param>
/// <param name="model">That file's model.</param>
/// <param name="allowsChanges">Whether the file may have gained and lost names since.</param>
internal sealed class SavedSolution(Document document, PlanModel model, bool allowsChanges)
{
    private readonly Dictionary<Variable, long> _given = [];

    public Schedule Schedule { get; } = new(model);

    /// <summary>The bounds that a move widened to admit it.</summary>
    public List<WidenedBounds> Widened { get; } = [];

    /// <summary>Of several plans, it takes the one saved for a file of the same name.</summary>
    public void Read(string name, string text)
    {
        var source = new SourceText(name, text);
        try
        {
            Read(OnlyOneFor(document.Source.Name, ObjectsIn(text, source)));
        }
        catch (JsonException error)
        {
            int line = (int)(error.LineNumber ?? 0) + 1;
            int column = (int)(error.BytePositionInLine ?? 0) + 1;
            throw new ProblemFormatException(
                source.Name,
                line,
                column,
                JsonFaults.TooDeep(error) ?? "expected JSON, as 'dbm solve --json' writes it"
            );
        }
        catch (FormatException error)
        {
            throw source.Error(0, error.Message);
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException)
        {
            throw source.Error(
                0,
                "expected an object with \"variables\", each with a \"name\" and a \"value\", as 'dbm solve "
                    + "--json' writes for a feasible file"
            );
        }
    }

    /// <summary>A name may hold an invisible mark, so the text is made plain only if it is no JSON as it is.</summary>
    private static List<JsonElement> ObjectsIn(string verbatim, SourceText source)
    {
        try
        {
            return ObjectsIn(verbatim.TrimStart('\uFEFF'));
        }
        catch (JsonException)
        {
            return ObjectsIn(source.Text);
        }
    }

    private static List<JsonElement> ObjectsIn(string text)
    {
        List<JsonElement> saved = [];
        var reader = new Utf8JsonReader(
            Encoding.UTF8.GetBytes(text),
            new JsonReaderOptions { AllowMultipleValues = true }
        );
        while (reader.Read())
        {
            saved.Add(JsonElement.ParseValue(ref reader));
        }

        return saved;
    }

    private static JsonElement OnlyOneFor(string path, List<JsonElement> saved)
    {
        saved = Narrow(saved, file => file == path);
        saved = Narrow(saved, file => Path.GetFileName(file) == Path.GetFileName(path));
        if (saved.Count != 1)
        {
            throw new FormatException($"expected one solution for {path}, but found {saved.Count}");
        }

        return saved[0];
    }

    private static List<JsonElement> Narrow(List<JsonElement> saved, Func<string, bool> matches)
    {
        List<JsonElement> some = saved.FindAll(entry =>
            entry.TryGetProperty("file", out JsonElement file) && matches(file.GetString() ?? "")
        );
        return some.Count > 0 ? some : saved;
    }

    private static JsonElement[] ListIn(JsonElement saved, string name) =>
        saved.TryGetProperty(name, out JsonElement list) ? [.. list.EnumerateArray()] : [];

    private void Read(JsonElement saved)
    {
        JsonElement[] tasks = ListIn(saved, "tasks");
        Array.ForEach(Array.FindAll(tasks, task => !task.TryGetProperty("summary", out _)), ReadTask);
        foreach (
            Activity skipped in ListIn(saved, "skipped").Select(name => TaskNamed(name.GetString())).OfType<Activity>()
        )
        {
            Schedule.LeaveOut(skipped);
        }

        HashSet<Variable> listed = [];
        foreach (
            JsonElement entry in tasks.Length > 0
                ? ListIn(saved, "variables")
                : [.. saved.GetProperty("variables").EnumerateArray()]
        )
        {
            Set(entry.GetProperty("name").GetString(), TicksOf(entry.GetProperty("value")), listed);
        }

        foreach (
            JsonProperty entry in saved.TryGetProperty("booleans", out JsonElement map)
                ? map.EnumerateObject()
                : Enumerable.Empty<JsonProperty>()
        )
        {
            Set(entry.Name, entry.Value.GetBoolean() ? 1 : 0, listed);
        }

        Widened.AddRange(
            ListIn(saved, "widened").Select(ReadWidened).OfType<WidenedBounds>().DistinctBy(entry => entry.Variable)
        );
        bool MustBeGiven(Variable variable) =>
            document.RoleOf(variable.Vertex) is VariableRole.Number or VariableRole.Boolean
            && variable.Vertex != model.Table.Makespan;
        foreach (
            Variable missing in document.View.Variables.Where(variable =>
                !allowsChanges && MustBeGiven(variable) && Schedule.Find(variable, model) is null
            )
        )
        {
            throw new FormatException($"expected a value for {Quoting.Excerpt(missing.Name)}");
        }
    }

    private void Set(string? name, long? value, HashSet<Variable> listed)
    {
        if (Named(name) is not Variable variable || value is not long time)
        {
            return;
        }

        if (!listed.Add(variable) || _given.GetValueOrDefault(variable, time) != time)
        {
            throw new FormatException($"{Quoting.Excerpt(name)} has two values");
        }

        if (
            model.ActivityOfVertex.GetValueOrDefault(variable.Vertex) is not Activity task
            || Schedule.ModeOf(task.Start, task.Rows) != ActivityRows.Absent
        )
        {
            Schedule[variable] = time;
        }
    }

    /// <summary>
    /// The mode is the one that uses what the plan says and takes as long, or else the nearest to that.
    /// </summary>
    private void ReadTask(JsonElement entry)
    {
        if (
            TaskNamed(entry.GetProperty("name").GetString()) is not Activity task
            || TicksOf(entry.GetProperty("start")) is not long start
        )
        {
            return;
        }

        if (!_given.TryAdd(task.Start, start))
        {
            throw new FormatException($"{Quoting.Excerpt(task.Name)} has two values");
        }

        long? duration = (entry.TryGetProperty("end", out JsonElement end) ? TicksOf(end) : null) - start;
        Dictionary<string, long>? uses = entry.TryGetProperty("uses", out JsonElement map)
            ? map.EnumerateObject()
                .Where(use => AmountOf(use.Value) != 0)
                .GroupBy(use => AsKnown(use.Name))
                .ToDictionary(use => use.Key, use => use.Sum(same => AmountOf(same.Value)))
            : null;
        (bool Resources, bool Amounts, bool Duration) FitOf(Mode mode) =>
            (
                uses is null
                    || (
                        uses.Count == mode.Resources.Count
                        && mode.Resources.All(use => uses.ContainsKey(use.Resource.Name))
                    ),
                uses is null || mode.Resources.All(use => uses.GetValueOrDefault(use.Resource.Name) == use.Amount),
                duration is null || duration == mode.Duration
            );

        Mode nearest = task.Modes.MaxBy(FitOf);
        Schedule[task.Start] = start;
        if (FitOf(nearest).Resources && (uses is not null || task.Modes.Count(mode => FitOf(mode).Duration) == 1))
        {
            Schedule.Place(nearest, start);
        }

        if (FitOf(nearest) != (true, true, true))
        {
            Schedule.Misfits.Add(task.Start);
        }
    }

    private WidenedBounds? ReadWidened(JsonElement entry)
    {
        long? min = TicksOf(entry.GetProperty("min"));
        long? max = TicksOf(entry.GetProperty("max"));
        if (Math.Abs(min ?? 0) > Limits.MaxConstant || Math.Abs(max ?? 0) > Limits.MaxConstant)
        {
            throw new FormatException("a widened bound is too large");
        }

        return Named(entry.GetProperty("name").GetString()) is Variable variable
            ? new WidenedBounds(variable, new Window(min, max))
            : null;
    }

    /// <summary>A name that the model lacks may be one that its file's reader made plain.</summary>
    private string AsKnown(string name) =>
        model.FindVariable(name) is null && model.FindResource(name) is null ? PlainText.Of(name) : name;

    private Activity? TaskNamed(string? name) =>
        model.FindActivity(AsKnown(name ?? ""))
        ?? (
            allowsChanges
                ? null
                : throw new FormatException($"{document.Source.Name} has no task {Quoting.Excerpt(name)}")
        );

    private Variable? Named(string? name) =>
        model.FindVariable(AsKnown(name ?? ""))
        ?? (
            allowsChanges
                ? null
                : throw new FormatException($"{document.Source.Name} has no variable {Quoting.Excerpt(name)}")
        );

    private long? TicksOf(JsonElement number)
    {
        if (number.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        Grid grid = document.Notation.Grid;
        if (
            number.ValueKind == JsonValueKind.String
            && number.GetString()!.Split('/') is [var above, var below]
            && Exact(below) is { Scale: 0 } over
            && over.Units > 0
        )
        {
            return grid.ToTicks(Exact(above), over.Units);
        }

        return grid.ToTicks(Exact(number.GetRawText()));
    }

    private static long AmountOf(JsonElement number) =>
        number.TryGetDecimal(out decimal amount) && decimal.IsInteger(amount) && Math.Abs(amount) <= int.MaxValue
            ? (long)amount
            : throw new FormatException(
                $"expected a whole amount of a resource, below 2^31, but found {Quoting.Excerpt(number.GetRawText())}"
            );

    private static Number Exact(string text)
    {
        Literal literal = Literals.ReadAll(text);
        if (literal is not { Kind: LiteralKind.Plain, IsInfinite: false, Noise: not Noise.Clipped })
        {
            throw new FormatException($"expected an exact number, but found {Quoting.Excerpt(text)}");
        }

        return literal.Value;
    }
}
