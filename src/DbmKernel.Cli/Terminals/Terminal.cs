using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DbmKernel.Cli.Terminals;

/// <summary>The process's streams and signals. Lines written through it cannot carry an escape sequence from the user's text.</summary>
[SuppressMessage("Design", "CA1001", Justification = "It lives as long as the process, and holds no timer or handle of its own.")]
internal sealed class Terminal(Func<Stream> openInput, Stream output, Stream error)
{
    private const int BrokenPipe = 32;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly CancellationTokenSource _interruption = new();

    public Stream RawOutput => output;

    public StreamWriter Output => field ??= new StreamWriter(output, Utf8, 1 << 14) { NewLine = "\n" };

    public bool UsesColour { get; init; }

    public bool ShowsProgress { get; init; }

    public bool HearsSignals { get; init; }

    /// <summary>Cancelled by Ctrl-C while <see cref="CatchInterrupt"/> is in force.</summary>
    public CancellationToken Interruption => _interruption.Token;

    [SuppressMessage("Reliability", "CA2000", Justification = "The streams live as long as the process.")]
    public static Terminal OfProcess()
    {
        bool isCapable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = Utf8;
        }

        return new Terminal(Console.OpenStandardInput, OpenOutput(), Console.OpenStandardError())
        {
            UsesColour = isCapable && !Console.IsOutputRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
            ShowsProgress = isCapable && !Console.IsErrorRedirected,
            HearsSignals = true,
        };
    }

    public static bool IsClosedPipe(Exception error) => error.HResult == BrokenPipe;

    /// <summary>Spells out control characters and those that reorder text.</summary>
    public static string Printable(string text)
    {
        static bool IsUnsafe(char character) =>
            char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or '\uFFFE' or '\uFFFF';

        return !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? text
            : string.Concat(text.EnumerateRunes().Select(rune => rune.IsBmp && IsUnsafe((char)rune.Value) ? $"\\u{rune.Value.ToString("X4", CultureInfo.InvariantCulture)}" : rune.ToString()));
    }

    public Stream OpenInput() => openInput();

    public void WriteLine(string line) => Output.WriteLine(Printable(line));

    public void WriteError(string line) => WriteErrorRaw(Printable(line) + "\n");

    public void WriteErrorRaw(string text)
    {
        try
        {
            error.Write(Utf8.GetBytes(text));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // With standard error gone there is nowhere to complain; the exit code still tells.
        }
    }

    /// <summary>Until disposed, Ctrl-C cancels <see cref="Interruption"/>. Otherwise, and the second time, it ends the process.</summary>
    public IDisposable? CatchInterrupt() => !HearsSignals ? null : PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
    {
        context.Cancel = !_interruption.IsCancellationRequested;
        _interruption.Cancel();
    });

    /// <summary>The console's own stream ignores a closed pipe, and a long output would run on with no one reading.</summary>
    [SuppressMessage("Reliability", "CA2000", Justification = "The handle is not owned, and the stream lives as long as the process.")]
    private static Stream OpenOutput() =>
        !OperatingSystem.IsWindows() && Console.IsOutputRedirected && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0) is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();
}
