using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Comparisons.Harness;

/// <summary>
/// Times calls that may take nanoseconds, by their fastest batch of about 20 µs. On a shared machine some batches run
/// undisturbed where no median does. The native peers time themselves in the same way.
/// </summary>
internal static class ShortCalls
{
    private const double BatchNanoseconds = 2e4;
    private const double TurnNanoseconds = 2e7;

    /// <summary>Gives our contenders' timings, and then the peers'. All take turns.</summary>
    public static Timing[] Time(Run run, Contender[] ours, Func<Timing>[] peers)
    {
        Func<Timing>[] sides = [.. ours.Select(side => (Func<Timing>)(() => Turn(run, side))), .. peers];
        Timing[] best = Array.ConvertAll(sides, side => side());
        for (int round = 1; round < run.Pick(1, 2, 7); round++)
        {
            for (int side = 0; side < sides.Length; side++)
            {
                // A peer that takes many turns' time for one call has been timed well enough.
                Timing again = best[side].Nanoseconds > TurnNanoseconds && round > 1 ? best[side] : sides[side]();
                best[side] = again.Nanoseconds < best[side].Nanoseconds ? again : best[side];
            }
        }

        return best;
    }

    public static double Since(long started) => (Stopwatch.GetTimestamp() - started) * 1e9 / Stopwatch.Frequency;

    private static Timing Turn(Run run, Contender side)
    {
        double least = Batch(side.Work, 1);
        long started = Stopwatch.GetTimestamp();
        while (run.Effort != Effort.Dry && Since(started) < TurnNanoseconds)
        {
            least = Math.Min(least, Batch(side.Work, Math.Max(1, (int)(BatchNanoseconds / least))));
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        side.Work();
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        return new Timing(side.Name, least / side.Operations, side.Answer(), bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Batch(Action work, int calls)
    {
        long started = Stopwatch.GetTimestamp();
        for (int call = 0; call < calls; call++)
        {
            work();
        }

        return Since(started) / calls;
    }
}
