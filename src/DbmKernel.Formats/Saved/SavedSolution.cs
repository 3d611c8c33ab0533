using System.Text.Json;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Saved;

/// <summary>A solution as <c>dbm solve --json</c> or <c>dbm move --json</c> wrote it, with the bounds that were widened to admit it.</summary>
internal sealed record SavedSolution(long[] Values, List<WidenedBounds> Widened)
{
    /// <summary>Reads the solution for a problem. Of several, it takes the one saved for a file of the same name.</summary>
    public static SavedSolution Read(SourceText source, Problem problem)
    {
        try
        {
            List<JsonElement> saved = [];
            var reader = new Utf8JsonReader(System.Text.Encoding.UTF8.GetBytes(source.Text), new JsonReaderOptions { AllowMultipleValues = true });
            while (reader.Read())
            {
                saved.Add(JsonElement.ParseValue(ref reader));
            }

            saved = Narrow(Narrow(saved, file => file == problem.Source.Name), file => Path.GetFileName(file) == Path.GetFileName(problem.Source.Name));
            return saved.Count == 1 ? Read(saved[0], problem) : throw new FormatException($"expected one solution for {problem.Source.Name}, but found {saved.Count}");
        }
        catch (JsonException error)
        {
            throw new ProblemFormatException(source.Name, (int)(error.LineNumber ?? 0) + 1, (int)(error.BytePositionInLine ?? 0) + 1, "expected JSON, as 'dbm solve --json' writes it");
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException or KeyNotFoundException)
        {
            throw source.Error(0, error is FormatException ? error.Message : "expected an object with \"variables\", each with a \"name\" and a \"value\", as 'dbm solve --json' writes for a feasible file");
        }
    }

    /// <summary>The problem's system with the saved widenings made, and each clause replaced by the first alternative that the values satisfy.</summary>
    public ConstraintSystem SystemFor(Problem problem)
    {
        var table = new ConstraintTable(problem.View);
        Dictionary<int, Window> widened = Widened.ToDictionary(entry => entry.Variable.Vertex, entry => entry.Bounds);
        for (int index = 0; index < table.RowCount; index++)
        {
            Row[] alternatives = problem.System.Table.AlternativesOf(index);
            Row row = alternatives.Where(alternative => alternative.HoldsAt(Values)).Concat(alternatives.Select(Widen).OrderBy(alternative => !alternative.HoldsAt(Values))).First();
            table.Set(index, Widen(row) with { Stamp = problem.View.Rows[index].Stamp });
        }

        return new ConstraintSystem(table);

        Row Widen(Row row) => row.From == 0 && widened.TryGetValue(row.To, out Window bounds)
            ? row with { Min = Math.Min(row.Min, bounds.Min ?? Ticks.NoMin), Max = Math.Max(row.Max, bounds.Max ?? Ticks.NoMax) }
            : row;
    }

    private static List<JsonElement> Narrow(List<JsonElement> saved, Func<string, bool> matches) =>
        saved.FindAll(entry => entry.TryGetProperty("file", out JsonElement file) && matches(file.GetString() ?? "")) is [_, ..] some ? some : saved;

    private static SavedSolution Read(JsonElement saved, Problem problem)
    {
        long? TicksOf(JsonElement number) => number.ValueKind == JsonValueKind.Null ? null : problem.Notation.ToTicks(Literal.ReadAll(number.GetRawText()).Value);
        long? Bound(JsonElement number) => TicksOf(number) is var ticks && !(Math.Abs(ticks ?? 0) > Limits.MaxConstant) ? ticks : throw new FormatException("a widened bound is too large");
        Variable Named(JsonElement entry) => problem.FindVariable(entry.GetProperty("name").GetString() ?? "")
            ?? throw new FormatException($"{problem.Source.Name} has no variable {SourceText.Excerpt(entry.GetProperty("name").GetString())}");

        long?[] values = new long?[problem.View.VariableCount];
        foreach (JsonElement entry in saved.GetProperty("variables").EnumerateArray())
        {
            Variable variable = Named(entry);
            values[variable.Index] = values[variable.Index] is null ? TicksOf(entry.GetProperty("value")) : throw new FormatException($"{SourceText.Excerpt(variable.Name)} has two values");
        }

        IEnumerable<JsonElement> widened = saved.TryGetProperty("widened", out JsonElement list) ? list.EnumerateArray() : [];
        return new SavedSolution(
            [.. values.Select((value, index) => value ?? throw new FormatException($"expected a value for {SourceText.Excerpt(problem.View[index + 1].Name)}"))],
            [.. widened.Select(entry => new WidenedBounds(Named(entry), new Window(Bound(entry.GetProperty("min")), Bound(entry.GetProperty("max"))))).DistinctBy(entry => entry.Variable)]);
    }
}
