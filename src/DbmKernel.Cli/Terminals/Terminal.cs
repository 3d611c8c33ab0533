using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Text;

namespace DbmKernel.Cli.Terminals;

/// <summary>
/// The process's streams and signals. Lines written through it cannot carry an escape sequence from the user's text.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "It lives as long as the process, and holds no timer or handle of its own."
)]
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

        bool wantsColour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        return new Terminal(OpenProcessInput, OpenProcessOutput(), Console.OpenStandardError())
        {
            UsesColour = isCapable && wantsColour && !Console.IsOutputRedirected,
            ShowsProgress = isCapable && !Console.IsErrorRedirected,
            HearsSignals = true,
        };
    }

    public static bool IsClosedPipe(Exception error) => error.HResult == BrokenPipe;

    /// <summary>Spells out control characters and those that reorder text.</summary>
    public static string Printable(string text)
    {
        bool isPlain = !text.AsSpan().ContainsAnyExceptInRange(' ', '~');
        return isPlain ? text : string.Concat(text.EnumerateRunes().Select(Printable));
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

    /// <summary>
    /// Until disposed, Ctrl-C cancels <see cref="Interruption"/>. Otherwise, and the second time, it ends the process.
    /// </summary>
    public IDisposable? CatchInterrupt() =>
        HearsSignals ? PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt) : null;

    private static string Printable(Rune rune)
    {
        bool isUnsafe =
            Rune.IsControl(rune)
            || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
        return isUnsafe ? $"\\u{rune.Value:X4}" : rune.ToString();
    }

    private static Stream OpenProcessInput() =>
        OperatingSystem.IsWindows() || !Console.IsInputRedirected
            ? Console.OpenStandardInput()
            : new DescriptorStream(0);

    private static Stream OpenProcessOutput() =>
        OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new DescriptorStream(1);

    private void Interrupt(PosixSignalContext context)
    {
        context.Cancel = !_interruption.IsCancellationRequested;
        _interruption.Cancel();
    }
}
