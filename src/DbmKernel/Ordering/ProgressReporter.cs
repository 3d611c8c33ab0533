using System.Runtime.ExceptionServices;
using DbmKernel.Shops;

namespace DbmKernel.Ordering;

/// <summary>Tells a listener of each change in the best score and in the bound.</summary>
internal sealed class ProgressReporter(IProgress<(Int128 Best, Int128? Bound)>? listener)
{
    private (Int128 Best, Int128? Bound)? _last;
    private ExceptionDispatchInfo? _thrown;

    public bool WasCancelledByListener => _thrown is not null;

    /// <summary>
    /// The search takes a listener's cancellation for a stop of its own, so the next call throws that again.
    /// </summary>
    public void Report(Incumbent incumbent)
    {
        _thrown?.Throw();
        if (incumbent.Goal.IsAnyOrder || incumbent.Best?.Score is not Int128 best || (best, incumbent.Bound) == _last)
        {
            return;
        }

        try
        {
            _last = (best, incumbent.Bound);
            listener?.Report(_last.Value);
        }
        catch (OperationCanceledException error)
        {
            _thrown = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }
}
