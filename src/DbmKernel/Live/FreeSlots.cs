using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Rows or vertices that can be used again. A rollback may revive a listed one, so whoever takes one checks it.
/// </summary>
internal struct FreeSlots()
{
    private int[] _stack = [];
    private bool[] _isListed = [];
    private int _count;

    public readonly bool IsEmpty => _count == 0;

    public readonly int Top => _stack[_count - 1];

    public readonly FreeSlots Copy() =>
        new()
        {
            _stack = [.. _stack],
            _isListed = [.. _isListed],
            _count = _count,
        };

    [MethodImpl(Compile.Hot)]
    public void Add(int slot)
    {
        Growth.Ensure(ref _isListed, slot + 1);
        if (!_isListed[slot])
        {
            Growth.Ensure(ref _stack, _count + 1);
            _isListed[slot] = true;
            _stack[_count++] = slot;
        }
    }

    public void Clear()
    {
        while (!IsEmpty)
        {
            DropTop();
        }
    }

    public void DropTop() => _isListed[_stack[--_count]] = false;
}
