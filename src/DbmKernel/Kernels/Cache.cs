using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DbmKernel.Kernels;

internal static class Cache
{
    /// <summary>Asks for an item ahead of its use. It is only a hint, so the item may move meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(in T item)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in item));
        }
    }
}
