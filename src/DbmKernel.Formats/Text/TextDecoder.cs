using System.Text;
using System.Text.Unicode;

namespace DbmKernel.Formats.Text;

/// <summary>Bytes to text: by byte-order mark, else UTF-16 if every other byte is zero, else UTF-8 if it is valid, else Windows-1252.</summary>
internal static class TextDecoder
{
    public static string Read(Stream stream, string name)
    {
        long length = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
        if (length > ReadLimits.FileBytes)
        {
            throw TooLong(name);
        }

        byte[] buffer = GC.AllocateUninitializedArray<byte>((int)length + 4096);
        int count = 0;
        for (int read; (read = stream.Read(buffer.AsSpan(count))) > 0;)
        {
            if (count + read > ReadLimits.FileBytes)
            {
                throw TooLong(name);
            }

            count = count + read;
            if (count == buffer.Length)
            {
                Array.Resize(ref buffer, Math.Min(2 * count, ReadLimits.FileBytes + 1));
            }
        }

        try
        {
            return Decode(buffer.AsSpan(0, count));
        }
        catch (DecoderFallbackException error)
        {
            ReadOnlySpan<byte> before = buffer.AsSpan(0, Math.Clamp(error.Index, 0, count));
            throw new ProblemFormatException(
                name, before.Count((byte)'\n') + 1, before.Length - before.LastIndexOf((byte)'\n'), "the text is damaged, cut off or in mixed encodings here: save it as UTF-8");
        }
    }

    private static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(bytes),
        [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: bytes[0] == 0, false, throwOnInvalidCharacters: true).GetString(bytes),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, false, throwOnInvalidBytes: true).GetString(bytes),
        [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, false, throwOnInvalidBytes: true).GetString(bytes),
        _ when Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
        _ => DecodeLegacy(bytes),
    };

    /// <summary>A text that is UTF-8 in part would give one name two spellings, so it is refused.</summary>
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        for (int index = 0; index < bytes.Length; index++)
        {
            if (bytes[index] is 0xC2 or 0xC3 or 0xE2 && Rune.DecodeFromUtf8(bytes[index..], out _, out _) == System.Buffers.OperationStatus.Done)
            {
                return new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(bytes);
            }
        }

        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
    }

    private static ProblemFormatException TooLong(string name) => new(name, 1, 1, $"the file is larger than {ReadLimits.FileBytes >> 20} MiB, which is the limit");
}
