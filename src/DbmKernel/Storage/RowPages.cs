using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>
/// Writes over rows that are shared with a system. Only the pages written to are copied, so a large network's first
/// edit does not wait for a copy of all its rows.
/// </summary>
internal sealed class RowPages
{
    public const int Length = 1 << Bits;

    private const int Bits = 9;

    private readonly Stack<Row[]> _spare = [];
    private Row[]?[] _pages = [];
    private Row[] _shared = [];
    private int _sharedCount;

    public ref readonly Row this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _pages[index >> Bits] is Row[] page ? ref page[index & (Length - 1)] : ref _shared[index];
    }

    /// <summary>Forgets all writes, and keeps their pages for the next.</summary>
    public void Reset(Row[] shared, int count)
    {
        foreach (ref Row[]? page in _pages.AsSpan())
        {
            if (page is not null)
            {
                _spare.Push(page);
                page = null;
            }
        }

        (_shared, _sharedCount) = (shared, count);
        Growth.Ensure(ref _pages, (count >> Bits) + 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, in Row row)
    {
        Growth.Ensure(ref _pages, (index >> Bits) + 1);
        (_pages[index >> Bits] ?? CopyPage(index >> Bits))[index & (Length - 1)] = row;
    }

    /// <summary>Some rows from the start of a page.</summary>
    public ReadOnlySpan<Row> Slice(int first, int count) =>
        _pages[first >> Bits] is Row[] page ? page.AsSpan(0, count) : _shared.AsSpan(first, count);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public Row[] ToArray(int count)
    {
        Row[] rows = GC.AllocateUninitializedArray<Row>(count);
        for (int first = 0; first < count; first += Length)
        {
            Slice(first, Math.Min(Length, count - first)).CopyTo(rows.AsSpan(first));
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Row[] CopyPage(int number)
    {
        Row[] page = _spare.TryPop(out Row[]? spare) ? spare : GC.AllocateUninitializedArray<Row>(Length);
        int first = Math.Min(number << Bits, _sharedCount);
        _shared.AsSpan(first, Math.Min(Length, _sharedCount - first)).CopyTo(page);
        return _pages[number] = page;
    }
}
