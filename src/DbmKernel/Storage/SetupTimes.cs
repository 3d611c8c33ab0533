namespace DbmKernel.Storage;

/// <summary>
/// The time that a machine needs from the end of one task to the start of another. A key is a task's vertex, or a
/// family, which is negative. What is stated for a task counts before what is stated for its family.
/// </summary>
/// <param name="holdsForAllPairs">Whether it holds between any two tasks, and not only between neighbours.</param>
internal sealed class SetupTimes(bool holdsForAllPairs)
{
    private readonly Dictionary<long, long> _times = new(
        EqualityComparer<long>.Create((one, other) => one == other, HashOf)
    );

    public bool HoldsForAllPairs => holdsForAllPairs;

    /// <summary>No time is longer.</summary>
    public long Longest { get; private set; }

    /// <summary>False if all is stated by family.</summary>
    public bool NamesTasks { get; private set; }

    public IEnumerable<(int From, int To, long Time)> Entries =>
        _times.Select(entry => ((int)(entry.Key >> 32), (int)entry.Key, entry.Value));

    /// <summary>Gives false if it replaces an earlier time.</summary>
    public bool Set(int from, int to, long time)
    {
        int count = _times.Count;
        _times[KeyOf(from, to)] = time;
        Longest = Math.Max(Longest, time);
        NamesTasks |= from > 0 || to > 0;
        return _times.Count > count;
    }

    /// <summary>Forgets what is stated for some tasks.</summary>
    public void Remove(HashSet<int> vertices)
    {
        foreach (
            (int from, int to, _) in Entries.Where(entry =>
                vertices.Contains(entry.From) || vertices.Contains(entry.To)
            )
        )
        {
            _times.Remove(KeyOf(from, to));
        }
    }

    public SetupTimes Copy()
    {
        var copy = new SetupTimes(holdsForAllPairs);
        Array.ForEach([.. Entries], entry => copy.Set(entry.From, entry.To, entry.Time));
        return copy;
    }

    public long Between(ActivityRows first, ActivityRows second)
    {
        if (_times.TryGetValue(KeyOf(first.Start, second.Start), out long time) || first.Family + second.Family == 0)
        {
            return time;
        }

        bool isStated =
            _times.TryGetValue(KeyOf(first.Start, second.Family), out time)
            || _times.TryGetValue(KeyOf(first.Family, second.Start), out time)
            || _times.TryGetValue(KeyOf(first.Family, second.Family), out time);
        return isStated ? time : 0;
    }

    /// <summary>A long's own hash gives a whole table of pairs only as many values as it has rows.</summary>
    private static int HashOf(long key) => (int)(((ulong)key * 0x9E3779B97F4A7C15) >> 32);

    private static long KeyOf(int from, int to) => ((long)from << 32) | (uint)to;
}
