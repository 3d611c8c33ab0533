using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// The old contents of numbered slots. A slot is saved once per open checkpoint however often it changes, so the
/// trail's size follows the network's and not the number of edits.
/// </summary>
internal struct Trail<T>()
    where T : struct
{
    private Entry[] _entries = [];
    private int[] _savedAtDepth = [];

    public int Length { get; private set; }

    /// <summary>Makes room at once for more entries, of slots below a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int entries, int slots)
    {
        Growth.Ensure(ref _entries, Length + entries);
        Growth.Ensure(ref _savedAtDepth, slots);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Save(int slot, in T old, int depth)
    {
        if (depth == 0)
        {
            return;
        }

        Growth.Ensure(ref _savedAtDepth, slot + 1);
        if (_savedAtDepth[slot] != depth)
        {
            Growth.Ensure(ref _entries, Length + 1);
            _entries[Length++] = new Entry(old, slot, _savedAtDepth[slot]);
            _savedAtDepth[slot] = depth;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Pop(out int slot)
    {
        ref readonly Entry entry = ref _entries[--Length];
        slot = entry.Slot;
        _savedAtDepth[slot] = entry.EarlierDepth;
        return entry.Old;
    }

    /// <summary>
    /// Hands the entries from <paramref name="start"/> on to the checkpoint at <paramref name="depth"/>, which needs
    /// only each slot's oldest.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void MergeDown(int start, int depth)
    {
        int kept = start;
        for (int index = start; index < Length; index++)
        {
            _savedAtDepth[_entries[index].Slot] = depth;
            if (_entries[index].EarlierDepth < depth)
            {
                _entries[kept++] = _entries[index];
            }
        }

        Length = kept;
    }

    private readonly record struct Entry(T Old, int Slot, int EarlierDepth);
}
