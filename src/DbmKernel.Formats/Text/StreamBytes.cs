namespace DbmKernel.Formats.Text;

internal static class StreamBytes
{
    private const int LargestRead = 1 << 20;

    /// <summary>Reads a stream to its end, up to the limit on a file's size.</summary>
    public static ArraySegment<byte> ReadAll(Stream stream, string name, CancellationToken cancellation)
    {
        long length = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
        RequireWithinLimit(length, name);

        // A stream of unknown length is kept in pieces, so that refusing it takes no more memory than the limit.
        List<byte[]> full = [];
        byte[] piece = GC.AllocateUninitializedArray<byte>((int)length + 4096);
        int count = 0;
        long total = 0;
        int read;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            if (count == piece.Length)
            {
                full.Add(piece);
                (piece, count) = (GC.AllocateUninitializedArray<byte>((int)Math.Min(total, LargestRead)), 0);
            }

            read = stream.Read(piece.AsSpan(count, Math.Min(piece.Length - count, LargestRead)));
            count += read;
            total += read;
            RequireWithinLimit(total, name);
        } while (read > 0);

        return full.Count == 0
            ? new ArraySegment<byte>(piece, 0, count)
            : Join(full, piece.AsSpan(0, count), (int)total);
    }

    private static byte[] Join(List<byte[]> full, ReadOnlySpan<byte> last, int total)
    {
        byte[] whole = GC.AllocateUninitializedArray<byte>(total);
        int place = 0;
        foreach (byte[] piece in full)
        {
            piece.CopyTo(whole, place);
            place += piece.Length;
        }

        last.CopyTo(whole.AsSpan(place));
        return whole;
    }

    private static void RequireWithinLimit(long length, string name)
    {
        if (length > ReadLimits.FileBytes)
        {
            throw new ProblemFormatException(
                name,
                1,
                1,
                $"the file is larger than {ReadLimits.FileBytes >> 20} MiB, which is the limit"
            );
        }
    }
}
