using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>What a slot held, and what it holds after.</summary>
internal readonly record struct Change<T>(int Slot, T Old, T New);

/// <summary>Changes to one kind of slot, in the order in which they were made.</summary>
internal sealed class ChangeList<T>
    where T : IEquatable<T>
{
    private Change<T>[] _items = [];
    private long[] _keys = [];
    private int _count;

    public ReadOnlySpan<Change<T>> Items => _items.AsSpan(0, _count);

    public void Clear() => _count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot, in T old, in T now)
    {
        Growth.Ensure(ref _items, _count + 1);
        _items[_count++] = new Change<T>(slot, old, now);
    }

    public void AddAll(ReadOnlySpan<Change<T>> changes)
    {
        foreach (Change<T> change in changes)
        {
            Add(change.Slot, change.Old, change.New);
        }
    }

    /// <summary>Leaves one change for each slot that ends up different, in order of slot.</summary>
    /// <param name="follow">Where a slot ends up after a further change, from where it was.</param>
    [MethodImpl(Compile.Hot)]
    public void Net(Func<T, Change<T>, T> follow)
    {
        Growth.Ensure(ref _keys, _count);
        for (int index = 0; index < _count; index++)
        {
            _keys[index] = ((long)_items[index].Slot << 32) + index;
        }

        _keys.AsSpan(0, _count).Sort(_items.AsSpan(0, _count));
        int kept = 0;
        int next = 0;
        while (next < _count)
        {
            Change<T> net = _items[next++];
            while (next < _count && _items[next].Slot == net.Slot)
            {
                net = net with { New = follow(net.New, _items[next++]) };
            }

            _items[kept] = net;
            kept += net.Old.Equals(net.New) ? 0 : 1;
        }

        _count = kept;
    }
}
