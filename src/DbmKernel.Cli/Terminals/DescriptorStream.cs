using System.Runtime.InteropServices;

namespace DbmKernel.Cli.Terminals;

/// <summary>
/// Reads or writes an inherited Unix file descriptor as it stands: at its own offset, and waiting where it is
/// non-blocking. A <see cref="FileStream"/> does neither, and the console's stream ignores a closed pipe, so a long
/// output would run on with no one reading.
/// </summary>
internal sealed partial class DescriptorStream(int descriptor) : Stream
{
    private const int Interrupted = 4;
    private const short CanBeRead = 1;
    private const short CanBeWritten = 4;
    private const int GetFlags = 1;
    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>The runtime marks its own descriptors to close on exec, which an inherited one cannot be.</summary>
    public bool IsInherited => Control(descriptor, GetFlags) == 0;

    public override int Read(Span<byte> buffer)
    {
        while (true)
        {
            nint count = ReadSome(descriptor, buffer, buffer.Length);
            if (count >= 0)
            {
                return (int)count;
            }

            WaitOrThrow(CanBeRead);
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint count = WriteSome(descriptor, buffer, buffer.Length);
            if (count < 0)
            {
                WaitOrThrow(CanBeWritten);
            }
            else
            {
                buffer = buffer[(int)count..];
            }
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
        // Nothing is buffered.
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial nint ReadSome(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial nint WriteSome(int descriptor, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "poll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Control(int descriptor, int command);

    private void WaitOrThrow(short events)
    {
        int error = Marshal.GetLastPInvokeError();
        if (error != WouldBlock && error != Interrupted)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }

        // Whatever ends the wait, the next try shows it.
        var request = new PollRequest(descriptor, events, 0);
        _ = Poll(ref request, 1, Timeout.Infinite);
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int Descriptor, short Events, short Seen);
}
