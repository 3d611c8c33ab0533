namespace DbmKernel.Storage;

/// <summary>
/// Tasks that clauses keep from overlapping. It adds no constraint, and lets a search reason about their total
/// duration.
/// </summary>
/// <param name="Tasks">Each task's start and duration.</param>
/// <param name="FirstRow">The clause of the first pair. The others follow: (0, 2), ..., (1, 2), ...</param>
internal sealed record Machine((int Vertex, long Duration)[] Tasks, int FirstRow)
{
    public int RowOfPair(int one, int other)
    {
        long low = Math.Min(one, other);
        long high = Math.Max(one, other);
        long pairsBefore = low * ((2L * Tasks.Length) - low - 1) / 2;
        return (int)(FirstRow + pairsBefore + high - low - 1);
    }
}
