using System.Text;
using System.Text.Json;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Saved;

/// <summary>
/// A solution as <c>dbm solve --json</c> or <c>dbm move --json</c> wrote it, with the bounds that were widened to admit
/// it.
/// </summary>
/// <param name="Values">By variable. A helper's value is not saved, and is null.</param>
/// <param name="Widened">The widened bounds.</param>
internal sealed record SavedSolution(long?[] Values, List<WidenedBounds> Widened)
{
    /// <summary>
    /// Reads the solution for a document. Of several, it takes the one saved for a file of the same name.
    /// </summary>
    public static SavedSolution Read(SourceText source, Document document)
    {
        try
        {
            return Read(OnlyOneFor(document.Source.Name, ObjectsIn(source)), document);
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

    private static List<JsonElement> ObjectsIn(SourceText source)
    {
        List<JsonElement> saved = [];
        var reader = new Utf8JsonReader(
            Encoding.UTF8.GetBytes(source.Text),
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

    private static SavedSolution Read(JsonElement saved, Document document)
    {
        IEnumerable<JsonElement> entries = saved.TryGetProperty("widened", out JsonElement list)
            ? list.EnumerateArray()
            : [];
        IEnumerable<WidenedBounds> widened = entries.Select(entry => ReadWidened(entry, document));
        return new SavedSolution(ReadValues(saved, document), [.. widened.DistinctBy(entry => entry.Variable)]);
    }

    private static long?[] ReadValues(JsonElement saved, Document document)
    {
        long?[] values = new long?[document.View.VariableCount];
        foreach (JsonElement entry in saved.GetProperty("variables").EnumerateArray())
        {
            Set(entry.GetProperty("name").GetString(), TicksOf(entry.GetProperty("value"), document));
        }

        IEnumerable<JsonProperty> booleans = saved.TryGetProperty("booleans", out JsonElement map)
            ? map.EnumerateObject()
            : [];
        foreach (JsonProperty entry in booleans)
        {
            Set(entry.Name, entry.Value.GetBoolean() ? 1 : 0);
        }

        foreach (Variable variable in document.View.Variables)
        {
            if (values[variable.Index] is null && document.RoleOf(variable.Vertex) != VariableRole.Helper)
            {
                throw new FormatException($"expected a value for {Quoting.Excerpt(variable.Name)}");
            }
        }

        return values;

        void Set(string? name, long? value)
        {
            int index = Named(name, document).Index;
            if (values[index] is not null)
            {
                throw new FormatException($"{Quoting.Excerpt(name)} has two values");
            }

            values[index] = value;
        }
    }

    private static WidenedBounds ReadWidened(JsonElement entry, Document document)
    {
        long? min = TicksOf(entry.GetProperty("min"), document);
        long? max = TicksOf(entry.GetProperty("max"), document);
        if (Math.Abs(min ?? 0) > Limits.MaxConstant || Math.Abs(max ?? 0) > Limits.MaxConstant)
        {
            throw new FormatException("a widened bound is too large");
        }

        return new WidenedBounds(Named(entry.GetProperty("name").GetString(), document), new Window(min, max));
    }

    private static Variable Named(string? name, Document document)
    {
        if (!document.VertexOfName.TryGetValue(name ?? "", out int vertex))
        {
            throw new FormatException($"{document.Source.Name} has no variable {Quoting.Excerpt(name)}");
        }

        return document.View[vertex];
    }

    private static long? TicksOf(JsonElement number, Document document)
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
