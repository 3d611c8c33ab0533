using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
using DbmKernel.Matrices;
using DbmKernel.Support;

namespace DbmKernel.Closure;

/// <summary>
/// A large closure on the lanes, and in the order, that closed it. Most are only read, and unpacking would cost a pass
/// and fresh memory whose pages cost more than the closure.
/// </summary>
internal sealed class PackedClosure
{
    private readonly Lock _unpacking = new();
    private PackedMatrix _packed;
    private long[] _solution = [];
    private int[] _positions = [];

    public long this[int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _packed.Entry(_positions[from], _positions[to], _solution[to] - _solution[from]);
    }

    /// <summary>Takes over a closure and its memory. The solution and the positions are by vertex.</summary>
    public void Take(in PackedMatrix packed, ReadOnlySpan<long> solution, ReadOnlySpan<int> positions)
    {
        Growth.Ensure(ref _solution, solution.Length);
        Growth.Ensure(ref _positions, positions.Length);
        solution.CopyTo(_solution);
        positions.CopyTo(_positions);
        _packed.Dispose();
        _packed = packed;
    }

    /// <summary>
    /// Writes the plain matrix, once, and then clears the flag. Readers may race to it, and others may go on reading
    /// the packed lanes meanwhile.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Unpack(ref SquareMatrix target, ref bool isPacked)
    {
        lock (_unpacking)
        {
            if (isPacked)
            {
                int size = _packed.Size;
                target.Load(_packed, _solution.AsSpan(0, size), _positions.AsSpan(0, size), sizeof(short));
                Volatile.Write(ref isPacked, false);
            }
        }
    }
}
