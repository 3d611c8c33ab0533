using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>A set of positions, as bits, that is read in rising order.</summary>
internal ref struct PositionSet
{
    private readonly Span<ulong> _words;

    // No member lies below this (Add takes the minimum without a branch), so that finding the first does not start from
    // 0 each time.
    private int _floor;

    public PositionSet(Span<ulong> words)
    {
        words.Clear();
        _words = words;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int position)
    {
        _words[position >> 6] |= 1UL << position;
        _floor += (position - _floor) & ((position - _floor) >> 31);
    }

    public readonly void Remove(int position) => _words[position >> 6] &= ~(1UL << position);

    /// <summary>The least member, or at least <paramref name="end"/> if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int First(int end) => _floor = Next(_floor, end);

    /// <summary>
    /// The least member from a position on, or at least <paramref name="end"/> if none lies before that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Next(int from, int end)
    {
        int word = from >> 6;
        ulong rest = _words[word] >> from;
        return rest != 0
            ? from + BitOperations.TrailingZeroCount(rest)
            : InLaterWords(_words[..((end >> 6) + 1)], word + 1);
    }

    [MethodImpl(Compile.Hot)]
    private static int InLaterWords(ReadOnlySpan<ulong> words, int first)
    {
        int skipped = words[first..].IndexOfAnyExcept(0UL);
        if (skipped < 0)
        {
            return int.MaxValue;
        }

        int word = first + skipped;
        return (64 * word) + BitOperations.TrailingZeroCount(words[word]);
    }
}
