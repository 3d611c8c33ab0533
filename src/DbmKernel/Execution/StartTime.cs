namespace DbmKernel.Execution;

internal static class StartTime
{
    /// <summary>
    /// When execution of a controllable network begins: at 0 or its earliest value, whichever is less. Where an event
    /// that nothing bounds must start sooner to be safe, it is the latest time that will do.
    /// </summary>
    public static long Of(Stnu network, ReadOnlySpan<long> earliestValues, CancellationToken cancellation)
    {
        bool Works(long start) => DynamicCheck.Refute(network.NotBefore(start), start, cancellation) is null;

        long works = network.EarliestStart();
        long wanted = 0;
        foreach (long value in earliestValues)
        {
            wanted = Math.Min(wanted, value);
        }

        if (network.Links.Length == 0 || Works(wanted))
        {
            return wanted;
        }

        long fails = wanted;
        while (fails - works > 1)
        {
            long middle = works + ((fails - works) / 2);
            if (Works(middle))
            {
                works = middle;
            }
            else
            {
                fails = middle;
            }
        }

        return works;
    }
}
