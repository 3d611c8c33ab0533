using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Saved;

/// <summary>What saved networks and saved live plans share: a mark, and errors that say where they are.</summary>
internal static class StoredJson
{
    /// <param name="bytes">The file.</param>
    /// <param name="name">What errors call it.</param>
    /// <param name="kind">What it should hold.</param>
    /// <param name="read">Reads the root.</param>
    /// <param name="current">After a failure: the part that was being read.</param>
    public static T Read<T>(
        ReadOnlyMemory<byte> bytes,
        string name,
        string kind,
        Func<JsonElement, T> read,
        Func<JsonElement> current
    )
    {
        bytes = bytes[(bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0)..];
        using JsonDocument json = Parse(bytes, name, kind);
        try
        {
            return read(json.RootElement);
        }
        catch (Exception error)
            when (error
                    is FormatException
                        or ArgumentException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or OverflowException
                        or NotSupportedException
            )
        {
            bytes.Span.Overlaps(JsonMarshal.GetRawUtf8Value(current()), out int offset);
            ReadOnlySpan<byte> before = bytes.Span[..offset];
            throw new ProblemFormatException(
                name,
                before.Count((byte)'\n') + 1,
                offset - before.LastIndexOf((byte)'\n'),
                $"this is not a whole saved {kind}: {CauseOf(error)}"
            );
        }
    }

    public static void RequireMark(JsonElement root, string format, int version)
    {
        if (
            root.ValueKind != JsonValueKind.Object
            || !root.TryGetProperty("format", out JsonElement mark)
            || mark.GetString() != format
        )
        {
            throw new FormatException($"it lacks the mark \"format\": \"{format}\"");
        }

        if (root.GetProperty("version").GetInt32() is int found && found != version)
        {
            throw new FormatException($"it has version {found}, and this release reads {version}");
        }
    }

    public static void RequireOnly(JsonElement entry, params ReadOnlySpan<string> members)
    {
        foreach (JsonProperty member in entry.EnumerateObject())
        {
            if (!members.Contains(member.Name))
            {
                throw new FormatException($"there is no member {Quoting.Excerpt(member.Name)}");
            }
        }
    }

    private static string CauseOf(Exception error) =>
        error switch
        {
            KeyNotFoundException => "a member is missing here",
            OverflowException or ArgumentOutOfRangeException => "a number here is out of range",
            ArgumentException => "a name here is empty, used twice or used wrongly",
            _ when error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true =>
                "a member here is of the wrong kind",
            _ => error.Message,
        };

    private static JsonDocument Parse(ReadOnlyMemory<byte> bytes, string name, string kind)
    {
        try
        {
            return JsonDocument.Parse(bytes, new JsonDocumentOptions { AllowDuplicateProperties = false });
        }
        catch (JsonException error)
        {
            int line = (int)(error.LineNumber ?? 0) + 1;
            int column = (int)(error.BytePositionInLine ?? 0) + 1;
            throw new ProblemFormatException(
                name,
                line,
                column,
                JsonFaults.TooDeep(error) ?? $"expected a saved {kind}, but it is cut off or damaged here"
            );
        }
    }
}
