using System.Text;
using System.Text.Json;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Heatlab;

/// <summary>An object in a list, with the place of each member.</summary>
internal sealed record JsonEntry(int Offset, Dictionary<string, Placed<JsonElement>> Members);

/// <summary>
/// Reads a JSON object for its lists of objects, and keeps their places, which a document would lose.
/// </summary>
internal sealed class JsonLists(SourceText source)
{
    private readonly byte[] _bytes = Encoding.UTF8.GetBytes(source.Text);
    private int _bytesCounted;
    private int _charactersCounted;

    /// <summary>The lists with the given names. Each must be there, and other members are passed over.</summary>
    public Dictionary<string, List<JsonEntry>> Read(params string[] names)
    {
        Dictionary<string, List<JsonEntry>> lists = [];
        var reader = new Utf8JsonReader(
            _bytes,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        try
        {
            Next(ref reader);
            Require(ref reader, JsonTokenType.StartObject, "an object");
            while (Next(ref reader) == JsonTokenType.PropertyName)
            {
                string name = reader.GetString()!;
                int offset = OffsetOf(ref reader);
                if (!names.Contains(name))
                {
                    reader.Skip();
                }
                else if (!lists.TryAdd(name, ReadList(ref reader)))
                {
                    throw Twice(offset, name);
                }
            }

            Next(ref reader);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            int offset = error is JsonException { LineNumber: long line, BytePositionInLine: long column }
                ? source.OffsetOf((int)line + 1, (int)column + 1)
                : _charactersCounted;
            bool isInfinity = source.Text.AsSpan(offset).StartsWith("Inf", StringComparison.OrdinalIgnoreCase);
            throw source.Error(
                offset,
                isInfinity
                    ? "JSON has no number for infinity: write \"inf\""
                    : JsonFaults.TooDeep(error) ?? "the JSON is damaged or cut off here"
            );
        }

        string? missing = Array.Find(names, name => !lists.ContainsKey(name));
        return missing is null
            ? lists
            : throw source.Error(0, $"expected a network as HEATlab writes it, with a list of '{missing}'");
    }

    private JsonTokenType Next(ref Utf8JsonReader reader)
    {
        source.Cancellation.ThrowIfCancellationRequested();
        return reader.Read() ? reader.TokenType : JsonTokenType.None;
    }

    private List<JsonEntry> ReadList(ref Utf8JsonReader reader)
    {
        List<JsonEntry> entries = [];
        Next(ref reader);
        Require(ref reader, JsonTokenType.StartArray, "a list");
        while (Next(ref reader) != JsonTokenType.EndArray)
        {
            Require(ref reader, JsonTokenType.StartObject, "an object");
            var entry = new JsonEntry(OffsetOf(ref reader), []);
            while (Next(ref reader) == JsonTokenType.PropertyName)
            {
                string name = reader.GetString()!;
                Next(ref reader);
                int offset = OffsetOf(ref reader);
                if (!entry.Members.TryAdd(name, new(JsonElement.ParseValue(ref reader), offset)))
                {
                    throw Twice(offset, name);
                }
            }

            entries.Add(entry);
        }

        return entries;
    }

    private void Require(ref Utf8JsonReader reader, JsonTokenType type, string what)
    {
        if (reader.TokenType != type)
        {
            throw source.Error(OffsetOf(ref reader), $"expected {what}");
        }
    }

    private ProblemFormatException Twice(int offset, string name) =>
        source.Error(offset, $"{Quoting.Excerpt(name)} is given twice");

    private int OffsetOf(ref Utf8JsonReader reader)
    {
        _charactersCounted += Encoding.UTF8.GetCharCount(_bytes.AsSpan(_bytesCounted..(int)reader.TokenStartIndex));
        _bytesCounted = (int)reader.TokenStartIndex;
        return _charactersCounted;
    }
}
