using System.Buffers;

namespace DbmKernel.Support;

/// <summary>Scratch memory from the shared pool. Its contents start out arbitrary.</summary>
internal readonly struct Pooled<T>(int length) : IDisposable
{
    private readonly T[] _array = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(_array);
}
