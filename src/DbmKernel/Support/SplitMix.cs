namespace DbmKernel.Support;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood 2014). <see cref="Random"/> does not promise the same stream in later runtimes,
/// and a seed must keep its meaning.
/// </summary>
internal sealed class SplitMix(long seed)
{
    private ulong _state = (ulong)seed;

    /// <summary>A uniform value, both ends included.</summary>
    public long Between(long low, long high)
    {
        ulong span = (ulong)(high - low);
        ulong mask = span == 0 ? 0 : ulong.MaxValue >> (int)ulong.LeadingZeroCount(span);
        ulong draw;
        do
        {
            draw = Next() & mask;
        } while (draw > span);
        return low + (long)draw;
    }

    private ulong Next()
    {
        _state += 0x9E3779B97F4A7C15;
        ulong bits = _state;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>An index among so many items.</summary>
    public int Below(int count) => (int)Between(0, count - 1);
}
