namespace DbmKernel.Formats.Text;

internal static class StreamBytes
{
    private const int LargestRead = 1 << 20;

    /// <summary>Reads a stream to its end, up to the limit on a file's size.</summary>
    public static ArraySegment<byte> ReadAll(Stream stream, string name, CancellationToken cancellation)
    {
        long length = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
        RequireWithinLimit(length, name);
        byte[] buffer = GC.AllocateUninitializedArray<byte>((int)length + 4096);
        int count = 0;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            int read = stream.Read(buffer.AsSpan(count, Math.Min(buffer.Length - count, LargestRead)));
            if (read == 0)
            {
                return new(buffer, 0, count);
            }

            count += read;
            RequireWithinLimit(count, name);
            if (count == buffer.Length)
            {
                Array.Resize(ref buffer, Math.Min(2 * count, ReadLimits.FileBytes + 1));
            }
        }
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
