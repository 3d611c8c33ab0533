using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>
/// One JSON object on one line, with ticks as exact decimals. A null name writes an element of an array.
/// </summary>
internal sealed class JsonLine(Request request, Utf8JsonWriter writer)
{
    private const int FlushAbove = 1 << 16;

    public static void Write(Request request, Action<JsonLine> members)
    {
        // The relaxed encoder leaves "<=" readable, and still escapes quotes and control characters.
        request.Terminal.Output.Flush();
        WriteTo(request.Terminal.RawOutput, JavaScriptEncoder.UnsafeRelaxedJsonEscaping, request, members);
        request.Terminal.RawOutput.Write("\n"u8);
    }

    /// <summary>The same as a string, with every character that means something in HTML escaped.</summary>
    public static string ForHtml(Request request, Action<JsonLine> members)
    {
        using var bytes = new MemoryStream();
        WriteTo(bytes, JavaScriptEncoder.Default, request, members);
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    public JsonLine Text(string? name, string text)
    {
        Named(name).WriteStringValue(text);
        return this;
    }

    public JsonLine Truth(string name, bool isTrue)
    {
        writer.WriteBoolean(name, isTrue);
        return this;
    }

    public JsonLine Number(string? name, long number)
    {
        Named(name).WriteNumberValue(number);
        return this;
    }

    /// <summary>A value that is no decimal, such as a third, goes in a string.</summary>
    public JsonLine Ticks(string? name, Int128? ticks) =>
        Exact(name, ticks is Int128 value ? request.Problem.Notation.Exact(value) : "null");

    /// <inheritdoc cref="Ticks"/>
    public JsonLine Exact(string? name, string number)
    {
        if (number.Contains('/', StringComparison.Ordinal))
        {
            return Text(name, number);
        }

        Named(name).WriteRawValue(number, skipInputValidation: true);
        return this;
    }

    public JsonLine SolveTime(TimeSpan? time) =>
        time is TimeSpan taken ? Number("solveMicroseconds", (long)Math.Ceiling(taken.TotalMicroseconds)) : this;

    public JsonLine Bounds(Window window) => Ticks("min", window.Min).Ticks("max", window.Max);

    /// <summary>Names the file, and the check if it has several.</summary>
    public JsonLine Subject()
    {
        Text("file", request.File);
        return request.Check is int check ? Number("check", check) : this;
    }

    /// <summary>Starts as every report on a file does.</summary>
    public JsonLine Head(string status) => Subject().Text("status", status).Ticks("step", 1).Unit();

    /// <summary>Says what the numbers count, where the file has times.</summary>
    public JsonLine Unit()
    {
        Notation notation = request.Problem.Notation;
        if (notation.IsTime)
        {
            Text("unit", "seconds");
        }

        if (notation.Epoch is string epoch)
        {
            Text("epoch", epoch);
        }

        if (notation.Calendar is WorkCalendar calendar)
        {
            Text("calendar", $"{calendar}").Date("projectStart", 0, isEnd: false);
        }

        return this;
    }

    /// <summary>A moment of working time as a date with its seconds, or null past the year 9999.</summary>
    public JsonLine Date(string name, long ticks, bool isEnd) =>
        request.Problem.Notation.DateTimeAt(ticks, isEnd) is DateTime date
            ? Text(name, date.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture))
            : Ticks(name, null);

    /// <summary>The values of the file's Bool variables, if it has any.</summary>
    public JsonLine Booleans(Func<Variable, long> valueOf)
    {
        IReadOnlyList<Variable> booleans = request.Problem.Booleans;
        return booleans.Count == 0
            ? this
            : Object("booleans", () => Each(booleans, variable => Truth(variable.Name, valueOf(variable) > 0)));
    }

    /// <summary>The warnings and notes, if there are any.</summary>
    public JsonLine Remarks()
    {
        Problem problem = request.Problem;
        if (problem.Warnings.Count + request.Doubts.Count > 0)
        {
            Named("warnings").WriteStartArray();
            Each(problem.Warnings, warning =>
                Object(null, () =>
                    Number("line", warning.Line).Number("column", warning.Column).Text("message", warning.Message)
                )
            );
            Each(request.Doubts, doubt => Object(null, () => Text("message", doubt)));
            writer.WriteEndArray();
        }

        return TextsIfAny("notes", request.Notes);
    }

    public JsonLine TextsIfAny(string name, IReadOnlyList<string> texts) =>
        texts.Count == 0 ? this : Array(name, texts, text => Text(null, text));

    public JsonLine Object(string? name, Action members)
    {
        Named(name).WriteStartObject();
        members();
        writer.WriteEndObject();
        return this;
    }

    public JsonLine Array<T>(string? name, IEnumerable<T> items, Action<T> write) =>
        Array(name, () => Each(items, write));

    public JsonLine Array(string? name, Action elements)
    {
        Named(name).WriteStartArray();
        elements();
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

    private static void WriteTo(Stream stream, JavaScriptEncoder encoder, Request request, Action<JsonLine> members)
    {
        using var writer = new Utf8JsonWriter(stream, new JsonWriterOptions { Encoder = encoder });
        var line = new JsonLine(request, writer);
        line.Object(null, () => members(line));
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
