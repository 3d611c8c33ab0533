using System.Diagnostics;
using DbmKernel.Cli.Requests;

namespace DbmKernel.Cli.Terminals;

/// <summary>One line on a terminal's standard error, redrawn while work lasts and wiped after. Work that is over in half a second shows nothing.</summary>
internal sealed class ProgressLine : IProgress<double>, IProgress<long>, IDisposable
{
    private const string Wipe = "\r\e[K";

    private readonly Request _request;
    private readonly Timer? _timer;
    private readonly Lock _gate = new();
    private readonly long _started = Stopwatch.GetTimestamp();
    private volatile string _state;
    private bool _isShown;
    private bool _isOver;

    public ProgressLine(Request request, string activity)
    {
        _request = request;
        _state = activity;
        Activity = activity;
        _timer = request.Terminal.ShowsProgress ? new Timer(_ => Draw(), null, dueTime: 500, period: 200) : null;
    }

    private string Activity { get; }

    public void Report(double value) => _state = _timer is null ? _state : $"{Activity}, {(int)(100 * value)}%";

    public void Report(long value) => _state = _timer is null ? _state : $"best so far {_request.Problem.Notation.Instant(value)}; Ctrl-C takes it";

    public void Dispose()
    {
        _timer?.Dispose();
        lock (_gate)
        {
            _isOver = true;
            if (_isShown)
            {
                _request.Terminal.WriteErrorRaw(Wipe);
            }
        }
    }

    private void Draw()
    {
        lock (_gate)
        {
            if (!_isOver)
            {
                _isShown = true;
                _request.Terminal.WriteErrorRaw($"{Wipe}{(int)Stopwatch.GetElapsedTime(_started).TotalSeconds} s: {_state}");
            }
        }
    }
}
