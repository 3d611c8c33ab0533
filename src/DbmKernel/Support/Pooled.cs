using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DbmKernel.Support;

/// <summary>
/// Scratch memory. Its contents start out arbitrary. All types share one pool, so memory that one step has touched
/// serves the next, and a cold process compiles that pool once.
/// </summary>
internal readonly struct Pooled<T>(int length) : IDisposable
    where T : unmanaged
{
    private readonly long[] _words = ArrayPool<long>.Shared.Rent(
        checked((int)((((long)length * Unsafe.SizeOf<T>()) + 7) / 8))
    );

    public long[] Words => _words;

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            MemoryMarshal.CreateSpan(ref Unsafe.As<long, T>(ref MemoryMarshal.GetArrayDataReference(_words)), length);
    }

    /// <summary>The default holds nothing, and may be disposed of too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dispose()
    {
        if (_words is not null)
        {
            ArrayPool<long>.Shared.Return(_words);
        }
    }
}
