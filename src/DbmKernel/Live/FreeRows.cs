using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Rows that can be used again. A rollback may revive a listed row, so the list is checked when it is read.
/// </summary>
internal sealed class FreeRows
{
    private int[] _stack = [];
    private bool[] _isListed = [];
    private int _count;

    public FreeRows Copy() =>
        new()
        {
            _stack = [.. _stack],
            _isListed = [.. _isListed],
            _count = _count,
        };

    [MethodImpl(Compile.Hot)]
    public void Add(int row)
    {
        Growth.Ensure(ref _isListed, row + 1);
        if (!_isListed[row])
        {
            Growth.Ensure(ref _stack, _count + 1);
            _isListed[row] = true;
            _stack[_count++] = row;
        }
    }

    /// <summary>A free row, or the index after the last.</summary>
    [MethodImpl(Compile.Hot)]
    public int Peek(ReadOnlySpan<Row> rows)
    {
        while (_count > 0 && rows[_stack[_count - 1]].Stamp != 0)
        {
            _isListed[_stack[--_count]] = false;
        }

        return _count > 0 ? _stack[_count - 1] : rows.Length;
    }
}
