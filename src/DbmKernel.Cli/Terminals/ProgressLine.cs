using System.Diagnostics;

namespace DbmKernel.Cli.Terminals;

/// <summary>
/// One line on a terminal's standard error, redrawn while work lasts and wiped after. Work that is over in half a
/// second shows nothing.
/// </summary>
internal sealed class ProgressLine : IProgress<double>, IDisposable
{
    private const string Wipe = "\r\e[K";

    private readonly Terminal _terminal;
    private readonly string _activity;
    private readonly IDisposable? _interruptible;
    private readonly Timer? _timer;
    private readonly Lock _gate = new();
    private readonly long _started = Stopwatch.GetTimestamp();
    private volatile string _state;
    private bool _isShown;
    private bool _isOver;

    /// <summary>While a search lasts, Ctrl-C takes its best value and does not end the process.</summary>
    public ProgressLine(Terminal terminal, Stage stage)
    {
        _terminal = terminal;
        _activity = ActivityOf(stage);
        _state = _activity;
        _interruptible = stage == Stage.Searching ? terminal.CatchInterrupt() : null;
        _timer = terminal.ShowsProgress ? new Timer(_ => Draw(), null, dueTime: 500, period: 200) : null;
    }

    public bool IsWatched => _timer is not null;

    public void Report(double value)
    {
        if (_timer is not null)
        {
            _state = $"{_activity}, {(int)(100 * value)}%";
        }
    }

    public void ReportBest(string best, string gap)
    {
        _state = $"best so far {best}, {gap}; Ctrl-C takes it";
    }

    public void Dispose()
    {
        _timer?.Dispose();
        _interruptible?.Dispose();
        lock (_gate)
        {
            _isOver = true;
            if (_isShown)
            {
                _terminal.WriteErrorRaw(Wipe);
            }
        }
    }

    private static string ActivityOf(Stage stage) =>
        stage switch
        {
            Stage.Reading => "reading",
            Stage.Searching => "searching for an order",
            Stage.Closing => "closing",
            Stage.Optimizing => "finding the cheapest solution",
            Stage.Compiling => "preparing to dispatch",
            Stage.Eliminating => "eliminating",
            _ => "solving",
        };

    private void Draw()
    {
        lock (_gate)
        {
            if (!_isOver)
            {
                _isShown = true;
                int seconds = (int)Stopwatch.GetElapsedTime(_started).TotalSeconds;
                _terminal.WriteErrorRaw($"{Wipe}{seconds} s: {_state}");
            }
        }
    }
}
