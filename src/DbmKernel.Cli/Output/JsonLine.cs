using System.Text.Encodings.Web;
using System.Text.Json;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats.Numbers;

namespace DbmKernel.Cli.Output;

/// <summary>One JSON object on one line, with ticks as exact decimals. A null name writes an element of an array.</summary>
internal sealed class JsonLine(Request request, Utf8JsonWriter writer)
{
    private const int FlushAbove = 1 << 16;

    public static void Write(Request request, Action<JsonLine> members)
    {
        // The relaxed encoder leaves "<=" readable, and still escapes quotes and control characters.
        request.Terminal.Output.Flush();
        using (var writer = new Utf8JsonWriter(request.Terminal.RawOutput, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            var line = new JsonLine(request, writer);
            line.Object(null, () => members(line));
        }

        request.Terminal.RawOutput.Write("\n"u8);
    }

    public JsonLine Text(string? name, string text)
    {
        Named(name).WriteStringValue(text);
        return this;
    }

    public JsonLine Raw(string? name, string json)
    {
        Named(name).WriteRawValue(json, skipInputValidation: true);
        return this;
    }

    public JsonLine Number(string name, long number)
    {
        writer.WriteNumber(name, number);
        return this;
    }

    public JsonLine Ticks(string? name, Int128? ticks) => Raw(name, ticks is Int128 value ? request.Problem.Notation.Decimal(value) : "null");

    /// <summary>Starts as every report on a file does.</summary>
    public JsonLine Head(string status) => Text("file", request.File).Text("status", status).Ticks("step", 1).Unit();

    /// <summary>Says what the numbers count, where the file has times.</summary>
    public JsonLine Unit()
    {
        Notation notation = request.Problem.Notation;
        if (!notation.IsTime)
        {
            return this;
        }

        return !notation.IsDate ? Text("unit", "seconds")
            : Text("unit", "seconds").Text("epoch", notation.Kind == LiteralKind.ZonedDate ? "1970-01-01T00:00:00Z" : "1970-01-01T00:00:00");
    }

    public JsonLine Object(string? name, Action members)
    {
        Named(name).WriteStartObject();
        members();
        writer.WriteEndObject();
        return this;
    }

    public JsonLine Array<T>(string? name, IEnumerable<T> items, Action<T> write)
    {
        Named(name).WriteStartArray();
        Each(items, write);
        writer.WriteEndArray();
        return this;
    }

    public void Each<T>(IEnumerable<T> items, Action<T> write)
    {
        foreach (T item in items)
        {
            write(item);
            if (writer.BytesPending > FlushAbove)
            {
                writer.Flush();
            }
        }
    }

    private Utf8JsonWriter Named(string? name)
    {
        if (name is not null)
        {
            writer.WritePropertyName(name);
        }

        return writer;
    }
}
