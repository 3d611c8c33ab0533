using System.Text;
using System.Text.Json;
using DbmKernel.Model;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Saved;

/// <summary>
/// Writes a network as one JSON object. A variable's place in its list is its index, with null for a gap, and a
/// constraint names its ends by those, with -1 for the origin.
/// </summary>
internal static class NetworkWriter
{
    public const string Format = "dbm-network";

    /// <summary>Version 1 of the project's files had no mark, and no saved networks.</summary>
    public const int Version = 2;

    private const int FlushAbove = 1 << 16;
    private static readonly UTF8Encoding Strict = new(false, throwOnInvalidBytes: true);

    public static void Write(Network network, Stream stream)
    {
        SystemView view = network.View;
        RequireWholeText(view);
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.WriteStartArray("variables");
        foreach (Variable variable in view.Variables)
        {
            WriteVariable(json, network, variable);
        }

        json.WriteEndArray();
        json.WriteStartArray("constraints");
        for (int index = 0; index < view.RowCount; index++)
        {
            Row row = view.RowAt(index);
            if (row.Stamp != 0 && view[row.To].Bounds != view.IdOf(index))
            {
                json.WriteStartObject();
                json.WriteNumber("from", row.From - 1);
                json.WriteNumber("to", row.To - 1);
                EndRow(json, view, index);
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>JSON would replace half a surrogate pair in silence, where a strict encoding throws.</summary>
    private static void RequireWholeText(SystemView view)
    {
        IEnumerable<Note> notes = view.NoteArray.Take(view.NoteCount);
        IEnumerable<string?> texts = view
            .Variables.Select(variable => variable.Name)
            .Concat(notes.SelectMany(note => new[] { note.Label, note.Through }));
        foreach (string text in texts.OfType<string>())
        {
            Strict.GetByteCount(text);
        }
    }

    private static void WriteVariable(Utf8JsonWriter json, Network network, Variable variable)
    {
        if (variable.IsGap)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteString("name", variable.Name);
        json.WriteNumber("value", network.ValueOf(variable));
        if (variable.IsNow)
        {
            json.WriteBoolean("now", true);
        }

        EndRow(json, network.View, variable.BoundsRow);
    }

    private static void EndRow(Utf8JsonWriter json, SystemView view, int index)
    {
        Row row = view.RowAt(index);
        Note note = view.NoteOf(index);
        if (row.HasMin)
        {
            json.WriteNumber("min", row.Min);
        }

        if (row.HasMax)
        {
            json.WriteNumber("max", row.Max);
        }

        if (note.Label is not null)
        {
            json.WriteString("label", note.Label);
        }

        if (note.Through is not null)
        {
            json.WriteString("through", note.Through);
        }

        if (note.IsHard)
        {
            json.WriteBoolean("hard", true);
        }

        json.WriteEndObject();
        if (json.BytesPending > FlushAbove)
        {
            json.Flush();
        }
    }
}
