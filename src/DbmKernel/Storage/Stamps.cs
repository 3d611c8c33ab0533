using System.Runtime.CompilerServices;

namespace DbmKernel.Storage;

/// <summary>
/// Issues numbers that no other source issues, so that a foreign or rolled-back handle never passes for a live one.
/// </summary>
internal struct Stamps
{
    private const long BlockSize = 1 << 16;

    // Shared only to keep sources apart: no result depends on it.
    private static long _lastBlock;

    private long _next;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Next()
    {
        if ((_next & (BlockSize - 1)) == 0)
        {
            _next = Interlocked.Increment(ref _lastBlock) * BlockSize;
        }

        return _next++;
    }
}
