using System.Runtime.CompilerServices;
using DbmKernel.Shops;

namespace DbmKernel.Local;

/// <summary>Each node's lags, side by side in one array.</summary>
internal readonly struct LagTable
{
    private readonly Lag[] _lags;
    private readonly int[] _starts;

    public LagTable(int count, Func<int, IEnumerable<Lag>> lagsOf)
    {
        List<Lag> lags = [];
        _starts = new int[count + 1];
        for (int node = 0; node < count; node++)
        {
            lags.AddRange(lagsOf(node));
            _starts[node + 1] = lags.Count;
        }

        _lags = [.. lags];
    }

    public int Count => _lags.Length;

    public ReadOnlySpan<Lag> this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _lags.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);
    }

    /// <summary>Where a node's lags start among all.</summary>
    public int StartOf(int node) => _starts[node];

    /// <summary>Changes the length of the lag at a place among all.</summary>
    public void Lengthen(int place, long by) => _lags[place] = _lags[place] with { Length = _lags[place].Length + by };

    /// <summary>The greatest of a floor and each lag added to its far node's label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Longest(int node, long[] labels, long floor)
    {
        Lag[] lags = _lags;
        int end = _starts[node + 1];
        for (int index = _starts[node]; index < end; index++)
        {
            floor = Larger(floor, labels[lags[index].Node] + lags[index].Length);
        }

        return floor;
    }

    /// <summary>Which of two labels is larger cannot be predicted, so this does not branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Larger(long one, long other)
    {
        long excess = one - other;
        return one - (excess & (excess >> 63));
    }
}
