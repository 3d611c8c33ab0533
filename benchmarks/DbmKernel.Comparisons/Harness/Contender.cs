namespace DbmKernel.Comparisons.Harness;

/// <summary>One side of a comparison.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Work">The timed call.</param>
/// <param name="Answer">A checksum of the last call's result, which is not timed. Null if it has none.</param>
internal sealed record Contender(string Name, Action Work, Func<long?> Answer)
{
    /// <summary>For calls of seconds: timed once, where the rest are warmed up and repeated.</summary>
    public bool IsSlow { get; init; }

    /// <summary>How many operations one call makes.</summary>
    public int Operations { get; init; } = 1;

    public static Contender Of<T>(string name, Func<T> work, Func<T, long?> answer)
    {
        T result = default!;
        return new(name, () => result = work(), () => answer(result));
    }

    /// <summary>Times several edits as one call. The answer says which were accepted.</summary>
    public static Contender OverEdits(string name, int count, Func<int, bool> fits)
    {
        return Of(name, TryAll, accepted => accepted) with { Operations = count };

        long TryAll()
        {
            long accepted = 0;
            for (int edit = 0; edit < count; edit++)
            {
                if (fits(edit))
                {
                    accepted += edit + 1;
                }
            }

            return accepted;
        }
    }
}

/// <summary>The median time of one operation, and the managed bytes that it allocates.</summary>
internal sealed record Timing(string Name, double Nanoseconds, long? Answer, long? Bytes = null)
{
    /// <summary>Its line in BenchmarkDotNet's report, if it ran in process.</summary>
    public string ReportRow { get; init; } = "";
}
