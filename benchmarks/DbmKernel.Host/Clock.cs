using System.Diagnostics;

namespace DbmKernel.Host;

internal static class Clock
{
    public static long Time(Action call)
    {
        long started = Stopwatch.GetTimestamp();
        call();
        return Since(started);
    }

    public static long Since(long started) => (long)((Stopwatch.GetTimestamp() - started) * 1e9 / Stopwatch.Frequency);
}
