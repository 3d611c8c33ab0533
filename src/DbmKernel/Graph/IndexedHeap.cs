using System.Buffers;
using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// A binary min-heap of vertices with decrease-key. It grows from the shared pool, and clears in time for what it
/// holds.
/// </summary>
internal sealed class IndexedHeap
{
    /// <summary>The first array is too small to be worth renting.</summary>
    private const int FirstLength = 8;

    // Entries count from 1, so that slot 0 can mean "absent".
    private Entry[] _entries = new Entry[FirstLength];
    private int[] _slotOf = [];
    private int _count;

    public long Insertions { get; private set; }

    public long Decreases { get; private set; }

    /// <summary>The key that orders as a signed number does.</summary>
    public static ulong KeyFor(long number) => (ulong)(number ^ long.MinValue);

    public static long NumberOf(ulong key) => (long)key ^ long.MinValue;

    public void EnsureVertices(int count) => Growth.Ensure(ref _slotOf, count);

    public bool Contains(int vertex) => _slotOf[vertex] != 0;

    /// <summary>The key of a vertex that is present.</summary>
    public ulong KeyOf(int vertex) => _entries[_slotOf[vertex]].Key;

    /// <summary>Makes room for all vertices at once, so that no later call allocates.</summary>
    public void Reserve(int count)
    {
        EnsureVertices(count);
        while (_entries.Length <= count)
        {
            Grow();
        }
    }

    public bool TryPeek(out int vertex, out ulong key)
    {
        (key, vertex) = _entries[1];
        return _count > 0;
    }

    public bool HasKeyBelow(ulong key) => _count > 0 && _entries[1].Key < key;

    /// <summary>Inserts a vertex, or lowers the key of one that is present.</summary>
    [MethodImpl(Compile.Hot)]
    public void Offer(int vertex, ulong key)
    {
        int[] slotOf = _slotOf;
        int slot = slotOf[vertex];
        if (slot != 0)
        {
            Decreases++;
        }
        else
        {
            Insertions++;
            slot = ++_count;
            if (slot == _entries.Length)
            {
                Grow();
            }
        }

        Entry[] entries = _entries;
        while (slot > 1 && entries[slot >> 1].Key > key)
        {
            entries[slot] = entries[slot >> 1];
            slotOf[entries[slot].Vertex] = slot;
            slot >>= 1;
        }

        entries[slot] = new Entry(key, vertex);
        slotOf[vertex] = slot;
    }

    [MethodImpl(Compile.Hot)]
    public bool TryPop(out int vertex, out ulong key)
    {
        Entry[] entries = _entries;
        int[] slotOf = _slotOf;
        (key, vertex) = entries[1];
        if (_count == 0)
        {
            return false;
        }

        Entry last = entries[_count];
        int count = --_count;
        int slot = 1;
        for (int child = 2; child <= count; slot = child, child *= 2)
        {
            // The slot after the end still holds the last entry, which can only stop the descent.
            child += entries[child + 1].Key < entries[child].Key ? 1 : 0;
            if (entries[child].Key >= last.Key)
            {
                break;
            }

            entries[slot] = entries[child];
            slotOf[entries[slot].Vertex] = slot;
        }

        entries[slot] = last;
        slotOf[last.Vertex] = slot;
        slotOf[vertex] = 0;
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public void Clear()
    {
        for (; _count > 0; _count--)
        {
            _slotOf[_entries[_count].Vertex] = 0;
        }
    }

    private void Grow()
    {
        Entry[] larger = ArrayPool<Entry>.Shared.Rent(2 * _entries.Length);
        _entries.CopyTo(larger, 0);
        if (_entries.Length > FirstLength)
        {
            ArrayPool<Entry>.Shared.Return(_entries);
        }

        _entries = larger;
    }

    private readonly record struct Entry(ulong Key, int Vertex);
}
