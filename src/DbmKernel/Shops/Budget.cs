using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Shops;

/// <summary>
/// Counts one thread's work, in steps of a few nanoseconds, and ends it with an
/// <see cref="OperationCanceledException"/> at a limit. Every loop that grows with the input spends from it. The search
/// is steered by this count and never by the clock, so it is the same on every run.
/// </summary>
internal sealed class Budget(long started, TimeSpan? timeLimit, long? workLimit, CancellationToken cancellation)
{
    private const int StepsPerCheck = 20_000;

    private long _nextCheck;

    public long Spent { get; private set; }

    /// <summary>For calls into the other engines.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs work that spends from a budget, until it is done or the budget ends it.</summary>
    public static void RunUntilStopped(Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException)
        {
            // Being stopped is a way to end: the work keeps its best result at all times.
        }
    }

    /// <summary>The same limits, for another thread.</summary>
    public Budget Fork(CancellationToken stop) => new(started, timeLimit, workLimit, stop);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spend(long steps)
    {
        Spent += steps;
        if (Spent >= _nextCheck)
        {
            Check();
        }
    }

    public void Check()
    {
        _nextCheck = Spent + StepsPerCheck;
        cancellation.ThrowIfCancellationRequested();
        if (Spent >= workLimit || Stopwatch.GetElapsedTime(started) >= timeLimit)
        {
            throw new OperationCanceledException();
        }
    }
}
