using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace DbmKernel.Formats.Text;

/// <summary>
/// Bytes to text: by byte-order mark, else UTF-16 if every other byte is zero, else UTF-8 if it is valid, else
/// Windows-1252.
/// </summary>
internal static class TextDecoder
{
    public static SourceText Read(Stream stream, string name, CancellationToken cancellation = default) =>
        new(name, ReadVerbatim(stream, name, cancellation), cancellation);

    /// <summary>The characters as they are, before <see cref="PlainText"/>.</summary>
    public static string ReadVerbatim(Stream stream, string name, CancellationToken cancellation = default)
    {
        ReadOnlySpan<byte> bytes = StreamBytes.ReadAll(stream, name, cancellation);
        if (bytes.StartsWith("PK\u0003\u0004"u8))
        {
            throw new ProblemFormatException(
                name,
                1,
                1,
                "expected text, but found a zip archive: if it is a workbook, name it .xlsx or state that format"
            );
        }

        try
        {
            return Decode(bytes);
        }
        catch (DecoderFallbackException error)
        {
            ReadOnlySpan<byte> before = bytes[..Math.Clamp(error.Index, 0, bytes.Length)];
            int line = before.Count((byte)'\n') + 1;
            int column = before.Length - before.LastIndexOf((byte)'\n');
            throw new ProblemFormatException(
                name,
                line,
                column,
                "the text is damaged, cut off or in mixed encodings here: save it as UTF-8"
            );
        }
    }

    private static string Decode(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(bytes),
            [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(
                bigEndian: bytes[0] == 0,
                false,
                throwOnInvalidCharacters: true
            ).GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(
                bigEndian: false,
                false,
                throwOnInvalidBytes: true
            ).GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(
                bigEndian: true,
                false,
                throwOnInvalidBytes: true
            ).GetString(bytes),
            _ when Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
            _ => DecodeLegacy(bytes),
        };

    /// <summary>A text that is UTF-8 in part would give one name two spellings, so it is refused.</summary>
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        for (int index = 0; index < bytes.Length; index++)
        {
            if (
                bytes[index] is 0xC2 or 0xC3 or 0xE2
                && Rune.DecodeFromUtf8(bytes[index..], out _, out _) == OperationStatus.Done
            )
            {
                return new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(bytes);
            }
        }

        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
    }
}
